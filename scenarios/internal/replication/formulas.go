package replication

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/bound"
	"github.com/softhit-sim/softhit/internal/parallel"
	"github.com/softhit-sim/softhit/internal/planner"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// A scorer sets the formulas beside the tallies. Whatever the planner knew, it
// scores on the true movement and demand of the measured window.
type scorer struct {
	*world
	bounds memo[string, float64]
}

func (s *scorer) score(ctx context.Context, scheme *spec.Scheme, placement caching.Placement, out *result.Scheme, progress func(done float64)) error {
	if scheme.Policy == nil {
		ratio, err := s.che(ctx, scheme)
		metric.Che.Set(out, ratio)
		return err
	}
	metric.SampleCost.Set(out, s.sampleCosts[slices.IndexFunc(s.Schemes, func(other spec.Scheme) bool { return other.Name == scheme.Name })])
	if scheme.Joint != nil || !s.hasFormula(scheme) { // an agent is shown a problem, but runs the caches itself
		return nil
	}
	p, rows, err := s.trueProblem(ctx, scheme)
	if err != nil || len(p.Pools) == 0 {
		return err
	}
	var exact, paper float64
	// With one cell in reach the paper's objective is Eq. 5, which is the exact value.
	byEquation5 := scheme.Nearest() && s.Requests.Patience == 0
	err = parallel.Each(ctx, 2, s.job.Workers, func(_, piece int) (err error) {
		if piece == 0 {
			exact, err = p.ValueContext(ctx, placement)
		} else if !byEquation5 {
			paper, err = s.paperValue(ctx, *p, rows, placement)
		}
		return err
	})
	if byEquation5 {
		paper = exact
	}
	metric.Expected.Set(out, min(1, exact)) // rounding may pass 1
	metric.PaperExpected.Set(out, min(1, paper))
	if s.Analysis.Bound && err == nil {
		var value float64
		value, err = s.bounds.get(boundKey(scheme), func() (float64, error) { return s.upperBound(ctx, *p, progress) })
		metric.UpperBound.Set(out, value)
	}
	return err
}

// boundKey is the same for schemes that have the same bound.
func boundKey(s *spec.Scheme) string { return keyOf(s.Association, s.Serving, s.SoftHours) }

func (s *scorer) hasFormula(scheme *spec.Scheme) bool {
	if _, hasValue := scheme.Serving.(recommender.Valuer); !hasValue || !s.steady() || scheme.Replan > 0 {
		return false
	}
	if s.Requests.Patience == 0 {
		return true
	}
	// A request that waits is worth the value of all that it meets, unless the
	// order of meeting matters. Soft hours would hide the movement that it waits for.
	switch serving := scheme.Serving.(type) {
	case *recommender.Hard, *recommender.Deliver:
		return scheme.SoftHours == nil
	case *recommender.Recommend:
		return scheme.SoftHours == nil && serving.Offers == 0
	}
	return false
}

// trueProblem is that of the measured window. Outside a scheme's soft hours,
// users count as others, who take no substitutes.
func (s *scorer) trueProblem(ctx context.Context, scheme *spec.Scheme) (*caching.Problem, planner.Rows, error) {
	views := []view{{window: s.measured, nearest: scheme.Nearest(), patience: s.Requests.Patience}}
	if scheme.SoftHours != nil {
		views[0].hours = &scheme.SoftHours
		views = append(views, views[0])
		views[1].otherHours = true
	}
	var byHours [2][]*mobility.Coverage
	for i, v := range views {
		coverage, err := s.measure(ctx, v)
		if v.sample++; anySampled(coverage) {
			coverage, err = s.measure(ctx, v) // the sample planned on would flatter the plan
		}
		if err != nil {
			return nil, planner.Rows{}, err
		}
		byHours[i] = coverage
	}
	p, rows := s.planner.TrueProblem(scheme.Serving, byHours[0], byHours[1])
	return p, rows, nil
}

// paperValue is Eq. 12, or Eq. 17 under delivery.
func (s *scorer) paperValue(ctx context.Context, p caching.Problem, rows planner.Rows, placement caching.Placement) (float64, error) {
	if !slices.ContainsFunc(p.Pools, func(pool caching.Pool) bool { return len(pool.Users) > 0 }) {
		return math.NaN(), nil
	}
	if rows.Sampled() {
		s.note("paper_expected is estimated from a sample of the users (analysis.paper_sample_users).")
	}
	p.Objective = caching.Independent
	return p.ValueContext(ctx, placement)
}

// upperBound starts from a greedy placement of its own, so that no scheme's
// bound depends on the other schemes.
func (s *scorer) upperBound(ctx context.Context, p caching.Problem, progress func(done float64)) (float64, error) {
	p.Workers, p.Progress = s.job.Workers, stretch(progress, 0, 0.5)
	start, err := caching.Greedy{}.Place(ctx, &p, nil)
	if err != nil {
		return 0, err
	}
	p.Progress = stretch(progress, 0.5, 1)
	value, err := bound.Upper(ctx, &p, start)
	if errors.Is(err, bound.ErrNoBound) {
		return math.NaN(), nil
	}
	return value, err
}
