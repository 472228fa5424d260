// Package validation owns the answer to "do the analytic assumptions hold here?":
// the figures that set measured coverage beside the formulas, and the
// sentences that follow from them.
package validation

import (
	"math"
	"slices"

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

// A Run is all that one run gives to judge.
type Run struct {
	Area mobility.Area
	// Bounds is the rectangle that formulas take for the area, since traces and site
	// files are not clipped to it. It is the zero Rect if the area will do.
	Bounds      r2.Rect
	Cells       []mobility.Cell
	NoPositions bool            // the cells come from a table of contacts
	Layout      mobility.Layout // nil unless the cells are laid out by one
	Ranges      mobility.Range  // from which a layout's cells draw theirs
	Groups      []Group
	Own         []Own
	HitsLost    map[string]float64 // by the prefix of an assumption's metrics
}

// Judge sets one run's coverage beside the assumptions. Verdicts with the same own
// assumptions have the same figures in the same order, NaN where one does not apply.
func Judge(run Run) *result.Verdict {
	found, verdict := figures{}, &result.Verdict{StandIn: run.Bounds}
	for _, own := range run.Own {
		verdict.Own = append(verdict.Own, own.Name)
	}
	for name, lost := range run.HitsLost {
		found[name+"_hits_lost"] = exactly(lost)
	}
	if c := newPopulation(run.Groups, len(run.Cells)); len(c.groups) > 0 {
		found.judgeAll(run, c, verdict)
	}
	for _, group := range metric.VerdictGroups(verdict.Own...) {
		for _, declared := range group.Figures {
			f, ok := found[declared.Name]
			if !ok {
				f = exactly(math.NaN())
			}
			verdict.Figures = append(verdict.Figures, result.Figure{Name: declared.Name, Value: f.value, Low: f.low, High: f.high, Noise: f.noise})
		}
	}
	return verdict
}

func (found figures) judgeAll(run Run, c *population, verdict *result.Verdict) {
	region := analytic.Spread{Area: run.Area}
	if run.Bounds != (r2.Rect{}) {
		region = analytic.Within(run.Bounds)
	}
	var uniform, clipped, stationary formula
	unknown := analytic.Poisson{MeanCells: math.NaN(), EntriesPerMetre: math.NaN()}
	law, field := poissonLaw{Poisson: unknown}, unknown
	if !run.NoPositions && region.Area.Width > 0 && region.Area.Height > 0 {
		uniform, clipped = c.forAll(eachCell(run.Cells, region.UniformQ)), c.forAll(eachCell(run.Cells, region.ClippedQ))
		stationary = c.stationary(run.Area, run.Cells)
		// A cell that lies wholly outside the region adds nothing to its density.
		run.Cells = slices.DeleteFunc(slices.Clone(run.Cells), func(c mobility.Cell) bool { return region.ClippedQ(c) == 0 })
		law, field = run.poissonLaw(region.Area), analytic.PoissonLike(region.Area, run.Cells)
	}
	verdict.RandomCells = law.noise > 0
	if c.cells == 0 {
		if law.drawn { // an empty field counts towards the share covered
			verdict.Counts = found.judgeCounts(c, law)
		}
		return
	}
	found.judgeUsers(c)
	found.judgeFormula("uniform", c, uniform)
	found.judgeFormula("clipped", c, clipped)
	found.judgeFormula("stationary", c, stationary)
	var own [][]float64
	for _, assumption := range run.Own {
		own = append(own, found.judgeOwn(assumption, c))
	}
	verdict.Counts = found.judgeCounts(c, law)
	found.judgeContacts(c, field)
	found.judgeSurvey(c)
	verdict.Pairs = c.cellPairs(uniform, clipped, stationary, own)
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
func (c *population) cellPairs(uniform, clipped, stationary formula, own [][]float64) []result.Pair {
	const most = 1000
	pairs := make([]result.Pair, min(c.cells, most))
	for n := range pairs {
		j := n * c.cells / len(pairs)
		pairs[n] = result.Pair{Measured: c.cellQ[j], Uniform: c.mean(uniform, j), Clipped: c.mean(clipped, j), Stationary: c.mean(stationary, j)}
		for _, q := range own {
			pairs[n].Own = append(pairs[n].Own, q[j])
		}
	}
	return pairs
}
