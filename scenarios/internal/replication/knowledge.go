package replication

import (
	"context"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// A plannerHistory is the time that a planner has seen, and when it places.
type plannerHistory struct {
	window
	hindsight bool
	requests  []float64 // counted so far, by content; nil before the first request
}

func (w *world) firstHistory() plannerHistory {
	if w.Time.Survey == 0 {
		return plannerHistory{window: w.measured, hindsight: true}
	}
	return plannerHistory{window: window{w.watched, w.placed}}
}

// knownProblem is the problem as a scheme's planner sees it.
func (w *world) knownProblem(ctx context.Context, scheme *spec.Scheme, seen plannerHistory) (*caching.Problem, error) {
	coverage, sample, err := w.knownCoverage(ctx, scheme, seen)
	if err != nil {
		return nil, err
	}
	classes := w.demandClasses(coverage)
	if w.table != nil {
		w.learnRates(classes, seen)
	}
	p := w.newProblem(classes, sample)
	if len(p.Pools) == 0 {
		w.note("A planner saw no user, so it placed by popularity alone.")
	}
	w.learnDemand(p, seen)
	switch onlyQ := scheme.Objective == caching.Independent || scheme.CoverageKnowledge == "uniform"; {
	case onlyQ && scheme.Nearest():
		cellsAlone(p)
	case onlyQ:
		p.Objective = caching.Independent
	}
	valuer, hasValue := scheme.Serving.(recommender.Valuer)
	if scheme.PlanWithRelations && !hasValue {
		w.note("Serving " + scheme.ServingName + " gives no value of a request, so its planner counts hard hits only.")
	}
	if !scheme.PlanWithRelations || !hasValue {
		return p.WithoutRelations(), nil
	}
	p.Serving = valuer
	return p.Knowing(caching.UtilityKnowledge(scheme.UtilityKnowledge)), nil
}

func (w *world) knownCoverage(ctx context.Context, scheme *spec.Scheme, seen plannerHistory) ([]*mobility.Coverage, userSample, error) {
	v := view{window: seen.window, nearest: scheme.Nearest(), patience: w.Requests.Patience}
	switch scheme.CoverageKnowledge {
	case "analytic":
		return w.assumed(func(g int) mobility.Coverage { return w.analyticCoverage(g, v.nearest) }), nil, nil
	case "uniform":
		return w.assumed(func(int) mobility.Coverage { return w.uniformCoverage() }), nil, nil
	case "snapshot":
		at := seen.to
		if seen.hindsight {
			at = seen.from
		}
		v = view{window: window{at, at + 1}, nearest: v.nearest, frozen: true}
	default:
		if v.patience > 0 && !seen.hindsight {
			// A survey cannot tell what its last requests would have met.
			v.horizon, v.to = v.to, max(v.to-v.patience, (v.from+v.to)/2)
		}
	}
	coverage, err := w.measure(ctx, v)
	return coverage, w.samples.planning, err
}

// assumed gives each cohort the coverage that is assumed of its group, whose one
// row stands for all its users.
func (w *world) assumed(ofGroup func(g int) mobility.Coverage) []*mobility.Coverage {
	coverage := make([]*mobility.Coverage, len(w.cohorts))
	var group mobility.Coverage
	for i, c := range w.cohorts {
		if i == 0 || c.group != w.cohorts[i-1].group {
			group = ofGroup(c.group)
		}
		row := group.Rows[0]
		row.Present = float64(c.users.Count)
		coverage[i] = &mobility.Coverage{Present: row.Present, Sets: group.Sets, Rows: []mobility.Row{row}}
	}
	return coverage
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

func (w *world) analyticCoverage(g int, nearest bool) mobility.Coverage {
	spread := w.spread(g)
	sets := analytic.Sets(w.field, spread, nearest)
	var row mobility.Row
	row.Cells, row.Q = marginals(sets)
	if !nearest {
		for i, j := range row.Cells {
			row.Q[i] = min(1, spread.Q(w.field.Cells()[j]))
		}
	}
	return mobility.Coverage{Sets: sets, Rows: []mobility.Row{row}}
}

// uniformCoverage gives every cell the mean of πr²/area. One q says nothing of
// overlaps, so its sets only weigh the cells.
func (w *world) uniformCoverage() mobility.Coverage {
	cells, q := w.field.Cells(), 0.0
	for _, c := range cells {
		q += analytic.Spread{Area: w.ground()}.UniformQ(c) / float64(len(cells))
	}
	row := mobility.Row{Cells: make([]int32, len(cells)), Q: slices.Repeat([]float64{min(1, q)}, len(cells))}
	sets := make([]mobility.Set, len(cells))
	for j := range cells {
		row.Cells[j] = int32(j)
		sets[j] = mobility.Set{Cells: row.Cells[j : j+1], Share: 1 / float64(len(cells))}
	}
	return mobility.Coverage{Sets: sets, Rows: []mobility.Row{row}}
}
