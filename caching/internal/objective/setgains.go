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
	*setPlacement
	memo  *memo[float64]
	terms gainTerms[int32]
	cdf   utilityCDF

	block   *setBlock     // the one being asked about
	own     uint64        // its sets that have the cell being asked about
	reach   *reachCache   // of that block; nil in a dense field
	reaches [4]reachCache // for a cell's first blocks; the last serves all further ones

	lastSets   uint64 // the latest choice of sets weighed
	lastWeight float64
	missing    [64]float64
	lately     [256]struct {
		key    missKey
		missed float64
	}
	inReach []recommender.Offer
}

// A setPlacement is the part of setGains that its readers share.
type setPlacement struct {
	placed *placementIndex
	blocks [][]cellBlock // by cell
	slots  [][]int32     // by cell, the index's slots of what it holds; in a sparse field

	// In a dense field: all blocks, and by slot and block the sets that reach a content.
	shared  []*setBlock
	reached [][]uint64
}

func newSetGains(m *Model) *setGains {
	p := &setPlacement{placed: newPlacementIndex(m, m.affordsOwnOffers())}
	if m.dense {
		p.shared, p.blocks = newSharedBlocks(m, p.placed)
		p.reached = [][]uint64{nil}
	} else {
		p.blocks, p.slots = newOwnBlocks(m, p.placed), make([][]int32, m.cells)
	}
	return newSetReader(m, p)
}

func (g *setGains) newReader() gainReader { return newSetReader(g.Model, g.setPlacement) }

func newSetReader(m *Model, p *setPlacement) *setGains {
	g := &setGains{formulas: formulas{Model: m}, setPlacement: p, memo: newMemo[float64](m, longest(p.blocks), maxMemoSums)}
	g.cdf.memo, g.terms = newMemo[stepRange](m, longest(p.blocks), maxMemoSteps), newGainTerms(m, g.classOf)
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
	g.forget(placedCopy{cell, content}, !g.placed.of(content).listed)
	g.placed.add(cell, content)
	slot := g.placed.slot[content]
	if !g.dense {
		g.slots[cell] = append(g.slots[cell], slot)
		return
	}
	if int(slot) == len(g.reached) {
		g.reached = append(g.reached, make([]uint64, len(g.shared)))
	}
	for _, b := range g.blocks[cell] {
		g.reached[slot][b.number] |= b.own
	}
}

func (g *setGains) Remove(cell, content int32) {
	g.forget(placedCopy{cell, content}, false)
	g.placed.remove(cell, content)
	slot := g.placed.slot[content]
	if !g.dense {
		at := slices.Index(g.slots[cell], slot)
		g.slots[cell] = slices.Delete(g.slots[cell], at, at+1)
		return
	}
	for _, b := range g.blocks[cell] {
		g.reached[slot][b.number] = b.reaching(&g.placed.holders[slot])
	}
}

func (g *setGains) forget(c placedCopy, first bool) {
	if first {
		g.terms.forgetSharingRequests(c.content)
	}
	g.block = nil
	for i := range g.reaches {
		g.reaches[i].block = nil
	}
	g.memo.forget(c)
	g.cdf.memo.forget(c)
}

func (g *setGains) Gain(cell, n int32) float64 { return g.gain(cell, n, false) }

// roughGain bounds an unseen content by its heaviest term. Most such contents stand
// in for one popular request, which is served already.
func (g *setGains) roughGain(cell, n int32, unseen bool) (float64, bool) {
	if g.hasChords(n) || unseen && g.isProduct() && g.terms.slot[0] != nil {
		return g.gain(cell, n, true), true
	}
	return 0, false
}

func (g *setGains) gain(cell, n int32, rough bool) float64 {
	gain := 0.0
	for part := range g.blocks[cell] {
		g.selectBlock(cell, part)
		// Only the sets that do not reach n yet can gain.
		switch open := g.own &^ g.reaching(n); {
		case open == 0:
		case g.isProduct():
			gain += g.acceptedGain(cell, part, n, open, rough)
		case g.rule == bestDelivered:
			gain += g.deliveredGain(cell, part, n, rough)
		case g.rule == firstAccepted:
			gain += g.limitedGain(cell, part, n, open, rough)
		default:
			gain += g.valuedGain(n, open)
		}
	}
	return gain
}

func (g *setGains) selectBlock(cell int32, part int) {
	b := g.blocks[cell][part]
	if g.own = b.own; b.setBlock == g.block {
		return
	}
	g.block, g.lastSets, g.lastWeight = b.setBlock, 0, 0
	if !g.dense {
		g.reach = &g.reaches[min(part, len(g.reaches)-1)]
		g.reach.selectBlock(b.setBlock, len(g.placed.holders))
	}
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
	if r == nil {
		return g.reached[slot][g.block.number]
	}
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

// acceptedGain is Σ_k p_k u_kn Σ_G w(G)·P(k misses in G), over the open sets. If
// rough is set, all terms but the heaviest count as if they always missed.
func (g *setGains) acceptedGain(cell int32, part int, n int32, open uint64, rough bool) float64 {
	profile, gain := g.block.profile, 0.0
	if terms := g.terms.of(g.block.pool, n); terms != nil {
		for i, term := range terms {
			if term.class == servedByNoOther || rough && i > 0 {
				gain += term.weight * g.weight(open)
			} else {
				gain += term.weight * g.missedLately(cell, part, term.class, open)
			}
		}
		return gain
	}
	if open != g.own {
		part = unremembered // the figures hold for this content only
	}
	return productGain(g.memo, g.block.memoPart(cell, part), profile, n, func(k int32) float64 { return g.missed(k, open) })
}

// missedLately is missed, remembered until the placement changes. The contents that
// stand in for a popular request have like gains, and so are asked about together.
func (g *setGains) missedLately(cell int32, part int, k int32, open uint64) float64 {
	key, entry := missKey{cell, k, part, g.memo.changes + 1, open}, &g.lately[(uint(k)+37*uint(part))%uint(len(g.lately))]
	if entry.key != key {
		entry.key, entry.missed = key, g.missed(k, open)
	}
	return entry.missed
}

type missKey struct {
	cell, request int32
	part, changes int // changes counts from 1, so that an unused entry matches nothing
	open          uint64
}

// missed is Σ_G w(G) Π_{n in R(G)} (1 - u_kn) over the open sets.
func (g *setGains) missed(k int32, open uint64) float64 {
	b := g.block
	open &^= g.reaching(k)
	if b.substitutes.offers == nil {
		return g.weight(open)
	}
	everywhere := 1.0 // the product over the offers that all open sets reach
	var unsure uint64 // sets with other offers that may be refused; missing has their terms
	for _, offer := range b.substitutes.offers[k] {
		if open == 0 {
			return 0
		}
		sets := open & g.reaching(offer.Content)
		if sets == 0 {
			continue
		}
		refusal := 1 - offer.Utility
		if b.substitutes.owner == nil {
			refusal = 1 - b.profile.Utility(k, offer.Content, offer.Utility)
		}
		if refusal <= 0 {
			open &^= sets
			continue
		}
		if sets == open {
			everywhere *= refusal
			continue
		}
		if unsure == 0 {
			copy(g.missing[:], b.weights)
		}
		for unsure |= sets; sets != 0; sets &= sets - 1 {
			g.missing[bits.TrailingZeros64(sets)&63] *= refusal
		}
	}
	sum := g.weight(open &^ unsure)
	for unsure &= open; unsure != 0; unsure &= unsure - 1 {
		sum += g.missing[bits.TrailingZeros64(unsure)&63]
	}
	return everywhere * sum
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
func (g *setGains) deliveredGain(cell int32, part int, n int32, rough bool) float64 {
	b := g.block
	return g.cdf.gain(b.profile, b.memoPart(cell, part), n, g.maxUtility, rough, func(k int32, steps []step) []step {
		open := g.own &^ g.reaching(k)
		for _, offer := range b.substitutes.ownOffers(b.profile, k, &g.sorted) {
			if open == 0 {
				return steps
			}
			if sets := open & g.reaching(offer.Content); sets != 0 {
				steps, open = append(steps, step{offer.Utility, b.weight(sets)}), open&^sets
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
	listed := g.block.substitutes.ownOffers(g.block.profile, k, &g.sorted)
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
