package replication

import (
	"errors"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/assumption"
	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// checkAssumptions tries the scenario's own assumptions on the cells of replication 0.
func (set *setting) checkAssumptions(coverageOnly bool) error {
	if len(set.Assumptions) > 0 {
		w := set.newWorld(Job{})
		for i := range set.Assumptions {
			if _, err := w.evaluate(&set.Assumptions[i], w.bounds); err != nil {
				return err
			}
		}
	}
	if !coverageOnly || !set.Analysis.Cost {
		return nil
	}
	if set.Relations.Utility > 1 {
		return input.Errorf("analysis.cost plans as ExactSCH* does, to which a utility is a probability, but relations.utility is %g; lower it to at most 1", set.Relations.Utility)
	}
	_, err := set.in.Check(set.costScenario(), false)
	return err
}

// evaluate is what an assumption says of this replication's cells.
func (w *world) evaluate(a *spec.Assumption, bounds r2.Rect) (c *assumption.Coverage, err error) {
	if a.File != nil {
		return w.readAssumption(a)
	}
	formula, err := a.Formula()
	switch {
	case err != nil:
	case w.contacts != nil:
		err = errors.New("needs positions and ranges, which a table of contacts does not have; give the q of each cell in a file")
	case a.Q != "":
		c, err = assumption.OfQ(formula, w.region(bounds), w.field)
	default:
		c, err = assumption.OfDensity(formula, w.region(bounds), w.field)
	}
	if err != nil {
		return nil, w.FormulaError(a.Name, err)
	}
	if c.Capped {
		w.note("assumptions." + a.Name + ".q is above 1 for some cells, and is taken as 1 there.")
	}
	if sets := c.Sets; sets != nil {
		c.Sets = func(nearest bool) (found []mobility.Set, err error) {
			if found, err = sets(nearest); err != nil {
				err = w.FormulaError(a.Name, err)
			}
			return found, err
		}
	}
	return c, nil
}

func (w *world) readAssumption(a *spec.Assumption) (*assumption.Coverage, error) {
	names := assumption.Names{User: w.userIndex.number, Cells: len(w.room)}
	for _, site := range w.siteNames() {
		names.CellIDs = append(names.CellIDs, site.ID)
	}
	c, warnings, err := a.File.Read(names)
	w.in.warnOf(warnings...)
	if w.job.Replication > 0 && !slices.Equal(w.field.Cells(), w.newWorld(Job{}).field.Cells()) {
		w.note("assumptions." + a.Name + ".file is one table for all replications, but the cells are drawn anew in each; list the cells, or set replications = 1.")
	}
	return c, err
}

// assumedBy is what a scheme's planner assumes in place of measuring, or nil if its
// coverage_knowledge is a built-in one.
func (w *world) assumedBy(scheme *spec.Scheme) (*assumption.Coverage, error) {
	name := scheme.CoverageKnowledge
	at := slices.IndexFunc(w.Assumptions, func(a spec.Assumption) bool { return a.Name == name })
	if at < 0 && name != clipped {
		return nil, nil
	}
	return w.evaluated.get(name, func() (*assumption.Coverage, error) {
		bounds := w.surveyedBounds()
		if at >= 0 {
			return w.evaluate(&w.Assumptions[at], bounds)
		}
		c := &assumption.Coverage{}
		for _, cell := range w.field.Cells() {
			c.Q = append(c.Q, w.region(bounds).ClippedQ(cell))
		}
		return c, nil
	})
}
