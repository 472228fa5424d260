package replication

import (
	"cmp"
	"context"

	"github.com/softhit-sim/softhit/internal/planner"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/validation"
)

// judge sets the measured coverage of each group beside the assumptions.
func (w *world) judge(ctx context.Context, measured []*mobility.Coverage) (_ *result.Verdict, err error) {
	surveyed := make([]*mobility.Coverage, len(measured))
	if w.Time.Survey > 0 {
		if surveyed, err = w.measure(ctx, view{window: window{w.watched, w.placed}}); err != nil {
			return nil, err
		}
	}
	groups := make([]validation.Group, len(measured))
	for g := range groups {
		groups[g] = validation.Group{Model: w.models[g], Measured: w.withJudgedRows(g, measured[g]), Survey: w.withJudgedRows(g, surveyed[g])}
	}
	run := validation.Run{
		Area: w.Area, Bounds: w.bounds, Cells: w.field.Cells(), NoPositions: w.contacts != nil, Layout: w.Cells.Layout, Ranges: w.Cells.Range, Groups: groups,
	}
	if run.NoPositions {
		w.note("The analytic formulas are not judged: they need positions and ranges, which a table of contacts does not have.")
	}
	if run.Own, err = w.ownAssumptions(); err == nil && w.Analysis.Cost {
		run.HitsLost, err = w.hitsLost(ctx)
	}
	if err != nil {
		return nil, err
	}
	return validation.Judge(run), nil
}

func (w *world) ownAssumptions() (all []validation.Own, err error) {
	for i := range w.Assumptions {
		c, err := w.evaluate(&w.Assumptions[i], w.bounds)
		if err != nil {
			return nil, err
		}
		own, common := validation.Own{Name: w.Assumptions[i].Name, Q: c.Q}, c.Common()
		if c.ByUser != nil {
			own.Row = func(group, member int) *mobility.Row {
				if row, listed := c.ByUser[w.userIndex.first(group)+member]; listed {
					return &row
				}
				return &common
			}
		}
		all = append(all, own)
	}
	return all, nil
}

// judgedUsers is the most users whose q_ij the verdict looks at.
func (set *setting) judgedUsers() int {
	return cmp.Or(set.Analysis.PaperSampleUsers, planner.DefaultSample)
}

// withJudgedRows keeps the rows of the judged users, whichever others were measured.
func (w *world) withJudgedRows(g int, c *mobility.Coverage) *mobility.Coverage {
	if c == nil || w.judged == nil {
		return c
	}
	w.note("The figures on single users' q_ij are those of a sample of the users (analysis.paper_sample_users).")
	some := *c
	some.Rows = nil
	for _, row := range c.Rows {
		if w.judged.Has(w.userIndex.first(g) + row.User) {
			some.Rows = append(some.Rows, row)
		}
	}
	return &some
}
