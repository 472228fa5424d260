// Package validation owns the answer to "do the analytic assumptions hold here?":
// the figures that set measured coverage beside the formulas, and the
// sentences that follow from them.
package validation

import (
	"math"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
	"github.com/softhit-sim/softhit/scenarios/internal/metric"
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
	if c := newPopulation(groups, len(cells)); len(c.groups) > 0 && len(cells) > 0 {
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
		verdict.Pairs = c.cellPairs(uniform, clipped, stationary)
	}
	for _, group := range metric.VerdictGroups() {
		for _, declared := range group.Figures {
			f, ok := found[declared.Name]
			if !ok {
				f = exactly(math.NaN())
			}
			verdict.Figures = append(verdict.Figures, result.Figure{Name: declared.Name, Value: f.value, Low: f.low, High: f.high})
		}
	}
	return verdict
}

// figures are those found so far, by name.
type figures map[string]figure

// A formula is an analytic q by group and cell, or nil if there is none.
type formula [][]float64

// mean is a formula's q for one cell, over all users.
func (c *population) mean(f formula, cell int) float64 {
	if f == nil {
		return math.NaN()
	}
	sum := 0.0
	for g, q := range f {
		sum += c.shares[g] * q[cell]
	}
	return sum
}

func eachCell(cells []mobility.Cell, q func(mobility.Cell) float64) []float64 {
	values := make([]float64, len(cells))
	for j, cell := range cells {
		values[j] = q(cell)
	}
	return values
}

func (c *population) forAll(q []float64) formula {
	f := make(formula, len(c.groups))
	for g := range f {
		f[g] = q
	}
	return f
}

// stationary needs the density of every group.
func (c *population) stationary(area mobility.Area, cells []mobility.Cell) formula {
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

// cellPairs takes every cell if they are few, and else evenly spaced ones.
func (c *population) cellPairs(uniform, clipped, stationary formula) []result.Pair {
	const most = 1000
	pairs := make([]result.Pair, min(c.cells, most))
	for n := range pairs {
		j := n * c.cells / len(pairs)
		pairs[n] = result.Pair{Measured: c.cellQ[j], Uniform: c.mean(uniform, j), Clipped: c.mean(clipped, j), Stationary: c.mean(stationary, j)}
	}
	return pairs
}
