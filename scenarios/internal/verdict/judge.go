// Package verdict owns the answer to "do the analytic assumptions hold here?":
// the figures that set measured coverage beside the formulas, their table, and
// the sentences that follow from them.
package verdict

import (
	"math"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A Group is what was measured of one group of users, with all cells in range
// and no patience.
type Group struct {
	Model mobility.Model
	// Measured is the measured window. Its Rows may be a sample of the users.
	Measured *mobility.Coverage
	// Survey is the survey window, with Rows for the same users, or nil.
	Survey *mobility.Coverage
}

// Judge sets one run's coverage beside the analytic assumptions. Traces and site
// files are not clipped to the area, so for them bounds is the rectangle that the
// uniform formulas take for it; otherwise pass the zero Rect.
//
// Every verdict has the same figures in the same order, NaN where one does not apply.
func Judge(area mobility.Area, bounds r2.Rect, cells []mobility.Cell, groups []Group) *result.Verdict {
	region := analytic.Spread{Area: area}
	if bounds != (r2.Rect{}) {
		region = analytic.Within(bounds)
	}
	found, verdict := figures{}, &result.Verdict{}
	if c := newCrowd(groups, len(cells)); len(c.groups) > 0 && len(cells) > 0 {
		var uniform, clipped formula
		poisson := analytic.Poisson{MeanCells: math.NaN(), EntriesPerMetre: math.NaN()}
		if region.Area.Width > 0 && region.Area.Height > 0 {
			uniform, clipped = c.forAll(eachCell(cells, region.UniformQ)), c.forAll(eachCell(cells, region.ClippedQ))
			poisson = analytic.PoissonLike(region.Area, cells)
		}
		stationary := c.stationary(area, cells)
		found.judgeUsers(c)
		found.judgeFormula("uniform", c, uniform)
		found.judgeFormula("clipped", c, clipped)
		found.judgeFormula("stationary", c, stationary)
		verdict.Counts = found.judgeCounts(c, poisson)
		found.judgeContacts(c, poisson)
		found.judgeSurvey(c)
		verdict.Pairs = c.samplePairs(uniform, clipped, stationary)
	}
	for _, section := range layout() {
		for _, row := range section.Rows {
			f, ok := found[row.Name]
			if !ok {
				f = exactly(math.NaN())
			}
			verdict.Figures = append(verdict.Figures, result.Figure{Name: row.Name, Value: f.value, Low: f.low, High: f.high})
		}
	}
	return verdict
}

// figures are those found so far, by name.
type figures map[string]figure

// A formula is an analytic q by group and cell, or nil if there is none.
type formula [][]float64

func (f formula) at(group, cell int) float64 {
	if f == nil {
		return math.NaN()
	}
	return f[group][cell]
}

func eachCell(cells []mobility.Cell, q func(mobility.Cell) float64) []float64 {
	values := make([]float64, len(cells))
	for j, cell := range cells {
		values[j] = q(cell)
	}
	return values
}

func (c *crowd) forAll(q []float64) formula {
	f := make(formula, len(c.groups))
	for g := range f {
		f[g] = q
	}
	return f
}

// stationary needs the density of every group.
func (c *crowd) stationary(area mobility.Area, cells []mobility.Cell) formula {
	var f formula
	for _, group := range c.groups {
		spread, known := analytic.Stationary(area, group.Model)
		if !known {
			return nil
		}
		f = append(f, eachCell(cells, spread.Q))
	}
	return f
}

// samplePairs takes every pair of a user and a cell if they are few, and else
// draws pairs uniformly, zeros included.
func (c *crowd) samplePairs(uniform, clipped, stationary formula) []result.Pair {
	const most = 1000
	all, src := len(c.users)*c.cells, stream.Seed(0).For("pairs").Source()
	pairs := make([]result.Pair, min(all, most))
	for n := range pairs {
		pair := n
		if all > most {
			pair = int(src.Float64() * float64(all))
		}
		u, j := c.users[pair/c.cells], pair%c.cells
		pairs[n] = result.Pair{
			Measured: qOf(u.Row, j), Uniform: uniform.at(u.group, j),
			Clipped: clipped.at(u.group, j), Stationary: stationary.at(u.group, j),
		}
	}
	return pairs
}
