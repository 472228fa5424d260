package planner

import (
	"math"
	"sort"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/recommender"
)

func (w *World) countsGivePopularity() bool { return w.Table != nil && w.Table.GivesPopularity }

func (w *World) tableIsCatalog() bool { return w.Table != nil && w.Table.GivesContents }

// learnPopularity puts what the planner has seen of demand in place of the catalog's
// popularity, where the two can differ. It reports whether it did.
func (w *World) learnPopularity(p *caching.Problem, seen History) bool {
	if counts := w.seenCounts(seen); counts != nil {
		p.Popularity = recommender.Shares(counts)
		for i := range p.Pools {
			setPopularity(&p.Pools[i], p.Popularity)
		}
		return true
	}
	if w.Cohorts[0].Drift == nil {
		return false
	}
	drifts, means := map[*recommender.Profile]*recommender.Drift{}, map[*recommender.Drift][]float64{}
	for _, c := range w.Cohorts {
		drifts[c.Profile] = c.Drift
	}
	for i := range p.Pools {
		drift := drifts[p.Pools[i].Profile]
		if means[drift] == nil {
			means[drift] = drift.Mean(seen.From, seen.To, w.Daily)
		}
		if means[drift] == nil { // nothing was alive
			means[drift] = recommender.Shares(recommender.Uniform{}.Weights(w.Catalog.Len(), nil))
		}
		setPopularity(&p.Pools[i], means[drift])
	}
	w.setMixedPopularity(p)
	return true
}

// seenCounts is the requests for each content that a planner goes by, or nil if it
// goes by none. Those of a table's own contents end at the last one seen, since the
// planner cannot know how many more there will be.
func (w *World) seenCounts(seen History) []float64 {
	counts := seen.Requests
	if counts == nil && w.countsGivePopularity() {
		counts = w.tableCounts(seen)
	}
	end := len(counts)
	for end > 0 && counts[end-1] == 0 {
		end--
	}
	switch {
	case w.tableIsCatalog() && end == 0:
		w.Note("A planner saw no request of the table, so it knew no content and placed nothing.")
		return counts[:1] // one blank, since no catalog is empty
	case w.tableIsCatalog():
		return counts[:end]
	case end > 0:
		return counts
	case w.countsGivePopularity():
		w.Note("A planner saw no request of the table, so it took all contents to be equally popular.")
		return recommender.Uniform{}.Weights(len(counts), nil)
	}
	return nil
}

func setPopularity(pool *caching.Pool, popularity []float64) {
	profile := *pool.Profile
	profile.Popularity = popularity
	pool.Profile = &profile
}

func (w *World) tableCounts(seen History) []float64 {
	counts := make([]float64, w.Catalog.Len())
	for _, row := range w.Table.Rows(seen.From, seen.To) {
		counts[row.Content]++
	}
	return counts
}

// learnRates weighs users by the rows of the request table that the planner has
// seen. Rows that name no user go to all, by their time present.
func (w *World) learnRates(classes []demandClass, seen History) {
	rows := w.Table.Rows(seen.From, seen.To)
	if len(rows) == 0 {
		return
	}
	ends, present := make([]int, len(classes)), 0.0
	for i, c := range w.Cohorts {
		ends[i], present = c.GroupStart+c.Users.First+c.Users.Count, present+classes[i].Present
	}
	named, unnamed := make([]float64, len(classes)), 0.0
	for _, row := range rows {
		if row.User < 0 {
			unnamed++
		} else {
			named[sort.SearchInts(ends, w.Table.Users[row.User]+1)]++
		}
	}
	for i := range classes {
		if classes[i].rate = 0; classes[i].Present > 0 {
			classes[i].rate = named[i]/classes[i].Present + unnamed/present
		}
	}
}

// DecayedCounts are the requests that a planner remembers when it places again.
type DecayedCounts struct {
	counts, before []float64 // by content; before is all served up to the last placement
	decay          float64   // what a count keeps of its weight in each period
}

// NewDecayedCounts starts from the requests of the survey. With a halfLife of 0
// nothing is forgotten.
func (w *World) NewDecayedCounts(survey History, period, halfLife float64) *DecayedCounts {
	d := &DecayedCounts{counts: make([]float64, w.Catalog.Len()), before: make([]float64, w.Catalog.Len()), decay: 1}
	if w.countsGivePopularity() {
		d.counts = w.tableCounts(survey)
	}
	if halfLife > 0 {
		d.decay = math.Exp2(-period / halfLife)
	}
	return d
}

// Update ends a period. It takes the counts of all requests served so far.
func (d *DecayedCounts) Update(served []float64) []float64 {
	for k, count := range served {
		d.counts[k], d.before[k] = d.decay*d.counts[k]+(count-d.before[k]), count
	}
	return d.counts
}
