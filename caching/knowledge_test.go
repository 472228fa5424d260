package caching_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/internal/brute"
	"github.com/softhit-sim/softhit/recommender"
)

// askers lists the pools that take substitutes, with their shares of the
// requests that such pools make for k.
func askers(p *caching.Problem, k int32) (profiles []*recommender.Profile, shares []float64) {
	for _, pool := range p.Pools {
		if pool.Profile.Relations != nil {
			weight := 0.0
			for _, user := range pool.Users {
				weight += user.Weight
			}
			profiles, shares = append(profiles, pool.Profile), append(shares, weight*pool.Profile.Popularity[k])
		}
	}
	if len(shares) == 0 || slices.Max(shares) == 0 {
		return nil, nil
	}
	return profiles, recommender.Shares(shares)
}

func meanUtility(profile *recommender.Profile, k, n int32) float64 {
	return brute.Utility(&recommender.Profile{Relations: profile.Relations}, k, n)
}

func TestMeanKnowledgeIsTheMeanOverRequests(t *testing.T) {
	for seed := range uint64(300) {
		p := brute.Instance(seed, brute.Shape{})
		var pairs []recommender.Relation
		for k := range int32(p.Catalog.Len()) {
			profiles, shares := askers(p, k)
			for n := range int32(p.Catalog.Len()) {
				mean := 0.0
				for i, profile := range profiles {
					mean += shares[i] * meanUtility(profile, k, n)
				}
				pairs = append(pairs, recommender.Relation{Requested: k, Offered: n, Utility: mean})
			}
		}
		means, want := recommender.NewRelations(p.Catalog.Len(), pairs), *p
		want.Pools = slices.Clone(p.Pools)
		for i, pool := range want.Pools {
			if pool.Profile.Relations != nil {
				want.Pools[i].Profile = &recommender.Profile{Popularity: pool.Profile.Popularity, Relations: means}
			}
		}
		x := scatter(p, rand.New(rand.NewPCG(seed, 0)), 0.4)
		for _, objective := range []caching.Objective{caching.Sets, caching.Independent} {
			name, known := fmt.Sprint("seed ", seed, ", ", objective), with(p, objective, recommend)
			near(t, name+", Eq. 4", known.Knowing(caching.MeanUtility).Value(x), brute.Value(with(&want, objective, recommend), x), 1e-13)
			near(t, name+", Eq. 3", known.Knowing(caching.UtilityDistribution).Value(x), brute.Value(with(&want, objective, recommend), x), 1e-13)
			near(t, name+", Eq. 20", with(p, objective, deliver).Knowing(caching.MeanUtility).Value(x), brute.Value(with(&want, objective, deliver), x), 1e-13)
			near(t, name+", own", known.Knowing(caching.UserUtilities).Value(x), brute.Value(known, x), 1e-13)
			near(t, name+", hard", known.WithoutRelations().Value(x), brute.Value(with(p, objective, recommender.Hard{}), x), 1e-13)
		}
	}
}

// equation19 is ∫ (1 - Π F_kn(x)) dx / U_max, by the midpoint rule on a grid that
// has the ends of every law among its lines.
func equation19(p *caching.Problem, k int32, contents []int32, top float64) float64 {
	profiles, shares := askers(p, k)
	ends := []float64{0, top}
	for _, n := range contents {
		for _, profile := range profiles {
			mean := meanUtility(profile, k, n)
			ends = append(ends, mean-profile.Spread.HalfWidth(mean), mean+profile.Spread.HalfWidth(mean))
		}
	}
	slices.Sort(ends)
	ends = slices.Compact(ends)
	const points = 100
	sum := 0.0
	for i := range points * (len(ends) - 1) {
		width := (ends[i/points+1] - ends[i/points]) / points
		x, product := ends[i/points]+width*(float64(i%points)+0.5), 1.0
		for _, n := range contents {
			above := 0.0
			for j, profile := range profiles {
				mean := meanUtility(profile, k, n)
				if half := profile.Spread.HalfWidth(mean); half > 0 {
					above += shares[j] * min(1, max(0, (mean+half-x)/(2*half)))
				} else if mean > x {
					above += shares[j]
				}
			}
			product *= 1 - above
		}
		sum += width * (1 - product)
	}
	return sum / top
}

func TestDeliveryOnDistributionsIsEquation19(t *testing.T) {
	const top = 4
	differs := 0
	for seed := range uint64(80) {
		p := brute.Instance(seed, brute.Shape{Serving: recommender.Deliver{MaxUtility: top}})
		x := scatter(p, rand.New(rand.NewPCG(seed, 0)), 0.45)
		var sets, independent float64
		for _, pool := range p.Pools {
			request := func(cells []int32) (sum float64) {
				contents := brute.Reachable(x, cells)
				for k, share := range pool.Profile.Popularity {
					if slices.Contains(contents, int32(k)) {
						sum += share
					} else if pool.Profile.Relations != nil {
						sum += share * equation19(p, int32(k), contents, top)
					}
				}
				return sum
			}
			for _, set := range pool.Sets {
				sets += set.Share * request(set.Cells)
			}
			for _, user := range pool.Users {
				independent += user.Weight * brute.Mean(user.Cells, user.Q, request)
			}
		}
		// The midpoint rule errs by f''/(24·100²), and f'' <= 12 for a product of four laws.
		near(t, fmt.Sprint("sets, seed ", seed), p.Knowing(caching.UtilityDistribution).Value(x), sets, 5e-5)
		near(t, fmt.Sprint("independent, seed ", seed),
			with(p, caching.Independent, p.Serving).Knowing(caching.UtilityDistribution).Value(x), independent, 5e-5)
		if sets > p.Knowing(caching.MeanUtility).Value(x)+1e-3 {
			differs++
		}
	}
	if differs == 0 {
		t.Error("no instance told the distribution from its mean")
	}
}

func TestTheBestOfTwoUniformUtilitiesIsTwoThirds(t *testing.T) {
	p := oneCell(&recommender.Catalog{
		Popularity: []float64{1, 0, 0},
		Relations:  recommender.NewRelations(3, []recommender.Relation{{Offered: 1, Utility: 0.5}, {Offered: 2, Utility: 0.5}}),
	}, 2)
	p.Serving, p.Pools[0].Profile.Spread = deliver, recommender.Spread{Width: 0.5, Max: 1}
	near(t, "Eq. 19", p.Knowing(caching.UtilityDistribution).Value(caching.Placement{{1, 2}}), 2.0/3, 1e-15)
}

func TestPoolsThatBecomeAlikeAreMerged(t *testing.T) {
	p := walk(0.4, 0.2)
	pool := p.Pools[0]
	for seed := range uint64(3) {
		profile := *pool.Profile
		profile.Spread = recommender.Spread{Width: 0.2, Max: 1, Seed: seed}
		p.Pools = append(p.Pools, caching.Pool{Profile: &profile, Sets: pool.Sets, Users: pool.Users})
	}
	p.Pools[0].Profile = &recommender.Profile{Popularity: p.Popularity}
	if pools := p.Knowing(caching.MeanUtility).Pools; len(pools) != 2 || len(pools[1].Sets) != 4 || len(pools[1].Users) != 3 {
		t.Errorf("knowing the mean leaves %+v; want those who take substitutes, and those who do not", pools)
	}
	if pools := p.WithoutRelations().Pools; len(pools) != 1 || len(pools[0].Sets) != 4 {
		t.Errorf("without relations there are %+v; want one pool of four sets", pools)
	}
	if len(p.Pools) != 4 || pool.Sets[1].Share != 0.2 {
		t.Error("the problem itself was changed")
	}
}
