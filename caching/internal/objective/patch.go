package objective

import (
	"math/bits"

	"github.com/softhit-sim/softhit/recommender"
)

// A patch is up to 64 coverage sets of one pool that share a cell, so that any
// choice of them is one word.
type patch struct {
	pool       int
	profile    *recommender.Profile
	shelf      *shelf
	weights    []float64
	all        uint64
	total      float64
	neighbours []neighbour // the shared cell is among them
}

// A neighbour is a cell, with the sets of a patch that it belongs to.
type neighbour struct {
	cell int32
	sets uint64
}

// newPatches lists each cell's patches.
func newPatches(m *Model, s *stock) [][]patch {
	patches := make([][]patch, m.cells)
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
				p := newPatch(pool.Views, rest[:min(64, len(rest))], sets)
				p.pool, p.profile, p.shelf = i, pool.Profile, s.shelfOf[i]
				patches[cell] = append(patches[cell], p)
			}
			members[cell] = members[cell][:0]
		}
	}
	return patches
}

// newPatch borrows sets, which is by cell and all 0.
func newPatch(views []View, members []int32, sets []uint64) patch {
	p := patch{weights: make([]float64, len(members))}
	for bit, at := range members {
		p.weights[bit] = views[at].Weight
		p.total += views[at].Weight
		p.all |= 1 << bit
		for _, cell := range views[at].Cells {
			if sets[cell] == 0 {
				p.neighbours = append(p.neighbours, neighbour{cell: cell})
			}
			sets[cell] |= 1 << bit
		}
	}
	for i := range p.neighbours {
		n := &p.neighbours[i]
		n.sets, sets[n.cell] = sets[n.cell], 0
	}
	return p
}

// weight is Σ w(G) over a choice of sets.
func (p *patch) weight(sets uint64) float64 {
	if sets == p.all {
		return p.total
	}
	sum := 0.0
	for ; sets != 0; sets &= sets - 1 {
		sum += p.weights[bits.TrailingZeros64(sets)]
	}
	return sum
}

// reaching finds the sets that have one of these cells.
func (p *patch) reaching(h *holders) (sets uint64) {
	if words := h.bits; words != nil {
		for _, n := range p.neighbours {
			sets |= n.sets & -(words[n.cell>>6] >> (n.cell & 63) & 1)
		}
		return sets
	}
	for _, n := range p.neighbours {
		if h.has(n.cell) {
			sets |= n.sets
		}
	}
	return sets
}
