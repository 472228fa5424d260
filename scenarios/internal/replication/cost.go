package replication

import (
	"context"
	"slices"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/internal/parallel"
	"github.com/softhit-sim/softhit/internal/planner"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// clipped is a coverage_knowledge that only analysis.cost plans on.
const clipped = "clipped"

// The first schemes of costScenario, with which the others are compared.
const (
	onSets = iota // ExactSCH*
	onQ           // FemtoSCH*
	baselines
)

// costScenario has, in place of the scenario's schemes, the two baselines and then a
// scheme that plans on each assumption. Each is named as its metric begins.
func (set *setting) costScenario() *spec.Scenario {
	s := *set.written
	s.Schemes = nil
	add := func(name, knowledge string, objective caching.Objective) {
		s.Schemes = append(s.Schemes, spec.Scheme{
			Name: name, PolicyName: "greedy", Policy: &caching.Greedy{}, Objective: objective, CoverageKnowledge: knowledge,
			PlanWithRelations: true, UtilityKnowledge: caching.UserUtilities, ServingName: "recommend", Serving: &recommender.Recommend{},
		})
	}
	add("survey", "measured", caching.Sets)
	add("independent", "measured", caching.Independent)
	for _, a := range s.Assumptions {
		if a.Density != "" {
			add(a.Name, a.Name, caching.Sets)
		} else {
			add(a.Name, a.Name, caching.Independent)
		}
	}
	if set.contacts != nil {
		return &s
	}
	add("uniform", "uniform", caching.Independent)
	add(clipped, clipped, caching.Independent)
	if !slices.ContainsFunc(set.models, func(m mobility.Model) bool { _, known := analytic.Stationary(set.Area, m); return !known }) {
		add("stationary", "analytic", caching.Sets)
	}
	return &s
}

// hitsLost is what planning on each assumption takes from `expected`, against planning
// on measured coverage with the same objective. The survey is set against hindsight.
func (w *world) hitsLost(ctx context.Context) (map[string]float64, error) {
	if !w.steady() {
		w.note("analysis.cost gives nothing here: it compares `expected`, which needs steady demand, without a request table, requests.daily or catalog.lifetime.")
		return nil, nil
	}
	set, err := w.in.prepare(w.costScenario(), true)
	if err != nil {
		return nil, err
	}
	planned := set.newWorld(Job{Replication: w.job.Replication, Workers: w.job.Workers})
	values, err := planned.expectedOfEach(ctx)
	if values == nil {
		return nil, err
	}
	lost := map[string]float64{"independent": values[onSets] - values[onQ]}
	for i, scheme := range set.Schemes[baselines:] {
		baseline := onSets
		if scheme.Objective == caching.Independent {
			baseline = onQ
		}
		lost[scheme.Name] = values[baseline] - values[baselines+i]
	}
	if w.Time.Survey > 0 {
		lost["survey"] = values[len(set.Schemes)] - values[onSets]
	}
	for _, text := range append(planned.notes, planned.caveats()...) {
		w.note(text)
	}
	return lost, nil
}

// expectedOfEach is `expected` of each scheme and then, if there is a survey, of the first
// with hindsight. All must serve alike. It is nil if nobody asks for anything.
func (w *world) expectedOfEach(ctx context.Context) ([]float64, error) {
	if err := w.addDemand(); err != nil {
		return nil, err
	}
	w.planner = w.newPlanner()
	truth, _, err := (&scorer{world: w}).trueProblem(ctx, &w.Schemes[0])
	if err != nil || len(truth.Pools) == 0 {
		return nil, err
	}
	seen := slices.Repeat([]planner.History{w.firstHistory()}, len(w.Schemes))
	if w.Time.Survey > 0 {
		seen = append(seen, w.withHindsight())
	}
	values := make([]float64, len(seen))
	err = parallel.Each(ctx, len(seen), w.job.Workers, func(_, i int) error {
		placement, err := w.place(ctx, &w.Schemes[i%len(w.Schemes)], seen[i])
		if err == nil {
			values[i] = truth.Value(placement)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return values, nil
}
