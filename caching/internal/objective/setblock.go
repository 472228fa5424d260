package objective

import (
	"math/bits"
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// A setBlock is up to 64 coverage sets of one pool, so that any choice of them is
// one word. In a sparse field each cell has blocks of its own sets. In a dense one
// that would repeat each set many times, so cells share blocks of nearby sets.
type setBlock struct {
	number      int // among the shared blocks
	pool        int
	profile     *recommender.Profile
	substitutes *substituteIndex
	weights     []float64
	all         uint64
	total       float64
	neighbours  []neighbour // the cells of all its sets
}

// A neighbour is a cell, with the sets of a block that it belongs to.
type neighbour struct {
	cell int32
	sets uint64
}

// A cellBlock is a block, with those of its sets that have one cell.
type cellBlock struct {
	*setBlock
	own uint64
}

// newSharedBlocks cuts the sets of a dense field into blocks, and lists each cell's.
func newSharedBlocks(m *Model, s *placementIndex) (shared []*setBlock, byCell [][]cellBlock) {
	byCell = make([][]cellBlock, m.cells)
	sets := make([]uint64, m.cells)
	for i, pool := range m.pools {
		for views := range slices.Chunk(pool.Views, 64) {
			b := newSetBlock(views, sets)
			b.number, b.pool, b.profile, b.substitutes = len(shared), i, pool.Profile, s.substitutesOf[i]
			shared = append(shared, b)
			for _, n := range b.neighbours {
				byCell[n.cell] = append(byCell[n.cell], cellBlock{b, n.sets})
			}
		}
	}
	return shared, byCell
}

// newOwnBlocks gives each cell of a sparse field its blocks.
func newOwnBlocks(m *Model, s *placementIndex) [][]cellBlock {
	blocks := make([][]cellBlock, m.cells)
	members := make([][]View, m.cells) // the current pool's sets, by cell
	sets := make([]uint64, m.cells)
	for i, pool := range m.pools {
		var cells []int32
		for _, set := range pool.Views {
			for _, cell := range set.Cells {
				if len(members[cell]) == 0 {
					cells = append(cells, cell)
				}
				members[cell] = append(members[cell], set)
			}
		}
		for _, cell := range cells {
			for views := range slices.Chunk(members[cell], 64) {
				b := newSetBlock(views, sets)
				b.pool, b.profile, b.substitutes = i, pool.Profile, s.substitutesOf[i]
				blocks[cell] = append(blocks[cell], cellBlock{b, b.all})
			}
			members[cell] = members[cell][:0]
		}
	}
	return blocks
}

// newSetBlock borrows sets, which is by cell and all 0.
func newSetBlock(views []View, sets []uint64) *setBlock {
	b := &setBlock{weights: make([]float64, len(views))}
	for bit, view := range views {
		b.weights[bit] = view.Weight
		b.total += view.Weight
		b.all |= 1 << bit
		for _, cell := range view.Cells {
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

func (b *setBlock) memoPart(cell int32, number int) memoPart {
	return memoPart{cell, number, b.profile.Relations, b}
}

func (b *setBlock) maySee(cell int32) bool {
	return slices.ContainsFunc(b.neighbours, func(n neighbour) bool { return n.cell == cell })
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
