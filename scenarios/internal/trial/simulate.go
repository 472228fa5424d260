package trial

import (
	"context"
	"fmt"
	"math"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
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
			recalled := w.newRecollection(scheme)
			next.Replan = func(ctx context.Context, now float64, served []float64) (caching.Placement, error) {
				return w.place(ctx, scheme, sight{window: window{w.watched, now}, requests: recalled.update(served)})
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

// record turns the tallies into results.
func (w *world) record(results *sim.Results, schemes []result.Scheme) {
	if results.Absent > 0 {
		w.note(fmt.Sprintf("Rows of the request table that were not played, because their user was absent at the time: %d.", results.Absent))
	}
	for i, t := range results.Tallies {
		out, requests := &schemes[i], float64(t.Requests())
		out.Name = w.Schemes[i].Name
		out.Requests, out.HardHits, out.SoftHits, out.Misses = t.Requests(), t.HardHits, t.SoftHits, t.Misses
		out.Satisfaction, out.Backhaul = t.Satisfaction/requests, float64(t.Fetched)
		out.MeanWait, out.Pushed, out.ByteHitRatio, out.BackhaulBytes = math.NaN(), math.NaN(), math.NaN(), math.NaN()
		if w.Requests.Patience > 0 {
			out.MeanWait = t.Wait / requests
		}
		if w.Schemes[i].Replan > 0 {
			out.Pushed = float64(t.Pushed)
		}
		switch {
		case w.catalog.Sizes != nil:
			out.ByteHitRatio, out.BackhaulBytes = t.SizeHit/t.SizeAsked, t.SizeFetched
		case w.Catalog.MeanSize > 0:
			out.ByteHitRatio, out.BackhaulBytes = t.SizeHit/t.SizeAsked, t.SizeFetched*w.Catalog.MeanSize
		}
		at := func(bin int) float64 {
			return w.measured.from + (w.measured.to-w.measured.from)*float64(bin)/timelineBins
		}
		for bin, counts := range t.Timeline {
			out.Timeline = append(out.Timeline, result.Bin{Start: at(bin), End: at(bin + 1), Requests: counts.Requests(), HardHits: counts.HardHits, SoftHits: counts.SoftHits})
		}
		if t.Requests() == 0 {
			w.note("A run had no request in its measured window, so it has no ratios; lengthen time.duration or shorten requests.interval.")
		}
	}
}
