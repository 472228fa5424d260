package replication

import (
	"context"
	"fmt"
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
	step := counter(len(distinct), progress)
	err := parallel.Each(ctx, len(distinct), w.job.Workers, func(_, i int) (err error) {
		defer step()
		placements[distinct[i]], err = w.place(ctx, &w.Schemes[distinct[i]], w.firstHistory())
		return err
	})
	for i, first := range plannedBy {
		placements[i] = placements[first]
	}
	return placements, err
}

func planKey(s *spec.Scheme) string {
	key := keyOf(s.PolicyName, s.Policy, s.Association, s.Objective, s.CoverageKnowledge)
	if s.PlanWithRelations {
		key += keyOf(s.Serving, s.UtilityKnowledge)
	}
	return key
}

func (w *world) place(ctx context.Context, scheme *spec.Scheme, seen planner.History) (caching.Placement, error) {
	problem, err := w.planner.KnownProblem(ctx, knowledgeOf(scheme), seen)
	if err != nil {
		return nil, err
	}
	// The stream follows the policy's name, so that no scheme depends on another.
	seed := w.seed.For("placement").For(scheme.PolicyName)
	place := func() (placement caching.Placement, err error) {
		defer func() {
			if value := recover(); value != nil {
				err = parallel.Caught(value)
			}
		}()
		return scheme.Policy.Place(ctx, problem, seed.Source())
	}
	var placement caching.Placement
	if _, greedy := scheme.Policy.(*caching.Greedy); greedy && seen.Requests == nil && w.givenProblem() {
		placement, err = w.in.plans.get(w.Fingerprint()+keyOf(w.Files(), planKey(scheme)), place) // the same in every replication
	} else {
		placement, err = place()
	}
	if err == nil {
		err = w.planner.CheckPlacement(placement)
	}
	if err != nil {
		return nil, fmt.Errorf("scheme %q: %w", scheme.Name, err)
	}
	return placement, nil
}
