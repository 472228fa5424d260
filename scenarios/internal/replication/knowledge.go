package replication

import (
	"context"

	"github.com/golang/geo/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/softhit-sim/softhit/internal/planner"
	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/recommender/dataset"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// newPlanner describes the world to the planners. Demand must be drawn.
func (w *world) newPlanner() *planner.World {
	bounds := w.surveyedBounds()
	p := &planner.World{
		Area: w.region(bounds).Area, Field: w.field, Capacities: w.capacities, Catalog: w.catalog.Catalog,
		Daily: w.daily, Patience: w.Requests.Patience, Dwell: w.Requests.Dwell, Note: w.note,
		SampleSize: w.Analysis.PaperSampleUsers, SampleSeed: w.paths.For("samples"), TieSeed: stream.Root(uint64(w.Seed), 0).For("ties"),
		Spread: func(g int) analytic.Spread { return w.spread(g, bounds) },
		Measure: func(ctx context.Context, v planner.View) ([]*mobility.Coverage, error) {
			return w.measure(ctx, viewOf(v))
		},
	}
	for _, c := range w.cohorts {
		p.Cohorts = append(p.Cohorts, planner.Cohort{
			Group: c.group, GroupStart: w.userIndex.first(c.group), Users: c.users, Profile: c.profile, Drift: c.drift, Rate: w.rate(c.group),
		})
	}
	if w.table != nil {
		rows := func(from, to float64) []dataset.Request { return w.tableRows(window{from, to}) }
		p.Table = &planner.Table{Rows: rows, Users: w.tableUsers, GivesPopularity: w.catalog.counted, GivesContents: w.tableIsCatalog()}
	}
	return p
}

func (w *world) knowledgeOf(s *spec.Scheme) (k planner.Knowledge, err error) {
	k = planner.Knowledge{Coverage: s.CoverageKnowledge, Utilities: s.UtilityKnowledge, Objective: s.Objective, Nearest: s.Nearest()}
	if s.PlanWithRelations {
		k.Serving, k.ServingName = s.Serving, s.ServingName
	}
	k.Assumed, err = w.assumedBy(s)
	return k, err
}

// survey is the time before the first placement; it is empty with hindsight.
func (w *world) survey() planner.History { return planner.History{From: w.watched, To: w.placed} }

// firstHistory is what a planner has seen when it first places.
func (w *world) firstHistory() planner.History {
	if w.Time.Survey == 0 {
		return w.withHindsight()
	}
	return w.survey()
}

func (w *world) withHindsight() planner.History {
	return planner.History{From: w.measured.from, To: w.measured.to, Hindsight: true}
}

// surveyedBounds is w.bounds as far as the survey shows it.
func (w *world) surveyedBounds() r2.Rect {
	if w.Time.Survey == 0 || w.bounds == (r2.Rect{}) {
		return w.bounds
	}
	bounds, drawn := r2.EmptyRect(), false
	for g, model := range w.models {
		switch model := model.(type) {
		case *trace.Replay:
			bounds = bounds.Union(planner.Visited(w.Area, w.group(g), w.survey(), model.Bounds))
		case *trace.StreetModel:
			bounds = bounds.Union(model.Bounds)
		default:
			drawn = true
		}
	}
	return w.standInArea(bounds, drawn)
}

// meanSize turns a capacity in contents into bytes. Rows after the survey must not
// change what fits, so of a table's own contents only those of the survey count.
func (w *world) meanSize() float64 {
	sizes := w.catalog.Sizes
	if !w.tableIsCatalog() || w.Time.Survey == 0 {
		return stat.Mean(sizes, nil)
	}
	rows := w.tableRows(window{w.watched, w.placed})
	if w.Catalog.Sizes == "lognormal" {
		return w.Catalog.MeanSize
	} else if len(rows) == 0 {
		return stat.Mean(sizes, nil)
	}
	seen := make([]float64, len(sizes))
	for _, row := range rows {
		seen[row.Content] = 1
	}
	w.note("cells.capacity counts contents of the mean size of those in the survey; give it in bytes to keep it apart from time.survey.")
	return stat.Mean(sizes, seen)
}

// spread is where a group's users are taken to be: by their model's stationary
// density, and else uniform.
func (w *world) spread(g int, bounds r2.Rect) analytic.Spread {
	spread, known := analytic.Stationary(w.Area, w.models[g])
	if !known {
		w.note("Model " + w.Users[g].ModelName + " has no known density, so analytic knowledge takes its users to be uniform.")
	}
	if w.Users[g].Model == nil && bounds != (r2.Rect{}) {
		return analytic.Within(bounds)
	}
	return spread
}
