package replication

import (
	"context"
	"math"
	"sort"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/planner"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
	"github.com/softhit-sim/softhit/recommender/dataset"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// newPlanner describes the world to the planners. Demand and samples must be drawn.
func (w *world) newPlanner() *planner.World {
	p := &planner.World{
		Area: w.ground(), Field: w.field, Capacities: w.capacities, Catalog: w.catalog.Catalog,
		Daily: w.daily, Patience: w.Requests.Patience, Samples: w.samples, Spread: w.spread, Note: w.note,
		Measure: func(ctx context.Context, v planner.View) ([]*mobility.Coverage, error) {
			return w.measure(ctx, view{window: window{v.From, v.To}, nearest: v.Nearest, patience: v.Patience, horizon: v.Horizon, frozen: v.Frozen})
		},
	}
	for _, c := range w.cohorts {
		p.Cohorts = append(p.Cohorts, planner.Cohort{
			Group: c.group, GroupStart: w.userIndex.first(c.group), Users: c.users, Profile: c.profile, Drift: c.drift, Rate: w.rate(c.group),
		})
	}
	if w.table != nil {
		rows := func(from, to float64) []dataset.Request { return w.tableRows(window{from, to}) }
		p.Table = &planner.Table{Rows: rows, Users: w.tableUsers, GivesPopularity: w.catalog.counted}
	}
	return p
}

func knowledgeOf(s *spec.Scheme) planner.Knowledge {
	k := planner.Knowledge{Coverage: s.CoverageKnowledge, Utilities: s.UtilityKnowledge, Objective: s.Objective, Nearest: s.Nearest()}
	if s.PlanWithRelations {
		k.Serving, k.ServingName = s.Serving, s.ServingName
	}
	return k
}

// survey is the time before the first placement; it is empty with hindsight.
func (w *world) survey() planner.History { return planner.History{From: w.watched, To: w.placed} }

// firstHistory is what a planner has seen when it first places.
func (w *world) firstHistory() planner.History {
	if w.Time.Survey == 0 {
		return planner.History{From: w.measured.from, To: w.measured.to, Hindsight: true}
	}
	return w.survey()
}

// spread is where a group's users are taken to be: by their model's stationary
// density, and else uniform.
func (w *world) spread(g int) analytic.Spread {
	spread, known := analytic.Stationary(w.Area, w.models[g])
	if !known {
		w.note("Model " + w.Users[g].ModelName + " has no known density, so analytic knowledge takes its users to be uniform.")
	}
	if w.Users[g].Model == nil && w.bounds != (r2.Rect{}) {
		return analytic.Within(w.bounds)
	}
	return spread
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
