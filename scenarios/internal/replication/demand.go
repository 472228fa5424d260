package replication

import (
	"math"
	"slices"
	"sort"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// learnDemand puts what the planner has seen of demand in place of the catalog's
// popularity, where the two can differ.
func (w *world) learnDemand(p *caching.Problem, seen plannerHistory) {
	counts := seen.requests
	if counts == nil && w.catalog.counted {
		counts = w.tableCounts(seen.window)
	}
	if w.catalog.counted && slices.Max(counts) == 0 {
		w.note("A planner saw no request of the table, so it took all contents to be equally popular.")
		counts = recommender.Uniform{}.Weights(len(counts), nil)
	}
	if slices.ContainsFunc(counts, func(n float64) bool { return n > 0 }) {
		p.Popularity = recommender.Shares(counts)
		for i := range p.Pools {
			setPopularity(&p.Pools[i], p.Popularity)
		}
		return
	}
	if w.Catalog.ShotNoise == nil {
		return
	}
	drifts, means := map[*recommender.Profile]*recommender.Drift{}, map[*recommender.Drift][]float64{}
	for _, c := range w.cohorts {
		drifts[c.profile] = c.drift
	}
	for i := range p.Pools {
		drift := drifts[p.Pools[i].Profile]
		if means[drift] == nil {
			means[drift] = drift.Mean(seen.from, seen.to, w.daily)
		}
		if means[drift] != nil {
			setPopularity(&p.Pools[i], means[drift])
		}
	}
	w.mixPopularity(p)
}

func setPopularity(pool *caching.Pool, popularity []float64) {
	profile := *pool.Profile
	profile.Popularity = popularity
	pool.Profile = &profile
}

// tableRows are those of the request table that are due in a window. One that
// runs to the recordings' last instant includes it.
func (w *world) tableRows(during window) []dataset.Request {
	if w.Time.Duration == 0 && during.to == w.measured.to {
		during.to = math.Inf(1)
	}
	rows := w.table.Rows
	first := func(t float64) int {
		return sort.Search(len(rows), func(i int) bool { return w.rowTime(rows[i]) >= t })
	}
	return rows[first(during.from):first(during.to)]
}

func (w *world) tableCounts(during window) []float64 {
	counts := make([]float64, w.catalog.Len())
	for _, row := range w.tableRows(during) {
		counts[row.Content]++
	}
	return counts
}

// learnRates weighs users by the rows of the request table that the planner has
// seen. Rows that name no user go to all, by their time present.
func (w *world) learnRates(classes []demandClass, seen plannerHistory) {
	rows := w.tableRows(seen.window)
	if len(rows) == 0 {
		return
	}
	ends, present := make([]int, len(classes)), 0.0
	for i, c := range w.cohorts {
		ends[i], present = classes[i].first+c.users.First+c.users.Count, present+classes[i].Present
	}
	named, unnamed := make([]float64, len(classes)), 0.0
	for _, row := range rows {
		if row.User < 0 {
			unnamed++
		} else {
			named[sort.SearchInts(ends, w.tableUsers[row.User]+1)]++
		}
	}
	for i := range classes {
		if classes[i].rate = 0; classes[i].Present > 0 {
			classes[i].rate = named[i]/classes[i].Present + unnamed/present
		}
	}
}

// A decayedCounts is the requests that a scheme remembers when it replans.
type decayedCounts struct {
	counts, before []float64 // by content; before is all served up to the last replanning
	fading         float64   // what a count keeps of its weight in each period
}

func (w *world) newDecayedCounts(scheme *spec.Scheme) *decayedCounts {
	r := &decayedCounts{counts: make([]float64, w.catalog.Len()), before: make([]float64, w.catalog.Len()), fading: 1}
	if w.catalog.counted {
		r.counts = w.tableCounts(window{w.watched, w.placed})
	}
	if scheme.HalfLife > 0 {
		r.fading = math.Exp2(-scheme.Replan / scheme.HalfLife)
	}
	return r
}

// update takes the counts of all requests served so far.
func (r *decayedCounts) update(served []float64) []float64 {
	for k, count := range served {
		r.counts[k], r.before[k] = r.fading*r.counts[k]+(count-r.before[k]), count
	}
	return r.counts
}
