package objective

import (
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// userGains gives the gains of the independent objective where it is no plain
// product: Eq. 17, Eq. 19, and Eq. 12 with limited offers. It works them out
// from the placement, and keeps nothing for a user.
type userGains struct {
	formulas
	placed *placementIndex
	byCell [][]cellUsers // by cell
	users  map[*substituteIndex][]View
	copies []heldCopy

	cdf     utilityCDF
	epoch   int // rises with each request
	levels  []level
	inRange []float64
}

// A level remembers a cell's best offer for the current request.
type level struct{ epoch, offer int }

func newUserGains(m *Model) *userGains {
	g := &userGains{formulas: formulas{Model: m}, placed: newPlacementIndex(m), levels: make([]level, m.cells)}
	g.cdf.memo = newMemo[stepRange](g.placed)
	g.byCell, g.users = newCellUsers(m, g.placed)
	return g
}

func (g *userGains) Add(cell, content int32) {
	g.placed.add(cell, content)
	g.cdf.memo.forget(content)
}

func (g *userGains) Remove(cell, content int32) {
	g.placed.remove(cell, content)
	g.cdf.memo.forget(content)
}

func (g *userGains) Gain(cell, n int32) float64 {
	gain := 0.0
	for part := range g.byCell[cell] {
		a := &g.byCell[cell][part]
		if g.rule == bestExpected {
			gain += g.valuedGain(cell, a, n)
			continue
		}
		gain += g.cdf.gain(a.profile, cell, part, n, g.maxUtility, func(k int32, steps []step) []step {
			if g.rule == firstAccepted {
				return g.appendLimitedSteps(steps, a, k)
			}
			return g.appendSteps(steps, cell, a, k)
		})
	}
	return gain
}

// appendSteps builds the utilityCDF of Eq. 17, down the offers for k as far as the
// cell's own best.
func (g *userGains) appendSteps(steps []step, cell int32, a *cellUsers, k int32) []step {
	from := len(steps)
	g.epoch++
	offers := g.placed.offers(a.substitutes, a.profile, k)
	own := g.levelOf(cell, k, offers)
	if own == 0 {
		return steps
	}
	for i := range own {
		steps = append(steps, step{})
		if i < len(offers) {
			steps[from+i].floor = offers[i].Utility
		}
	}
	offers = offers[:own-1]
	users := g.users[a.substitutes]
	for i, user := range a.users {
		inRange := zeroed(&g.inRange, own+1) // by level, of any cell that has it
		for at, other := range users[user].Cells {
			l := g.levels[other]
			if l.epoch != g.epoch {
				l.offer = g.levelOf(other, k, offers)
			}
			inRange[l.offer] += (1 - inRange[l.offer]) * users[user].Q[at]
		}
		weight := a.weighted[i]
		for l := range own {
			weight *= 1 - inRange[l]
			steps[from+l].weight += weight
		}
	}
	return steps
}

// levelOf is 0 for a cell that holds k, else 1 + the place of its best offer,
// else 1 + len(offers).
func (g *userGains) levelOf(cell, k int32, offers []recommender.Offer) int {
	l := 0
	if !g.placed.of(k).has(cell) {
		for l = 1; l <= len(offers) && !g.placed.of(offers[l-1].Content).has(cell); {
			l++
		}
	}
	g.levels[cell] = level{g.epoch, l}
	return l
}

// valuedGain is the gain in Eq. 19, request by request.
func (g *userGains) valuedGain(cell int32, a *cellUsers, n int32) float64 {
	gain := a.profile.Popularity[n] * g.requestGain(cell, a, n, recommender.Offer{Content: n, Utility: g.maxUtility})
	row := a.profile.Relations.StandsInFor(n)
	for i, k := range row.Contents {
		gain += a.profile.Popularity[k] * g.requestGain(cell, a, k, recommender.Offer{Content: n, Utility: row.Utilities[i]})
	}
	return gain
}

// requestGain is the rise in the value of requests for k, user by user.
func (g *userGains) requestGain(cell int32, a *cellUsers, k int32, added recommender.Offer) float64 {
	offers, users := g.placed.offers(a.substitutes, a.profile, k), g.users[a.substitutes]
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
			at, _ = slices.BinarySearchFunc(g.copies[own:], added, func(c heldCopy, o recommender.Offer) int { return bestFirst(c.Offer, o) })
			at += own
		}
		g.copies = slices.Insert(g.copies, at, heldCopy{added, int32(slices.Index(user.Cells, cell))})
		sum += user.Weight * rise(before, g.ofUser(k, g.copies, user.Q))
	}
	return sum
}

// gather adds the copies of one content in a user's cells.
func (g *userGains) gather(user View, offer recommender.Offer) {
	h := g.placed.of(offer.Content)
	if h.count == 0 {
		return
	}
	for at, cell := range user.Cells {
		if h.has(cell) {
			g.copies = append(g.copies, heldCopy{offer, int32(at)})
		}
	}
}
