package objective

import (
	"math/bits"

	"gonum.org/v1/gonum/floats"
)

// With at most N offers, a new substitute counts only if it beats the N-th best in
// reach, u_N, and then gains (u - u_N)·Π (1 - u) over the best N - 1. So these
// gains are areas under a utilityCDF too, with a step at each utility that can be the N-th best.

// limitedGain is the gain of the sets objective with limited offers.
func (g *setGains) limitedGain(cell int32, part int, n int32, open uint64, rough bool) float64 {
	b := g.block
	if open != g.own {
		part = unremembered // the steps hold for this content only
	}
	return g.cdf.gain(b.profile, b.memoPart(cell, part), n, 1, rough, func(k int32, steps []step) []step {
		open := open &^ g.reaching(k)
		var made [64]int32
		copy(g.missing[:], b.weights)
		for _, offer := range b.substitutes.ownOffers(b.profile, k, &g.sorted) {
			if open == 0 {
				break
			}
			last := 0.0
			for sets := open & g.reaching(offer.Content); sets != 0; sets &= sets - 1 {
				bit := bits.TrailingZeros64(sets) & 63
				if made[bit]++; int(made[bit]) < g.offers {
					g.missing[bit] *= 1 - offer.Utility
				} else {
					last, open = last+g.missing[bit], open&^(1<<bit)
				}
			}
			if last > 0 {
				steps = append(steps, step{offer.Utility, last})
			}
		}
		short := 0.0 // the sets with fewer than N offers
		for ; open != 0; open &= open - 1 {
			short += g.missing[bits.TrailingZeros64(open)&63]
		}
		if short > 0 {
			steps = append(steps, step{0, short})
		}
		return steps
	})
}

// appendLimitedSteps builds the utilityCDF of Eq. 12 with limited offers, following
// equation12Limited for each user.
func (g *userGains) appendLimitedSteps(steps []step, a *cellUsers, k int32) []step {
	c := &g.overlaps
	c.selectUsers(a)
	offers := a.group.substitutes.ownOffers(a.profile, k, &g.sorted)
	most := min(g.offers, len(offers)*len(c.cells)+1)
	refused := zeroed(&g.refused, most*len(a.users)) // so many for each user
	for user, weight := range a.weighted {
		refused[most*user] = weight
	}
	for _, column := range c.holdersOf(g.placed, k) {
		for _, e := range c.columns[column] {
			refused[most*int(e.user)] *= 1 - e.q
		}
	}
	for _, offer := range offers {
		last := 0.0
		for _, column := range c.holdersOf(g.placed, offer.Content) {
			for _, e := range c.columns[column] {
				last += offerOnce(refused[most*int(e.user):][:most], e.q, offer.Utility)
			}
		}
		if last > 0 {
			steps = append(steps, step{offer.Utility, last})
		}
	}
	return append(steps, step{0, floats.Sum(refused)})
}

// offerOnce takes one more copy, in reach with probability q. refused[c] is the
// chance that exactly c offers were made, and in vain. It returns the chance that
// this copy is the last offer allowed.
func offerOnce(refused []float64, q, utility float64) (last float64) {
	top := len(refused) - 1
	last = refused[top] * q
	for made := top; made > 0; made-- {
		refused[made] = refused[made]*(1-q) + refused[made-1]*q*(1-utility)
	}
	refused[0] *= 1 - q
	return last
}
