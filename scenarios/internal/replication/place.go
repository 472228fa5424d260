package replication

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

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
	parts := equalParts(len(distinct), progress)
	err := parallel.Each(ctx, len(distinct), w.job.Workers, func(_, i int) (err error) {
		defer parts[i](1)
		placements[distinct[i]], w.sampleCosts[distinct[i]], err = w.placeFirst(ctx, &w.Schemes[distinct[i]], parts[i])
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

// A plan is a placement, with what its policy had to say.
type plan struct {
	placement caching.Placement
	notes     []string
}

// placeFirst also tells what it cost to plan on a sample of the users, or NaN.
func (w *world) placeFirst(ctx context.Context, scheme *spec.Scheme, progress func(done float64)) (_ caching.Placement, sampleCost float64, err error) {
	if file, ok := scheme.Policy.(*caching.File); ok {
		placement, err := w.readPlacement(ctx, scheme.Name, file)
		return placement, math.NaN(), err
	}
	problem, rows, err := w.knownProblem(ctx, scheme, w.firstHistory())
	if err != nil {
		return nil, 0, err
	}
	share := 1.0 // of the work; the rest is for SampleCost
	if rows.HasSampleCost() {
		share = 0.7
	}
	problem.Progress = stretch(progress, 0, share)
	var first plan
	if _, greedy := scheme.Policy.(*caching.Greedy); greedy && w.givenProblem() { // the same in every replication
		first, err = w.in.plans.get(w.Fingerprint()+keyOf(w.Files(), planKey(scheme)), func() (plan, error) { return w.runPolicy(ctx, scheme, problem) })
	} else {
		first, err = w.runPolicy(ctx, scheme, problem)
	}
	if sampleCost = math.NaN(); err == nil && rows.HasSampleCost() {
		problem.Progress = stretch(progress, share, 1)
		sampleCost, err = w.planner.SampleCost(ctx, problem, rows, first.placement, func(p *caching.Problem) (caching.Placement, error) {
			rougher, err := w.runPolicy(ctx, scheme, p)
			return rougher.placement, err
		})
	}
	return w.adopt(first), sampleCost, err
}

// adopt notes what the policy said.
func (w *world) adopt(p plan) caching.Placement {
	for _, note := range p.notes {
		w.note(note)
	}
	return p.placement
}

func (w *world) place(ctx context.Context, scheme *spec.Scheme, seen planner.History) (caching.Placement, error) {
	problem, _, err := w.knownProblem(ctx, scheme, seen)
	if err != nil {
		return nil, err
	}
	next, err := w.runPolicy(ctx, scheme, problem)
	return w.adopt(next), err
}

func (w *world) knownProblem(ctx context.Context, scheme *spec.Scheme, seen planner.History) (*caching.Problem, planner.Rows, error) {
	known, err := w.knowledgeOf(scheme)
	if err != nil {
		return nil, planner.Rows{}, err
	}
	problem, rows, err := w.planner.KnownProblem(ctx, known, seen)
	if err != nil {
		return nil, rows, err
	}
	if problem.Replication = w.job.Replication; rows.Sampled() {
		w.note("The paper's objective is planned on a sample of the users, drawn by their requests (analysis.paper_sample_users).")
		if size := w.Analysis.PaperSampleUsers; size > 0 {
			w.note(fmt.Sprintf(`With analysis.paper_sample_users = %d, the schemes that plan on q_ij lose hits that the others do not; "auto" takes a sample that costs little.`, size))
		}
	}
	return problem, rows, nil
}

func (w *world) runPolicy(ctx context.Context, scheme *spec.Scheme, problem *caching.Problem) (made plan, err error) {
	defer func() {
		if value := recover(); value != nil {
			err = parallel.Caught(value)
		}
		if err != nil {
			err = fmt.Errorf("scheme %q: %w", scheme.Name, err)
		}
	}()
	var mu sync.Mutex
	problem.Workers, problem.Warn = w.job.Workers, func(message string) {
		mu.Lock()
		defer mu.Unlock()
		made.notes = append(made.notes, message)
	}
	// The stream follows the policy's name, so that no scheme depends on another.
	placement, err := scheme.Policy.Place(ctx, problem, w.seed.For("placement").For(scheme.PolicyName).Source())
	if err != nil {
		return plan{}, err
	}
	made.placement = w.planner.KeepToCandidates(problem, placement)
	return made, w.planner.CheckPlacement(made.placement)
}
