package replication

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/internal/parallel"
	"github.com/softhit-sim/softhit/internal/planner"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// placeAll makes the first placement of each fixed scheme. Schemes that plan
// alike, as Femto and FemtoSCH do, share one.
func (w *world) placeAll(ctx context.Context, progress func(done float64)) ([]caching.Placement, error) {
	planners := map[string]int{}
	plannedBy := make([]int, len(w.Schemes))
	var distinct []int
	for i := range w.Schemes {
		if plannedBy[i] = i; w.Schemes[i].Policy == nil {
			continue
		}
		key := planKey(&w.Schemes[i])
		if first, known := planners[key]; known {
			plannedBy[i] = first
		} else {
			planners[key], distinct = i, append(distinct, i)
		}
	}
	// The presets grow in cost, and the last worker should not start on the dearest.
	slices.Reverse(distinct)
	placements := make([]caching.Placement, len(w.Schemes))
	w.sampleCosts = slices.Repeat([]float64{math.NaN()}, len(w.Schemes))
	step := counter(len(distinct), progress)
	err := parallel.Each(ctx, len(distinct), w.job.Workers, func(_, i int) (err error) {
		defer step()
		placements[distinct[i]], w.sampleCosts[distinct[i]], err = w.placeFirst(ctx, &w.Schemes[distinct[i]])
		return err
	})
	for i, first := range plannedBy {
		placements[i], w.sampleCosts[i] = placements[first], w.sampleCosts[first]
	}
	return placements, err
}

func planKey(s *spec.Scheme) string {
	key := keyOf(s.PolicyName, s.Policy, s.Association, s.Objective, s.CoverageKnowledge)
	if _, isFile := s.Policy.(*caching.File); isFile {
		key += s.Name // each has a note of its own
	}
	if s.PlanWithRelations {
		key += keyOf(s.Serving, s.UtilityKnowledge)
	}
	return key
}

// placeFirst also tells what it cost to plan on a sample of the users, or NaN.
func (w *world) placeFirst(ctx context.Context, scheme *spec.Scheme) (_ caching.Placement, sampleCost float64, err error) {
	if file, ok := scheme.Policy.(*caching.File); ok {
		placement, err := w.readPlacement(ctx, scheme.Name, file)
		return placement, math.NaN(), err
	}
	problem, rows, err := w.knownProblem(ctx, scheme, w.firstHistory())
	if err != nil {
		return nil, 0, err
	}
	place := func(p *caching.Problem) (caching.Placement, error) { return w.runPolicy(ctx, scheme, p) }
	var placement caching.Placement
	if _, greedy := scheme.Policy.(*caching.Greedy); greedy && w.givenProblem() { // the same in every replication
		placement, err = w.in.plans.get(w.Fingerprint()+keyOf(w.Files(), planKey(scheme)), func() (caching.Placement, error) { return place(problem) })
	} else {
		placement, err = place(problem)
	}
	if sampleCost = math.NaN(); err == nil && rows.Sampled() {
		w.note("sample_cost estimates the hit ratio that planning on a sample loses.")
		sampleCost, err = w.planner.SampleCost(problem, rows, placement, place)
	}
	return placement, sampleCost, err
}

func (w *world) place(ctx context.Context, scheme *spec.Scheme, seen planner.History) (caching.Placement, error) {
	problem, _, err := w.knownProblem(ctx, scheme, seen)
	if err != nil {
		return nil, err
	}
	return w.runPolicy(ctx, scheme, problem)
}

func (w *world) knownProblem(ctx context.Context, scheme *spec.Scheme, seen planner.History) (*caching.Problem, planner.Rows, error) {
	known := knowledgeOf(scheme)
	assumed, err := w.assumedBy(scheme)
	if err != nil {
		return nil, planner.Rows{}, err
	}
	onlyQ := assumed != nil && assumed.Sets == nil
	if known.Assumed = assumed; onlyQ {
		known.Objective = caching.Independent
	}
	problem, rows, err := w.planner.KnownProblem(ctx, known, seen)
	if err != nil {
		return nil, rows, err
	}
	if problem.Replication = w.job.Replication; rows.Sampled() {
		w.note("The paper's objective is planned on a sample of the users, drawn by their requests (analysis.paper_sample_users).")
	}
	if onlyQ {
		rows = planner.Rows{} // there are no sets on which to value a sample
	}
	return problem, rows, nil
}

func (w *world) runPolicy(ctx context.Context, scheme *spec.Scheme, problem *caching.Problem) (placement caching.Placement, err error) {
	defer func() {
		if value := recover(); value != nil {
			err = parallel.Caught(value)
		}
		if err != nil {
			err = fmt.Errorf("scheme %q: %w", scheme.Name, err)
		}
	}()
	// The stream follows the policy's name, so that no scheme depends on another.
	if placement, err = scheme.Policy.Place(ctx, problem, w.seed.For("placement").For(scheme.PolicyName).Source()); err != nil {
		return nil, err
	}
	placement = w.planner.KeepToCandidates(problem, placement)
	return placement, w.planner.CheckPlacement(placement)
}
