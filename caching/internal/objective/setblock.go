package objective

import (
	"math/bits"

	"github.com/softhit-sim/softhit/recommender"
)

// A setBlock is up to 64 coverage sets of one pool that share a cell, so that any
// choice of them is one word.
type setBlock struct {
	pool        int
	profile     *recommender.Profile
	substitutes *substituteIndex
	weights     []float64
	all         uint64
	total       float64
	neighbours  []neighbour // the shared cell is among them
}

// A neighbour is a cell, with the sets of a block that it belongs to.
type neighbour struct {
	cell int32
	sets uint64
}

// newSetBlocks lists each cell's blocks.
func newSetBlocks(m *Model, s *placementIndex) [][]setBlock {
	blocks := make([][]setBlock, m.cells)
	members := make([][]int32, m.cells) // the current pool's sets, by cell
	sets := make([]uint64, m.cells)
	for i, pool := range m.pools {
		var cells []int32
		for at, set := range pool.Views {
			for _, cell := range set.Cells {
				if len(members[cell]) == 0 {
					cells = append(cells, cell)
				}
				members[cell] = append(members[cell], int32(at))
			}
		}
		for _, cell := range cells {
			for rest := members[cell]; len(rest) > 0; rest = rest[min(64, len(rest)):] {
				b := newSetBlock(pool.Views, rest[:min(64, len(rest))], sets)
				b.pool, b.profile, b.substitutes = i, pool.Profile, s.substitutesOf[i]
				blocks[cell] = append(blocks[cell], b)
			}
			members[cell] = members[cell][:0]
		}
	}
	return blocks
}

// newSetBlock borrows sets, which is by cell and all 0.
func newSetBlock(views []View, members []int32, sets []uint64) setBlock {
	b := setBlock{weights: make([]float64, len(members))}
	for bit, at := range members {
		b.weights[bit] = views[at].Weight
		b.total += views[at].Weight
		b.all |= 1 << bit
		for _, cell := range views[at].Cells {
			if sets[cell] == 0 {
				b.neighbours = append(b.neighbours, neighbour{cell: cell})
			}
			sets[cell] |= 1 << bit
		}
	}
	for i := range b.neighbours {
		n := &b.neighbours[i]
		n.sets, sets[n.cell] = sets[n.cell], 0
	}
	return b
}

// weight is Σ w(G) over a choice of sets.
func (b *setBlock) weight(sets uint64) float64 {
	if sets == b.all {
		return b.total
	}
	sum := 0.0
	for ; sets != 0; sets &= sets - 1 {
		sum += b.weights[bits.TrailingZeros64(sets)]
	}
	return sum
}

// reaching finds the sets that have one of these cells.
func (b *setBlock) reaching(h *holders) (sets uint64) {
	if words := h.bits; words != nil {
		for _, n := range b.neighbours {
			sets |= n.sets & -(words[n.cell>>6] >> (n.cell & 63) & 1)
		}
		return sets
	}
	for _, n := range b.neighbours {
		if h.has(n.cell) {
			sets |= n.sets
		}
	}
	return sets
}
