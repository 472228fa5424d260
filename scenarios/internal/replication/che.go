package replication

import (
	"context"
	"math"

	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/internal/planner"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// che is Che's approximation of the hit ratio where each cell is a single cache:
// no request reaches two, waits, or takes a substitute.
func (s *scorer) che(ctx context.Context, scheme *spec.Scheme) (float64, error) {
	policy, known := scheme.Online.(online.Approximator)
	_, hard := scheme.Serving.(*recommender.Hard)
	if !known || !s.steady() || s.Requests.Patience > 0 {
		return math.NaN(), nil
	}
	p, _, err := s.trueProblem(ctx, scheme)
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
		popularity := planner.MixPopularity(p.Pools, byPool)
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
