package bound

import (
	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// A budget caps the memory and the time of the search. Past it the bound gets
// coarser, and stays valid.
type budget struct {
	pairs  int // groups times contents, at 8 or 12 bytes each
	offers int // groups times relations: the most work in one evaluation
	work   int // steps of the inner loops, after which no further round starts
}

var defaultBudget = budget{pairs: 4 << 20, offers: 200 << 20, work: 600 << 20}

// groupsPerPool is how many groups a pool may have whatever the budget: enough
// to tell its sets apart by their numbers of cells.
const groupsPerPool = 8

// A pool is users with one profile, and the sets in which they can be served.
type pool struct {
	profile recommender.Profile
	sets    []mobility.Set
}

func poolsOf(p *caching.Problem, r rule) []*pool {
	var pools []*pool
	for _, given := range p.Pools {
		served := &pool{profile: *given.Profile}
		if !r.substitutes {
			served.profile.Relations = nil
		}
		for _, set := range given.Sets {
			if set.Share > 0 && len(set.Cells) > 0 {
				served.sets = append(served.sets, set)
			}
		}
		if len(served.sets) > 0 {
			pools = append(pools, served)
		}
	}
	return pools
}

// cost is the share of the budget that one group of the pool takes.
func (b budget) cost(p *pool) float64 {
	return max(float64(len(p.profile.Popularity))/float64(b.pairs), float64(p.profile.Relations.Len())/float64(b.offers))
}

// batches splits the pools into runs that each fit in the budget.
func (b budget) batches(pools []*pool) [][]*pool {
	var batches [][]*pool
	spent := 0.0
	for _, p := range pools {
		cost := b.cost(p) * float64(min(len(p.sets), groupsPerPool))
		if spent += cost; len(batches) == 0 || spent > 1 {
			batches, spent = append(batches, nil), cost
		}
		batches[len(batches)-1] = append(batches[len(batches)-1], p)
	}
	return batches
}
