package trial

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/bound"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// A scorer sets the formulas beside the tallies. Whatever the planner knew, it
// scores on the true movement and demand of the measured window.
type scorer struct {
	*world
	bounds memo[string, float64]
}

func (s *scorer) score(ctx context.Context, scheme *spec.Scheme, placement caching.Placement, out *result.Scheme) (err error) {
	out.Expected, out.PaperExpected, out.UpperBound, out.Che = math.NaN(), math.NaN(), math.NaN(), math.NaN()
	if scheme.Online != nil {
		out.Che, err = s.che(ctx, scheme)
		return err
	}
	if !s.hasFormula(scheme) {
		return nil
	}
	v := view{window: s.measured, nearest: scheme.Nearest(), patience: s.Requests.Patience}
	p, requests, err := s.trueProblem(ctx, scheme, v)
	if err != nil || requests == 0 {
		return err
	}
	if scheme.SoftHours == nil {
		out.Expected, out.PaperExpected = s.values(p, v, placement)
	} else if err := s.scoreSoftHours(ctx, scheme, placement, out); err != nil {
		return err
	}
	if s.Analysis.Bound {
		out.UpperBound, err = s.bounds.get(keyOf(v.nearest, scheme.Serving), func() (float64, error) { return upperBound(ctx, p) })
	}
	return err
}

func (s *scorer) hasFormula(scheme *spec.Scheme) bool {
	if _, hasValue := scheme.Serving.(recommender.Valuer); !hasValue || !s.steady() || scheme.Replan > 0 {
		return false
	}
	if s.Requests.Patience == 0 {
		return true
	}
	// A request that waits is worth the value of all that it meets, unless the
	// order of meeting matters.
	switch serving := scheme.Serving.(type) {
	case *recommender.Hard, *recommender.Deliver:
		return true
	case *recommender.Recommend:
		return serving.Offers == 0
	}
	return false
}

// trueProblem also returns the requests that are expected in the view.
func (s *scorer) trueProblem(ctx context.Context, scheme *spec.Scheme, v view) (p *caching.Problem, requests float64, err error) {
	coverage, err := s.measure(ctx, v)
	if err != nil {
		return nil, 0, err
	}
	p = s.newProblem(coverage, s.samples.scoring)
	if valuer, ok := scheme.Serving.(recommender.Valuer); ok {
		p.Serving = valuer
	}
	return p, floats.Sum(s.expectedRequests(coverage)), nil
}

// values gives the Sets objective, and the paper's.
func (s *scorer) values(p *caching.Problem, v view, placement caching.Placement) (expected, paper float64) {
	expected = p.Value(placement)
	if v.nearest && v.patience == 0 {
		return expected, expected // Eq. 5 is exact
	}
	if !slices.ContainsFunc(p.Pools, func(pool caching.Pool) bool { return len(pool.Users) > 0 }) {
		return expected, math.NaN()
	}
	if s.samples.scoring != nil {
		s.note(fmt.Sprintf("The paper's objective cannot pool users: it is planned on one sample of %d of them, and paper_expected is scored on another (analysis.paper_sample_users).",
			s.Analysis.PaperSampleUsers))
	}
	independent := *p
	independent.Objective = caching.Independent
	return expected, independent.Value(placement)
}

// scoreSoftHours adds to the hard hits of the whole window the soft hits of the
// requests that are made in the given hours.
func (s *scorer) scoreSoftHours(ctx context.Context, scheme *spec.Scheme, placement caching.Placement, out *result.Scheme) error {
	if s.Requests.Patience > 0 {
		return nil // a wait may outlast the hours
	}
	v := view{window: s.measured, nearest: scheme.Nearest()}
	whole, all, err := s.trueProblem(ctx, scheme, v)
	if err != nil {
		return err
	}
	out.Expected, out.PaperExpected = s.values(whole.WithoutRelations(), v, placement)
	v.hours = &scheme.SoftHours
	part, some, err := s.trueProblem(ctx, scheme, v)
	if err != nil || some == 0 {
		return err
	}
	soft, paperSoft := s.values(part, v, placement)
	hard, paperHard := s.values(part.WithoutRelations(), v, placement)
	out.Expected += some / all * (soft - hard)
	out.PaperExpected += some / all * (paperSoft - paperHard)
	return nil
}

// upperBound starts from a greedy placement of its own, so that no scheme's
// bound depends on the other schemes.
func upperBound(ctx context.Context, p *caching.Problem) (float64, error) {
	start, err := caching.Greedy{}.Place(ctx, p, nil)
	if err != nil {
		return 0, err
	}
	value, err := bound.Upper(ctx, p, start)
	if errors.Is(err, bound.ErrNoBound) {
		return math.NaN(), nil
	}
	return value, err
}

// che is Che's approximation of the hit ratio where each cell is a single cache:
// no request reaches two, waits, or takes a substitute.
func (s *scorer) che(ctx context.Context, scheme *spec.Scheme) (float64, error) {
	policy, known := scheme.Online.(online.Approximator)
	_, hard := scheme.Serving.(*recommender.Hard)
	if !known || !s.steady() || s.Requests.Patience > 0 {
		return math.NaN(), nil
	}
	p, _, err := s.trueProblem(ctx, scheme, view{window: s.measured, nearest: scheme.Nearest()})
	if err != nil {
		return 0, err
	}
	shares := make([][]float64, len(p.Cells)) // of all requests, by cell and pool
	for i, pool := range p.Pools {
		for _, set := range pool.Sets {
			if len(set.Cells) > 1 || !hard && pool.Profile.Relations.Len() > 0 {
				return math.NaN(), nil
			}
			for _, j := range set.Cells {
				if shares[j] == nil {
					shares[j] = make([]float64, len(p.Pools))
				}
				shares[j][i] = set.Share
			}
		}
	}
	type cache struct {
		popularity *float64
		capacity   float64
	}
	ratio, solved := 0.0, map[cache]float64{}
	for j, byPool := range shares {
		if byPool == nil {
			continue
		}
		popularity := mixDemand(p.Pools, byPool)
		key := cache{&popularity[0], p.Capacities[j]}
		if _, ok := solved[key]; !ok {
			solved[key] = policy.Che(popularity, p.Catalog.Sizes, p.Capacities[j])
		}
		for _, share := range byPool {
			ratio += share * solved[key]
		}
		if len(p.Pools) > 1 {
			clear(solved) // a mix is made anew for each cell
		}
	}
	return ratio, ctx.Err()
}
