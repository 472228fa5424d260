package objective

import (
	"context"
	"math"
	"slices"
)

// A field is dense if its cells lie in more than denseSets sets of a pool each,
// on average over all pairs of a set and one of its cells. Tests lower it.
var denseSets = 256

func (m *Model) isDense() bool {
	if m.independent {
		return false
	}
	sets, entries, squares := make([]int, m.cells), 0, 0
	for _, pool := range m.pools {
		for _, view := range pool.Views {
			for _, cell := range view.Cells {
				squares += 2*sets[cell] + 1
				sets[cell]++
			}
			entries += len(view.Cells)
		}
		if len(pool.Views) >= m.cells {
			clear(sets)
			continue
		}
		for _, view := range pool.Views {
			for _, cell := range view.Cells {
				sets[cell] = 0
			}
		}
	}
	return squares > denseSets*entries
}

// Greedy's cost in a dense field without setSums follows the pairs of a set and
// one of its cells. A sample has sampleEntries of them, or sampleSets sets if
// that is more. Tests lower both.
var sampleEntries, sampleSets = 2 << 20, 20_000

// Sample is the model for greedy to plan on: m itself, unless that would be slow.
// Then it is a systematic sample along the field, in which a set keeps its weight
// if that is above the stride, and else stands for a whole stride.
func (m *Model) Sample() *Model {
	sets, entries, total := m.views(), 0, 0.0
	for _, pool := range m.pools {
		entries += entriesOf(pool.Views)
		for _, view := range pool.Views {
			total += view.Weight
		}
	}
	size := max(float64(sampleSets), float64(sampleEntries)*float64(sets)/float64(entries))
	if !m.dense || m.keepsSetSums() || float64(sets) <= size {
		return m
	}
	stride, position := total/size, 0.5
	sample := m.withPools(nil)
	for _, pool := range m.pools {
		var views []View
		for _, view := range pool.Views {
			if view.Weight < stride {
				if position += view.Weight / stride; position < 1 {
					continue
				}
				position, view.Weight = position-math.Floor(position), stride
			}
			views = append(views, view)
		}
		if len(views) > 0 {
			sample.pools = append(sample.pools, Pool{pool.Profile, views})
		}
	}
	return sample
}

// views counts the coverage sets, or the rows of q_ij, that have a cell.
func (m *Model) views() (count int) {
	for _, pool := range m.pools {
		count += len(pool.Views)
	}
	return count
}

func (m *Model) withPools(pools []Pool) *Model {
	other := *m
	other.pools = pools
	return &other
}

// valuesByGains reports whether a value is found sooner as the sum of the gains
// of its copies, which treat 64 sets at a time, than set by set. That is so where
// a cell is in many sets and relations are sparse; it needs gains that are exact.
func (m *Model) valuesByGains() bool {
	// The costs of one gain, and of putting one cell of a set in its block, where
	// valuing one copy in one set costs 1.
	const gainCost, entryCost = 12, 10
	if m.independent || m.rule == custom || m.rule == bestExpected {
		return false
	}
	for _, pool := range m.pools {
		relations, entries := pool.Profile.Relations.Len(), float64(entriesOf(pool.Views))
		bySets, byGains := entries*m.copies/float64(m.cells), gainCost*m.copies+entryCost*entries+float64(m.contents)
		saves := relations > 0 && m.isProduct() && bySets > byGains
		if relations >= memoDegree*m.contents || !m.dense && !saves {
			return false
		}
	}
	return true
}

// sumOfGains is Value. It takes a part of the sets at a time, to limit its memory.
func (m *Model) sumOfGains(ctx context.Context, placement [][]int32) (total float64, err error) {
	for _, pool := range m.pools {
		for views := range slices.Chunk(pool.Views, 256*64) {
			gains := newSetGains(m.withPools([]Pool{{pool.Profile, views}}))
			for cell, contents := range placement {
				if len(gains.blocks[cell]) == 0 {
					continue
				}
				if err := ctx.Err(); err != nil {
					return 0, err
				}
				for _, n := range contents {
					total += gains.Gain(int32(cell), n)
					gains.Add(int32(cell), n)
				}
			}
		}
	}
	return total, nil
}
