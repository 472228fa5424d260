// Package brute is for tests: it draws small placement problems, values them by
// package paper or by enumeration, and solves them by exhaustive search. It
// shares no code with the planner.
package brute

import (
	"math/rand/v2"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// A Shape fixes some features of an instance. The seed draws the rest: pools,
// their popularity, relations and spread, coverage and capacities.
type Shape struct {
	Objective caching.Objective  // empty for Sets
	Serving   recommender.Valuer // nil for Recommend with all offers
	Cells     int                // 0 for one to three
	Contents  int                // 0 for three to six
	Sizes     bool               // contents differ in size
	Nearest   bool               // no set has more than one cell
}

// Instance draws a problem. Every other seed takes its numbers from a few round
// ones, such as 1 and 0.5, so that gains tie and factors are 0.
func Instance(seed uint64, shape Shape) *caching.Problem {
	g := generator{rand.New(rand.NewPCG(seed, 2018)), seed%2 == 0}
	cells, contents := shape.Cells, shape.Contents
	if cells == 0 {
		cells = 1 + g.IntN(3)
	}
	if contents == 0 {
		contents = 3 + g.IntN(4)
	}
	p := &caching.Problem{
		Area:      mobility.Area{Width: 1000, Height: 1000},
		Objective: shape.Objective,
		Serving:   shape.Serving,
	}
	if p.Objective == "" {
		p.Objective = caching.Sets
	}
	if p.Serving == nil {
		p.Serving = recommender.Recommend{}
	}
	top := 1.0
	if deliver, ok := p.Serving.(recommender.Deliver); ok {
		top = deliver.MaxUtility
	}
	p.Catalog = &recommender.Catalog{Popularity: g.shares(contents), Relations: g.relations(contents, top)}
	for range cells {
		p.Cells = append(p.Cells, mobility.Cell{Range: 200})
		p.Capacities = append(p.Capacities, float64(1+g.IntN(2)))
	}
	if shape.Sizes {
		g.addSizes(p)
	}
	p.Popularity = make([]float64, contents)
	for _, weight := range g.shares(1 + g.IntN(3)) {
		pool := caching.Pool{Profile: g.profile(p.Catalog, top), Sets: g.sets(cells, weight, shape.Nearest), Users: g.users(cells, weight)}
		p.Pools = append(p.Pools, pool)
		for k, share := range pool.Profile.Popularity {
			p.Popularity[k] += weight * share
		}
	}
	return p
}

type generator struct {
	*rand.Rand
	round bool
}

// unit draws from (0, 1].
func (g generator) unit() float64 {
	if g.round {
		return []float64{0.25, 0.5, 1, 1}[g.IntN(4)]
	}
	return 1 - g.Float64()
}

// shares draws numbers that sum to 1; now and then one but the first is 0.
func (g generator) shares(count int) []float64 {
	shares, total := make([]float64, count), 0.0
	for i := range shares {
		if i == 0 || g.IntN(12) > 0 {
			shares[i] = g.unit() * g.unit()
		}
		total += shares[i]
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

func (g generator) relations(contents int, top float64) *recommender.Relations {
	var pairs []recommender.Relation
	density := 0.05 + 0.65*g.Float64()
	for k := range int32(contents) {
		for n := range int32(contents) {
			if g.Float64() < density {
				pairs = append(pairs, recommender.Relation{Requested: k, Offered: n, Utility: top * g.unit()})
			}
		}
	}
	return recommender.NewRelations(contents, pairs)
}

func (g generator) addSizes(p *caching.Problem) {
	for range p.Catalog.Len() {
		p.Catalog.Sizes = append(p.Catalog.Sizes, 4*g.unit()*g.unit()+0.75)
	}
	for cell := range p.Capacities {
		p.Capacities[cell] = 1 + 4*g.unit()
	}
}

func (g generator) profile(catalog *recommender.Catalog, top float64) *recommender.Profile {
	profile := &recommender.Profile{Popularity: catalog.Popularity, Relations: catalog.Relations}
	if g.IntN(3) == 0 {
		profile.Popularity = g.shares(catalog.Len())
	}
	switch g.IntN(8) {
	case 0:
		profile.Relations = nil
	case 1:
		profile.Relations = g.relations(catalog.Len(), top)
	case 2, 3:
		profile.Spread = recommender.Spread{Width: top * g.unit() / 2, Max: top, Seed: g.Uint64()}
	}
	return profile
}

// sets draws some of the subsets of the cells, the empty one included.
func (g generator) sets(cells int, weight float64, nearest bool) []mobility.Set {
	var sets []mobility.Set
	for members := range 1 << cells {
		var set mobility.Set
		for cell := range int32(cells) {
			if members>>cell&1 != 0 {
				set.Cells = append(set.Cells, cell)
			}
		}
		if members < 2 || g.IntN(4) > 0 && (!nearest || len(set.Cells) == 1) {
			sets = append(sets, set)
		}
	}
	for i, share := range g.shares(len(sets)) {
		sets[len(sets)-1-i].Share = weight * share
	}
	return sets
}

func (g generator) users(cells int, weight float64) []caching.User {
	var users []caching.User
	for _, share := range g.shares(1 + g.IntN(3)) {
		user := caching.User{Weight: weight * share}
		for cell := range int32(cells) {
			if g.IntN(4) > 0 {
				user.Cells, user.Q = append(user.Cells, cell), append(user.Q, g.unit())
			}
		}
		users = append(users, user)
	}
	return users
}
