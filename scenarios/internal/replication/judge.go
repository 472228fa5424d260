package replication

import (
	"cmp"
	"context"

	"github.com/softhit-sim/softhit/internal/planner"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/validation"
)

// judge sets the measured coverage of each group beside the analytic assumptions.
func (w *world) judge(ctx context.Context, measured []*mobility.Coverage) (_ *result.Verdict, err error) {
	surveyed := make([]*mobility.Coverage, len(measured))
	if w.Time.Survey > 0 {
		if surveyed, err = w.measure(ctx, view{window: window{w.watched, w.placed}}); err != nil {
			return nil, err
		}
	}
	groups := make([]validation.Group, len(measured))
	for g := range groups {
		groups[g] = validation.Group{Model: w.models[g], Measured: w.sampled(g, measured[g]), Survey: w.sampled(g, surveyed[g])}
	}
	return validation.Judge(w.Area, w.bounds, w.field.Cells(), groups), nil
}

// judgedUsers is the most users whose q_ij the verdict looks at.
func (set *setting) judgedUsers() int {
	return cmp.Or(set.Analysis.PaperSampleUsers, planner.DefaultSample)
}

// sampled keeps the rows of the judged users, whichever others were measured.
func (w *world) sampled(g int, c *mobility.Coverage) *mobility.Coverage {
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
