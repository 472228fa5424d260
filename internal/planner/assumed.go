package planner

import (
	"context"

	"github.com/softhit-sim/softhit/internal/assumption"
	"github.com/softhit-sim/softhit/mobility"
)

// Surveyed is what a planner that measures all cells in range sees of each cohort.
func (w *World) Surveyed(ctx context.Context, seen History) ([]*mobility.Coverage, error) {
	return w.knownCoverage(ctx, Knowledge{Coverage: "measured"}, seen)
}

// coverageFor is knownCoverage, or what the planner's own assumption puts in its place.
func (w *World) coverageFor(ctx context.Context, k Knowledge, seen History) ([]*mobility.Coverage, error) {
	a := k.Assumed
	if a == nil {
		return w.knownCoverage(ctx, k, seen)
	}
	if a.ByUser != nil {
		return w.assumedByUser(ctx, a, seen)
	}
	all := mobility.Coverage{Sets: singleSets(a.Q), Rows: []mobility.Row{a.Common()}}
	if a.Sets != nil {
		var err error
		if all.Sets, err = a.Sets(k.Nearest); err != nil {
			return nil, err
		}
		if k.Nearest {
			all.Rows[0].Cells, all.Rows[0].Q = marginals(all.Sets)
		}
	}
	return w.sameWithinGroups(func(int) mobility.Coverage { return all }), nil
}

// assumedByUser replaces only the q_ij of what was measured, since a table does not
// say how long each user is present.
func (w *World) assumedByUser(ctx context.Context, a *assumption.Coverage, seen History) ([]*mobility.Coverage, error) {
	measured, err := w.Surveyed(ctx, seen)
	coverage, common := make([]*mobility.Coverage, len(measured)), a.Common()
	for i, m := range measured {
		c, mean := &mobility.Coverage{Present: m.Present}, make([]float64, len(a.Q))
		for _, row := range m.Rows {
			own, listed := a.ByUser[w.Cohorts[i].GroupStart+row.User]
			if !listed {
				own = common
			}
			row.Cells, row.Q = own.Cells, own.Q
			c.Rows = append(c.Rows, row)
			for at, j := range row.Cells {
				mean[j] += row.Q[at] * row.Present / m.Present
			}
		}
		c.Sets, coverage[i] = singleSets(mean), c
	}
	return coverage, err
}

// singleSets stands in for the sets where only q is known. That says nothing of
// overlaps, so they only weigh the cells.
func singleSets(q []float64) []mobility.Set {
	sets := []mobility.Set{{Share: 1}}
	for j := range q {
		if share := q[j] / float64(len(q)); share > 0 {
			sets[0].Share = max(0, sets[0].Share-share)
			sets = append(sets, mobility.Set{Cells: []int32{int32(j)}, Share: share})
		}
	}
	return sets
}
