package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// A proposer draws changes that are likely to improve a placement.
type proposer struct {
	random      *rand.Rand
	held        [][]int32 // the placement
	cells       []int32   // those that matter; none is ever empty between steps
	overlaps    [][][]int32
	relations   *recommender.Relations
	byFirstGain []int32 // all contents, by falling first gain
}

func newProposer(g *greedy, src rand.Source) *proposer {
	p := &proposer{
		random:      rand.New(src),
		held:        make([][]int32, len(g.byCell)),
		overlaps:    g.model.Overlaps(),
		relations:   g.model.Relations(),
		byFirstGain: slices.Clone(g.space.Ranking),
	}
	slices.SortStableFunc(p.byFirstGain, func(a, b int32) int {
		return cmp.Compare(g.byContent[b]/g.space.Size(b), g.byContent[a]/g.space.Size(a))
	})
	return p
}

func (p *proposer) pick(from []int32) int32 { return from[p.random.IntN(len(from))] }

// heldBy draws one of a cell's contents.
func (p *proposer) heldBy(cell int32) int32 { return p.pick(p.held[cell]) }

// neighbour draws a cell that is seen together with this one; it may be itself.
func (p *proposer) neighbour(cell int32) int32 {
	return p.pick(p.overlaps[cell][p.random.IntN(len(p.overlaps[cell]))])
}

// candidate draws a content that might do better in a cell than old: one that some
// cell holds, one that serves the same requests, or one with a high first gain.
func (p *proposer) candidate(old int32) int32 {
	const heldShare, sameRequestShare = 0.5, 0.1
	switch kind := p.random.Float64(); {
	case kind < heldShare:
		if contents := p.held[p.pick(p.cells)]; len(contents) > 0 {
			return p.pick(contents)
		}
	case kind < heldShare+sameRequestShare:
		if requests := p.relations.StandsInFor(old).Contents; len(requests) > 0 {
			k := p.pick(requests)
			if other := p.pick(p.relations.Substitutes(k).Contents); other != old {
				return other
			}
			return k
		}
	}
	// Ranks up to about a cell's number of contents are equally likely, and later ones fall as 1/rank.
	load := float64(2*len(p.held[p.cells[0]]) + 8)
	rank := load * math.Expm1(p.random.Float64()*math.Log1p(float64(len(p.byFirstGain))/load))
	return p.byFirstGain[min(int(rank), len(p.byFirstGain)-1)]
}
