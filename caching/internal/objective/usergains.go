package objective

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/softhit-sim/softhit/recommender"
)

// userGains gives the gains of the independent objective where it is no plain
// product: Eq. 17, Eq. 19, and Eq. 12 with limited offers. It works them out
// from the placement, and keeps nothing for a user.
type userGains struct {
	formulas
	placed *placementIndex
	byCell [][]cellUsers

	cdf      utilityCDF
	overlaps overlapColumns
	weights  []float64 // by user of the cell
	copies   []heldCopy
}

func newUserGains(m *Model) *userGains {
	g := &userGains{formulas: formulas{Model: m}, placed: newPlacementIndex(m, m.affordsOwnOffers())}
	g.byCell, _ = newCellUsers(m, g.placed)
	return g.newReader().(*userGains)
}

func (g *userGains) newReader() gainReader {
	r := &userGains{formulas: formulas{Model: g.Model}, placed: g.placed, byCell: g.byCell}
	r.cdf.memo, r.overlaps.columnOf = newMemo[stepRange](g.Model, longest(g.byCell), maxMemoSteps), make([]int32, g.cells)
	return r
}

func (g *userGains) Add(cell, content int32) {
	g.placed.add(cell, content)
	g.forget(placedCopy{cell, content}, false)
}

func (g *userGains) Remove(cell, content int32) {
	g.placed.remove(cell, content)
	g.forget(placedCopy{cell, content}, false)
}

func (g *userGains) forget(c placedCopy, _ bool) {
	g.cdf.memo.forget(c)
	g.overlaps.epoch++
}

func (g *userGains) Gain(cell, n int32) float64 { return g.gain(cell, n, false) }

func (g *userGains) roughGain(cell, n int32, _ bool) (float64, bool) {
	if g.hasChords(n) {
		return g.gain(cell, n, true), true
	}
	return 0, false
}

func (g *userGains) gain(cell, n int32, rough bool) float64 {
	gain := 0.0
	for part := range g.byCell[cell] {
		a := &g.byCell[cell][part]
		if g.rule == bestExpected {
			gain += g.valuedGain(cell, a, n)
			continue
		}
		gain += g.cdf.gain(a.profile, a.memoPart(part), n, g.maxUtility, rough, func(k int32, steps []step) []step {
			if g.rule == firstAccepted {
				return g.appendLimitedSteps(steps, a, k)
			}
			return g.appendSteps(steps, a, k)
		})
	}
	return gain
}

// appendSteps builds the utilityCDF of Eq. 17, down the offers for k as far as the
// cell's own best.
func (g *userGains) appendSteps(steps []step, a *cellUsers, k int32) []step {
	if g.placed.of(k).has(a.cell) {
		return steps
	}
	c := &g.overlaps
	c.selectUsers(a)
	g.weights = append(g.weights[:0], a.weighted...) // of those with nothing better in range
	weights, counted := g.weights, zeroed(&g.counted, len(c.cells))
	serve := func(content int32) (served float64) {
		for _, column := range c.holdersOf(g.placed, content) {
			if !counted[column] {
				counted[column] = true
				for _, e := range c.columns[column] {
					served += weights[e.user] * e.q
					weights[e.user] *= 1 - e.q
				}
			}
		}
		return served
	}
	serve(k)
	for _, offer := range a.group.substitutes.ownOffers(a.profile, k, &g.sorted) {
		if g.placed.of(offer.Content).has(a.cell) {
			return append(steps, step{offer.Utility, floats.Sum(weights)})
		}
		if served := serve(offer.Content); served > 0 {
			steps = append(steps, step{offer.Utility, served})
		}
	}
	return append(steps, step{0, floats.Sum(weights)})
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
	offers, users := a.group.substitutes.ownOffers(a.profile, k, &g.sorted), a.group.users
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
