package planner

import (
	"slices"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/internal/setmix"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// A demandClass is a cohort with its coverage.
type demandClass struct {
	*mobility.Coverage
	profile *recommender.Profile
	rate    float64 // a user's requests a second, while present
	users   mobility.Group
}

func (w *World) classes(coverage []*mobility.Coverage) []demandClass {
	classes := make([]demandClass, len(coverage))
	for i := range classes {
		c := w.Cohorts[i]
		classes[i] = demandClass{Coverage: coverage[i], profile: c.Profile, users: c.Users}
		if slices.ContainsFunc(c.Profile.Popularity, func(p float64) bool { return p > 0 }) {
			classes[i].rate = c.Rate
		}
	}
	return classes
}

func withoutSubstitutes(classes []demandClass) []demandClass {
	plain := map[*float64]*recommender.Profile{}
	for i := range classes {
		popularity := classes[i].profile.Popularity
		if plain[&popularity[0]] == nil {
			plain[&popularity[0]] = &recommender.Profile{Popularity: popularity}
		}
		classes[i].profile = plain[&popularity[0]]
	}
	return classes
}

// problem pools the classes that share a profile, and weighs them by the requests
// that they are expected to make. It pools equal rows of q_ij too.
func (w *World) problem(classes []demandClass) *caching.Problem {
	p := &caching.Problem{
		Area: w.Area, Cells: w.Field.Cells(), Capacities: w.Capacities, Catalog: w.Catalog,
		Serving: recommender.Hard{}, Objective: caching.Sets,
	}
	requests := 0.0
	for _, class := range classes {
		requests += class.rate * class.Present
	}
	places := map[*recommender.Profile]int{}
	var parts [][]setmix.Part
	for _, class := range classes {
		if class.rate*class.Present == 0 {
			continue
		}
		place, known := places[class.profile]
		if !known {
			place, places[class.profile] = len(p.Pools), len(p.Pools)
			p.Pools, parts = append(p.Pools, caching.Pool{Profile: class.profile}), append(parts, nil)
		}
		parts[place] = append(parts[place], setmix.Part{Sets: class.Sets, Weight: class.rate * class.Present / requests})
		p.Pools[place].Users = class.appendUsers(p.Pools[place].Users, class.rate*class.Present/requests)
	}
	for i := range p.Pools {
		p.Pools[i].Sets, p.Pools[i].Users = setmix.Sum(parts[i]), poolRows(p.Pools[i].Users)
	}
	w.setMixedPopularity(p)
	return p
}

// appendUsers adds the class's rows, which divide its share of the requests by their time present.
func (class demandClass) appendUsers(users []caching.User, share float64) []caching.User {
	first, present := len(users), 0.0
	users = slices.Grow(users, min(len(class.Rows), MeasuredRows))
	for _, row := range class.Rows {
		if KeepsRow(class.users, row.User) {
			users, present = append(users, caching.User{Weight: row.Present, Cells: row.Cells, Q: row.Q}), present+row.Present
		}
	}
	for i := first; i < len(users); i++ {
		users[i].Weight *= share / present
	}
	return users
}

// setMixedPopularity sets the problem's popularity from that of its pools.
func (w *World) setMixedPopularity(p *caching.Problem) {
	shares := make([]float64, len(p.Pools))
	for i, pool := range p.Pools {
		for _, set := range pool.Sets {
			shares[i] += set.Share
		}
	}
	if p.Popularity = MixPopularity(p.Pools, shares); p.Popularity == nil {
		p.Popularity = recommender.Shares(w.Catalog.Popularity)
	}
}

// MixPopularity is the popularity over pools that make these shares of the requests,
// or nil if they make none.
func MixPopularity(pools []caching.Pool, shares []float64) []float64 {
	var distinct [][]float64 // profiles often share their popularity
	sums := map[*float64]float64{}
	for i, pool := range pools {
		if popularity := pool.Profile.Popularity; shares[i] > 0 {
			if sums[&popularity[0]] == 0 {
				distinct = append(distinct, popularity)
			}
			sums[&popularity[0]] += shares[i]
		}
	}
	switch len(distinct) {
	case 0:
		return nil
	case 1:
		return distinct[0]
	}
	mixed := make([]float64, len(distinct[0]))
	for _, popularity := range distinct {
		share := sums[&popularity[0]]
		for k, p := range popularity {
			mixed[k] += share * p
		}
	}
	return recommender.Shares(mixed)
}

// separateCells replaces each pool's sets by one for each cell, with the share of
// time that the cell is reachable: the paper's Eq. 5 for every cell by itself.
func separateCells(p *caching.Problem) {
	for i := range p.Pools {
		cells, q := marginals(p.Pools[i].Sets)
		p.Pools[i].Sets = make([]mobility.Set, len(cells))
		for j := range cells {
			p.Pools[i].Sets[j] = mobility.Set{Cells: cells[j : j+1], Share: q[j]}
		}
	}
}

// marginals lists, in order, the cells that are in any set, with their shares.
func marginals(sets []mobility.Set) (cells []int32, q []float64) {
	shares := map[int32]float64{}
	for _, set := range sets {
		for _, j := range set.Cells {
			if _, known := shares[j]; !known {
				cells = append(cells, j)
			}
			shares[j] += set.Share
		}
	}
	slices.Sort(cells)
	for _, j := range cells {
		q = append(q, min(1, shares[j]))
	}
	return cells, q
}
