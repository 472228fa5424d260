package caching

import (
	"github.com/softhit-sim/softhit/caching/internal/utility"
	"github.com/softhit-sim/softhit/internal/setmix"
	"github.com/softhit-sim/softhit/recommender"
)

// UtilityKnowledge is how much a planner knows of the users' utilities.
type UtilityKnowledge string

const (
	// UserUtilities is each user's own u_kn.
	UserUtilities UtilityKnowledge = "user"
	// UtilityDistribution is only F_kn, the paper's sub-case 1. Deliver then
	// plans on Eq. 19, and any other serving model on the mean, as in Eq. 3.
	UtilityDistribution UtilityKnowledge = "distribution"
	// MeanUtility is only the mean of each u_kn, the paper's sub-case 2.
	MeanUtility UtilityKnowledge = "mean"
)

// Knowing is the problem as a planner with that knowledge sees it. F_kn and its
// mean are taken over the requests for k by the pools that take substitutes;
// who takes none, and each pool's popularity, stay known.
func (p *Problem) Knowing(knowledge UtilityKnowledge) *Problem {
	if knowledge != UtilityDistribution && knowledge != MeanUtility {
		return p
	}
	var sources []utility.Source
	for _, pool := range p.Pools {
		if pool.Profile.Relations != nil {
			sources = append(sources, utility.Source{Profile: pool.Profile, Weight: pool.weight()})
		}
	}
	if len(sources) == 0 {
		return p
	}
	laws := utility.NewLaws(len(p.Popularity), sources)
	known := p.withRelations(laws.Mean)
	if knowledge == UtilityDistribution {
		known.laws = laws
	}
	return known
}

// WithoutRelations is the problem of classic caching, with hard hits only.
func (p *Problem) WithoutRelations() *Problem {
	hard := p.withRelations(nil)
	hard.Serving = recommender.Hard{}
	return hard
}

// withRelations gives one matrix to all who take substitutes, and merges the
// pools that become alike, so that the cost of planning does not grow with the users.
func (p *Problem) withRelations(relations *recommender.Relations) *Problem {
	type poolKey struct {
		popularity *float64
		relations  *recommender.Relations
	}
	var groups [][]Pool
	var profiles []*recommender.Profile
	groupOf := map[poolKey]int{}
	for _, pool := range p.Pools {
		key := poolKey{popularity: &pool.Profile.Popularity[0]}
		if pool.Profile.Relations != nil {
			key.relations = relations
		}
		at, found := groupOf[key]
		if !found {
			at, groupOf[key] = len(groups), len(groups)
			groups = append(groups, nil)
			profiles = append(profiles, &recommender.Profile{Popularity: pool.Profile.Popularity, Relations: key.relations})
		}
		groups[at] = append(groups[at], pool)
	}
	merged := *p
	merged.laws, merged.Pools = nil, make([]Pool, len(groups))
	for i, group := range groups {
		merged.Pools[i] = mergePools(group)
		merged.Pools[i].Profile = profiles[i]
	}
	return &merged
}

func mergePools(pools []Pool) Pool {
	if len(pools) == 1 {
		return pools[0]
	}
	var merged Pool
	var parts []setmix.Part
	for _, pool := range pools {
		parts = append(parts, setmix.Part{Sets: pool.Sets, Weight: 1})
		merged.Users = append(merged.Users, pool.Users...)
	}
	merged.Sets = setmix.Sum(parts)
	return merged
}

// weight is the pool's share of all requests. Its users may be only a sample,
// so its sets say it best.
func (pool Pool) weight() float64 {
	sum := 0.0
	for _, set := range pool.Sets {
		sum += set.Share
	}
	if len(pool.Sets) == 0 {
		for _, user := range pool.Users {
			sum += user.Weight
		}
	}
	return sum
}
