package objective

import (
	"math/bits"
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// setGains gives the gains of the sets objective. It keeps nothing for a set:
// what a set can reach is worked out from the placement, 64 sets at a time.
type setGains struct {
	formulas
	product bool // a request's value is 1 - Π (1 - u)
	placed  *placementIndex
	blocks  [][]setBlock // by cell
	memo    *memo[float64]
	terms   gainTerms[int32]
	cdf     utilityCDF

	block   *setBlock     // the one being asked about
	reach   *reachCache   // of that block
	reaches [4]reachCache // for a cell's first blocks; the last serves all further ones
	slots   [][]int32     // by cell, the index's slots of what it holds

	lastSets   uint64 // the latest choice of sets weighed
	lastWeight float64
	missing    [64]float64
	inReach    []recommender.Offer
}

func newSetGains(m *Model, product bool) *setGains {
	s := newPlacementIndex(m)
	g := &setGains{formulas: formulas{Model: m}, product: product, placed: s, blocks: newSetBlocks(m, s), memo: newMemo[float64](s)}
	g.cdf.memo, g.slots = newMemo[stepRange](s), make([][]int32, m.cells)
	g.terms = newGainTerms(m, g.classOf)
	return g
}

const servedByNoOther = -1

// classOf is k, or servedByNoOther if no content held but n serves it.
func (g *setGains) classOf(pool int, k, n int32) int32 {
	if k != n && g.placed.of(k).listed {
		return k
	}
	if offers := g.placed.substitutesOf[pool].offers[k]; len(offers) > 1 || len(offers) == 1 && offers[0].Content != n {
		return k
	}
	return servedByNoOther
}

func (g *setGains) Add(cell, content int32) {
	if !g.placed.of(content).listed {
		g.terms.forgetSharingRequests(content)
	}
	g.placed.add(cell, content)
	g.slots[cell] = append(g.slots[cell], g.placed.slot[content])
	g.forget(content)
}

func (g *setGains) Remove(cell, content int32) {
	g.placed.remove(cell, content)
	at := slices.Index(g.slots[cell], g.placed.slot[content])
	g.slots[cell] = slices.Delete(g.slots[cell], at, at+1)
	g.forget(content)
}

// forget drops what a copy's coming or going has outdated.
func (g *setGains) forget(content int32) {
	g.block = nil
	for i := range g.reaches {
		g.reaches[i].block = nil
	}
	g.memo.forget(content)
	g.cdf.memo.forget(content)
}

func (g *setGains) Gain(cell, n int32) float64 {
	gain := 0.0
	for part := range g.blocks[cell] {
		if b := &g.blocks[cell][part]; b != g.block {
			g.block, g.lastSets, g.lastWeight = b, 0, 0
			g.reach = &g.reaches[min(part, len(g.reaches)-1)]
			g.reach.selectBlock(b, len(g.placed.holders))
		}
		// Only the sets that do not reach n yet can gain.
		switch open := g.block.all &^ g.reaching(n); {
		case open == 0:
		case g.product:
			gain += g.acceptedGain(cell, part, n, open)
		case g.rule == bestDelivered:
			gain += g.deliveredGain(cell, part, n)
		case g.rule == firstAccepted:
			gain += g.limitedGain(cell, part, n, open)
		default:
			gain += g.valuedGain(n, open)
		}
	}
	return gain
}

// reaching finds the sets of the block in which a content is within reach.
func (g *setGains) reaching(content int32) uint64 {
	slot := g.placed.slot[content]
	if slot == 0 {
		return 0
	}
	return g.reachingSlot(slot)
}

func (g *setGains) reachingSlot(slot int32) uint64 {
	r := g.reach
	if entry := r.entries[slot]; entry.epoch == r.epoch {
		return entry.sets
	} else if r.complete {
		return 0
	}
	return r.find(slot, g.placed, g.slots)
}

func (g *setGains) weight(sets uint64) float64 {
	if sets != g.lastSets {
		g.lastSets, g.lastWeight = sets, g.block.weight(sets)
	}
	return g.lastWeight
}

// acceptedGain is Σ_k p_k u_kn Σ_G w(G)·P(k misses in G), over the open sets.
func (g *setGains) acceptedGain(cell int32, part int, n int32, open uint64) float64 {
	profile, gain := g.block.profile, 0.0
	if terms := g.terms.of(g.block.pool, n); terms != nil {
		for _, term := range terms {
			if term.class == servedByNoOther {
				gain += term.weight * g.weight(open)
			} else {
				gain += term.weight * g.missed(term.class, open)
			}
		}
		return gain
	}
	if open != g.block.all {
		part = unremembered // the figures hold for this content only
	}
	table := g.memo.table(cell, part, len(profile.Relations.StandsInFor(n).Contents))
	return productGain(table, profile, n, func(k int32) float64 { return g.missed(k, open) })
}

// missed is Σ_G w(G) Π_{n in R(G)} (1 - u_kn) over the open sets.
func (g *setGains) missed(k int32, open uint64) float64 {
	b := g.block
	open &^= g.reaching(k)
	if b.substitutes.offers == nil {
		return g.weight(open)
	}
	var unsure uint64 // sets with offers that may be refused; missing has their terms
	for _, offer := range b.substitutes.offers[k] {
		if open == 0 {
			return 0
		}
		sets := open & g.reaching(offer.Content)
		if sets == 0 {
			continue
		}
		refusal := 1 - b.profile.Utility(k, offer.Content, offer.Utility)
		if refusal <= 0 {
			open &^= sets
			continue
		}
		for again := sets & unsure; again != 0; again &= again - 1 {
			g.missing[bits.TrailingZeros64(again)&63] *= refusal
		}
		for first := sets &^ unsure; first != 0; first &= first - 1 {
			bit := bits.TrailingZeros64(first) & 63
			g.missing[bit] = b.weights[bit] * refusal
		}
		unsure |= sets
	}
	sum := g.weight(open &^ unsure)
	for unsure &= open; unsure != 0; unsure &= unsure - 1 {
		sum += g.missing[bits.TrailingZeros64(unsure)&63]
	}
	return sum
}

// valuedGain is the gain under any other rule, request by request.
func (g *setGains) valuedGain(n int32, open uint64) float64 {
	profile := g.block.profile
	gain := profile.Popularity[n] * g.requestGain(n, recommender.Offer{Content: n, Utility: g.maxUtility}, open)
	row := profile.Relations.StandsInFor(n)
	for i, k := range row.Contents {
		if sets := open &^ g.reaching(k); sets != 0 {
			offer := recommender.Offer{Content: n, Utility: profile.Utility(k, n, row.Utilities[i])}
			gain += profile.Popularity[k] * g.requestGain(k, offer, sets)
		}
	}
	return gain
}

// deliveredGain is Σ_k p_k Σ_G w(G)·(u_kn - the best utility in G)⁺ / U_max. In
// sets that reach n already, n itself makes that 0.
func (g *setGains) deliveredGain(cell int32, part int, n int32) float64 {
	b := g.block
	return g.cdf.gain(b.profile, cell, part, n, g.maxUtility, func(k int32, steps []step) []step {
		open := b.all &^ g.reaching(k)
		for _, offer := range g.placed.offers(b.substitutes, b.profile, k) {
			if open == 0 {
				return steps
			}
			if sets := open & g.reaching(offer.Content); sets != 0 {
				steps, open = append(steps, step{offer.Utility, b.weight(open)}), open&^sets
			}
		}
		if open == 0 {
			return steps
		}
		return append(steps, step{0, g.weight(open)})
	})
}

// requestGain is Σ_G w(G)·(the rise in the value of a request for k) over the
// open sets. Sets that reach the same substitutes are valued together.
func (g *setGains) requestGain(k int32, added recommender.Offer, open uint64) float64 {
	listed := g.placed.offers(g.block.substitutes, g.block.profile, k)
	sum := 0.0
	for open != 0 {
		first, alike := open&-open, open
		g.inReach = g.inReach[:0]
		for _, offer := range listed {
			if sets := g.reaching(offer.Content); sets&first != 0 {
				g.inReach, alike = append(g.inReach, offer), alike&sets
			} else {
				alike &^= sets
			}
		}
		before, after := g.ofSet(k, g.inReach), 1.0
		if added.Content != k {
			at, _ := slices.BinarySearchFunc(g.inReach, added, bestFirst)
			g.inReach = slices.Insert(g.inReach, at, added)
			after = g.ofSet(k, g.inReach)
		}
		sum += g.weight(alike) * rise(before, after)
		open &^= alike
	}
	return sum
}
