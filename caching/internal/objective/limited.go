package objective

import "math/bits"

// With at most N offers, a new substitute counts only if it beats the N-th best in
// reach, u_N, and then gains (u - u_N)·Π (1 - u) over the best N - 1. So these
// gains are areas under a utilityCDF too, with a step at each utility that can be the N-th best.

// limitedGain is the gain of the sets objective with limited offers.
func (g *setGains) limitedGain(cell int32, part int, n int32, open uint64) float64 {
	b := g.block
	if open != b.all {
		part = unremembered // the steps hold for this content only
	}
	return g.cdf.gain(b.profile, cell, part, n, 1, func(k int32, steps []step) []step {
		from, open := len(steps), open&^g.reaching(k)
		var made [64]int32
		copy(g.missing[:], b.weights)
		for _, offer := range g.placed.offers(b.substitutes, b.profile, k) {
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
		accumulate(steps[from:])
		return steps
	})
}

// appendLimitedSteps builds the utilityCDF of Eq. 12 with limited offers, following
// equation12Limited for each user.
func (g *userGains) appendLimitedSteps(steps []step, a *cellUsers, k int32) []step {
	from, offers, users := len(steps), g.placed.offers(a.substitutes, a.profile, k), g.users[a.substitutes]
	for _, offer := range offers {
		steps = append(steps, step{floor: offer.Utility})
	}
	steps = append(steps, step{})
	for i, user := range a.users {
		cells, q := users[user].Cells, users[user].Q
		refused := zeroed(&g.refused, min(g.offers, len(offers)*len(cells)+1))
		refused[0] = a.weighted[i]
		for at, cell := range cells {
			if g.placed.of(k).has(cell) {
				refused[0] *= 1 - q[at]
			}
		}
		for level, offer := range offers {
			holders := g.placed.of(offer.Content)
			for at, cell := range cells {
				if holders.has(cell) {
					steps[from+level].weight += offerOnce(refused, q[at], offer.Utility)
				}
			}
		}
		for _, weight := range refused {
			steps[len(steps)-1].weight += weight
		}
	}
	accumulate(steps[from:])
	return steps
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

// accumulate turns the weight that starts at each floor into the weight that holds there.
func accumulate(steps []step) {
	for i := len(steps) - 2; i >= 0; i-- {
		steps[i].weight += steps[i+1].weight
	}
}
