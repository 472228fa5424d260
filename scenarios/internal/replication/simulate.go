package replication

import (
	"context"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/internal/planner"
	"github.com/softhit-sim/softhit/sim"
)

// timelineBins are half hours of a day.
const timelineBins = 48

func (w *world) newSimulation(placements []caching.Placement) *sim.Simulation {
	s := &sim.Simulation{
		Field: w.field, Catalog: w.catalog.Catalog, Replay: w.replay(), Seed: uint64(w.seed.For("replay")),
		Start: w.placed, From: w.measured.from, To: w.measured.to, Patience: w.Requests.Patience,
		Clock: w.Time.Clock, Daily: w.daily, Bins: timelineBins, Workers: w.job.Workers,
	}
	for _, c := range w.cohorts {
		s.Cohorts = append(s.Cohorts, sim.Cohort{
			Group: c.users, Profile: c.profile, Drift: c.drift, Rate: w.rate(c.group), Seed: uint64(w.seed.For("requests").At(c.group)),
		})
	}
	for i := range w.Schemes {
		scheme := &w.Schemes[i]
		next := sim.Scheme{Nearest: scheme.Nearest(), Serving: scheme.Serving, SoftHours: daySpans(scheme.SoftHours), Placement: placements[i], Period: scheme.Replan}
		if scheme.Replan > 0 {
			recalled := w.planner.NewDecayedCounts(w.survey(), scheme.Replan, scheme.HalfLife)
			next.Replan = func(ctx context.Context, now float64, served []float64) (caching.Placement, error) {
				return w.place(ctx, scheme, planner.History{From: w.watched, To: now, Requests: recalled.Update(served)})
			}
		}
		if scheme.Online != nil {
			next.Caches = online.NewNetwork(scheme.Online, scheme.Update, w.capacities, w.seed.For("caches").Source())
		}
		s.Schemes = append(s.Schemes, next)
	}
	return s
}

// replay is the request table on the scenario's clock, or nil.
func (w *world) replay() []sim.Request {
	if w.table == nil {
		return nil
	}
	rows := w.tableRows(window{w.placed, w.measured.to})
	requests := make([]sim.Request, len(rows))
	for i, row := range rows {
		requests[i] = sim.Request{Time: w.rowTime(row), User: sim.AnyUser, Content: row.Content}
		if row.User >= 0 {
			requests[i].User = int32(w.tableUsers[row.User])
		}
	}
	return requests
}
