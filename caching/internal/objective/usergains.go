package objective

import (
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// userGains gives the gains of the independent objective where it is no plain
// product: Eq. 17, Eq. 19, and Eq. 12 with limited offers. It works them out
// from the stock, and keeps nothing for a user.
type userGains struct {
	formulas
	stock     *stock
	audiences [][]audience // by cell
	users     map[*shelf][]View
	copies    []held

	memo    memo[stairs]
	steps   []step // of all the stairs in the memo
	epoch   int    // rises with each request
	levels  []level
	inRange []float64
}

// stairs say, for each utility x, how much of a cell's audience is in its range
// and has nothing better than x. They are a range of steps, from the top down.
type stairs struct{ from, to int32 }

// A step's weight holds from its floor up to the floor of the step before it.
type step struct{ floor, weight float64 }

// A level remembers a cell's best offer for the current request.
type level struct{ epoch, offer int }

func newUserGains(m *Model) *userGains {
	g := &userGains{formulas: formulas{Model: m}, stock: newStock(m), memo: newMemo[stairs](m.contents), levels: make([]level, m.cells)}
	g.audiences, g.users = newAudiences(m, g.stock)
	return g
}

func (g *userGains) Add(cell, content int32) {
	g.stock.add(cell, content)
	g.memo.forget()
}

func (g *userGains) Remove(cell, content int32) {
	g.stock.remove(cell, content)
	g.memo.forget()
}

func (g *userGains) Gain(cell, n int32) float64 {
	if g.memo.turnTo(cell) {
		g.steps = g.steps[:0]
	}
	gain := 0.0
	for part := range g.audiences[cell] {
		a := &g.audiences[cell][part]
		row := a.profile.Relations.StandsInFor(n)
		page := g.memo.page(part, len(row.Contents))
		lift := func(k int32, u float64) float64 {
			if g.rule == bestDelivered {
				return g.deliveredLift(cell, a, page, k, u)
			}
			return g.valuedLift(cell, a, k, recommender.Offer{Content: n, Utility: u})
		}
		gain += a.profile.Popularity[n] * lift(n, g.maxUtility)
		for i, k := range row.Contents {
			gain += a.profile.Popularity[k] * lift(k, a.profile.Utility(k, n, row.Utilities[i]))
		}
	}
	return gain
}

// deliveredLift is the rise in Eq. 17 for requests for k, if the cell could
// deliver utility u: the area under its stairs up to u.
func (g *userGains) deliveredLift(cell int32, a *audience, page []memoEntry[stairs], k int32, u float64) float64 {
	var s stairs
	switch {
	case page == nil:
		s = g.buildStairs(cell, a, k)
		defer func() { g.steps = g.steps[:s.from] }()
	case page[k].epoch == g.memo.epoch:
		s = page[k].value
	default:
		s = g.buildStairs(cell, a, k)
		page[k] = memoEntry[stairs]{g.memo.epoch, s}
	}
	area := 0.0
	for _, step := range g.steps[s.from:s.to] {
		if step.floor < u {
			area, u = area+step.weight*(u-step.floor), step.floor
		}
	}
	return area / g.maxUtility
}

// buildStairs goes down the offers for k as far as the cell's own best.
func (g *userGains) buildStairs(cell int32, a *audience, k int32) stairs {
	from := len(g.steps)
	g.epoch++
	offers := g.stock.offers(a.shelf, a.profile, k)
	own := g.levelOf(cell, k, offers)
	if own == 0 {
		return stairs{int32(from), int32(from)}
	}
	for i := range own {
		g.steps = append(g.steps, step{})
		if i < len(offers) {
			g.steps[from+i].floor = offers[i].Utility
		}
	}
	offers = offers[:own-1]
	users := g.users[a.shelf]
	for i, user := range a.users {
		inRange := zeroed(&g.inRange, own+1) // by level, of any cell that has it
		for at, other := range users[user].Cells {
			l := g.levelOf(other, k, offers)
			inRange[l] += (1 - inRange[l]) * users[user].Q[at]
		}
		weight := a.weighted[i]
		for l := range own {
			weight *= 1 - inRange[l]
			g.steps[from+l].weight += weight
		}
	}
	return stairs{int32(from), int32(len(g.steps))}
}

// levelOf is 0 for a cell that holds k, else 1 + the place of its best offer,
// else 1 + len(offers).
func (g *userGains) levelOf(cell, k int32, offers []recommender.Offer) int {
	l := &g.levels[cell]
	if l.epoch != g.epoch {
		*l = level{epoch: g.epoch}
		if !g.stock.of(k).has(cell) {
			for l.offer = 1; l.offer <= len(offers) && !g.stock.of(offers[l.offer-1].Content).has(cell); {
				l.offer++
			}
		}
	}
	return l.offer
}

// valuedLift is the rise in the value of requests for k, user by user.
func (g *userGains) valuedLift(cell int32, a *audience, k int32, added recommender.Offer) float64 {
	offers, users := g.stock.offers(a.shelf, a.profile, k), g.users[a.shelf]
	sum := 0.0
	for _, i := range a.users {
		user := users[i]
		g.copies = g.copies[:0]
		g.gather(user, recommender.Offer{Content: k, Utility: g.maxUtility})
		own := len(g.copies)
		for _, offer := range offers {
			g.gather(user, offer)
		}
		before, at := g.ofUser(k, g.copies, user.Q), 0
		if added.Content != k {
			at, _ = slices.BinarySearchFunc(g.copies[own:], added, func(c held, o recommender.Offer) int { return bestFirst(c.Offer, o) })
			at += own
		}
		g.copies = slices.Insert(g.copies, at, held{added, int32(slices.Index(user.Cells, cell))})
		sum += user.Weight * rise(before, g.ofUser(k, g.copies, user.Q))
	}
	return sum
}

// gather adds the copies of one content in a user's cells.
func (g *userGains) gather(user View, offer recommender.Offer) {
	h := g.stock.of(offer.Content)
	if h.count == 0 {
		return
	}
	for at, cell := range user.Cells {
		if h.has(cell) {
			g.copies = append(g.copies, held{offer, int32(at)})
		}
	}
}
