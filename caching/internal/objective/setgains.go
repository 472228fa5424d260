package objective

import (
	"math/bits"
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// setGains gives the gains of the sets objective. It keeps nothing for a set:
// what a set can reach is worked out from the stock, 64 sets at a time.
type setGains struct {
	formulas
	product bool // a request's value is 1 - Π (1 - u)
	stock   *stock
	patches [][]patch // by cell
	memo    *memo[float64]
	digests digests[int32]
	stairs  stairs

	patch   *patch    // the one being asked about
	reach   *reach    // of that patch
	reaches [4]reach  // for a cell's first patches; the last serves all further ones
	slots   [][]int32 // by cell, the stock's slots of what it holds

	lastSets   uint64 // the latest choice of sets weighed
	lastWeight float64
	missing    [64]float64
	inReach    []recommender.Offer
}

func newSetGains(m *Model, product bool) *setGains {
	s := newStock(m)
	g := &setGains{formulas: formulas{Model: m}, product: product, stock: s, patches: newPatches(m, s), memo: newMemo[float64](s)}
	g.stairs.memo, g.slots = newMemo[flight](s), make([][]int32, m.cells)
	g.digests = newDigests(m, g.classOf)
	return g
}

const uncontested = -1

// classOf is k, or uncontested if no content held but n serves it.
func (g *setGains) classOf(pool int, k, n int32) int32 {
	if k != n && g.stock.of(k).listed {
		return k
	}
	if offers := g.stock.shelfOf[pool].offers[k]; len(offers) > 1 || len(offers) == 1 && offers[0].Content != n {
		return k
	}
	return uncontested
}

func (g *setGains) Add(cell, content int32) {
	if !g.stock.of(content).listed {
		g.digests.forgetRivalsOf(content)
	}
	g.stock.add(cell, content)
	g.slots[cell] = append(g.slots[cell], g.stock.slot[content])
	g.forget(content)
}

func (g *setGains) Remove(cell, content int32) {
	g.stock.remove(cell, content)
	at := slices.Index(g.slots[cell], g.stock.slot[content])
	g.slots[cell] = slices.Delete(g.slots[cell], at, at+1)
	g.forget(content)
}

// forget drops what a copy's coming or going has outdated.
func (g *setGains) forget(content int32) {
	g.patch = nil
	for i := range g.reaches {
		g.reaches[i].patch = nil
	}
	g.memo.forget(content)
	g.stairs.memo.forget(content)
}

func (g *setGains) Gain(cell, n int32) float64 {
	gain := 0.0
	for part := range g.patches[cell] {
		if p := &g.patches[cell][part]; p != g.patch {
			g.patch, g.lastSets, g.lastWeight = p, 0, 0
			g.reach = &g.reaches[min(part, len(g.reaches)-1)]
			g.reach.turnTo(p, len(g.stock.holders))
		}
		// Only the sets that do not reach n yet can gain.
		switch open := g.patch.all &^ g.reaching(n); {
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

// reaching finds the sets of the patch in which a content is within reach.
func (g *setGains) reaching(content int32) uint64 {
	slot := g.stock.slot[content]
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
	return r.find(slot, g.stock, g.slots)
}

func (g *setGains) weight(sets uint64) float64 {
	if sets != g.lastSets {
		g.lastSets, g.lastWeight = sets, g.patch.weight(sets)
	}
	return g.lastWeight
}

// acceptedGain is Σ_k p_k u_kn Σ_G w(G)·P(k misses in G), over the open sets.
func (g *setGains) acceptedGain(cell int32, part int, n int32, open uint64) float64 {
	profile, gain := g.patch.profile, 0.0
	if terms := g.digests.of(g.patch.pool, n); terms != nil {
		for _, term := range terms {
			if term.class == uncontested {
				gain += term.weight * g.weight(open)
			} else {
				gain += term.weight * g.missed(term.class, open)
			}
		}
		return gain
	}
	if open != g.patch.all {
		part = unremembered // the figures hold for this content only
	}
	page := g.memo.page(cell, part, len(profile.Relations.StandsInFor(n).Contents))
	return productGain(page, profile, n, func(k int32) float64 { return g.missed(k, open) })
}

// missed is Σ_G w(G) Π_{n in R(G)} (1 - u_kn) over the open sets.
func (g *setGains) missed(k int32, open uint64) float64 {
	p := g.patch
	open &^= g.reaching(k)
	if p.shelf.offers == nil {
		return g.weight(open)
	}
	var unsure uint64 // sets with offers that may be refused; missing has their terms
	for _, offer := range p.shelf.offers[k] {
		if open == 0 {
			return 0
		}
		sets := open & g.reaching(offer.Content)
		if sets == 0 {
			continue
		}
		refusal := 1 - p.profile.Utility(k, offer.Content, offer.Utility)
		if refusal <= 0 {
			open &^= sets
			continue
		}
		for again := sets & unsure; again != 0; again &= again - 1 {
			g.missing[bits.TrailingZeros64(again)&63] *= refusal
		}
		for first := sets &^ unsure; first != 0; first &= first - 1 {
			bit := bits.TrailingZeros64(first) & 63
			g.missing[bit] = p.weights[bit] * refusal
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
	profile := g.patch.profile
	gain := profile.Popularity[n] * g.valuedLift(n, recommender.Offer{Content: n, Utility: g.maxUtility}, open)
	row := profile.Relations.StandsInFor(n)
	for i, k := range row.Contents {
		if sets := open &^ g.reaching(k); sets != 0 {
			offer := recommender.Offer{Content: n, Utility: profile.Utility(k, n, row.Utilities[i])}
			gain += profile.Popularity[k] * g.valuedLift(k, offer, sets)
		}
	}
	return gain
}

// deliveredGain is Σ_k p_k Σ_G w(G)·(u_kn - the best utility in G)⁺ / U_max. In
// sets that reach n already, n itself makes that 0.
func (g *setGains) deliveredGain(cell int32, part int, n int32) float64 {
	p := g.patch
	return g.stairs.gain(p.profile, cell, part, n, g.maxUtility, func(k int32, steps []step) []step {
		open := p.all &^ g.reaching(k)
		for _, offer := range g.stock.offers(p.shelf, p.profile, k) {
			if open == 0 {
				return steps
			}
			if sets := open & g.reaching(offer.Content); sets != 0 {
				steps, open = append(steps, step{offer.Utility, p.weight(open)}), open&^sets
			}
		}
		if open == 0 {
			return steps
		}
		return append(steps, step{0, g.weight(open)})
	})
}

// valuedLift is Σ_G w(G)·(the rise in the value of a request for k) over the
// open sets. Sets that reach the same substitutes are valued together.
func (g *setGains) valuedLift(k int32, added recommender.Offer, open uint64) float64 {
	stocked := g.stock.offers(g.patch.shelf, g.patch.profile, k)
	sum := 0.0
	for open != 0 {
		first, alike := open&-open, open
		g.inReach = g.inReach[:0]
		for _, offer := range stocked {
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
