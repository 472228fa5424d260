package sim

import (
	"slices"

	"github.com/softhit-sim/softhit/caching"
)

// A holderIndex is a placement, indexed by content. Each content has one bit for each
// of its holders' numbers modulo 64: with up to 64 cells that settles a look-up,
// and with more it rules out most, without a table of cells × contents.
type holderIndex struct {
	holders []holderBits
	held    caching.Placement // ascending
	tables  [][]int32         // by cell, 1 + its contents, by open addressing
}

type holderBits struct {
	own         uint64 // of the cells that hold the content
	substitutes uint64 // of those that hold a substitute; it spares most misses the list of substitutes
}

func (p *plan) newHolderIndex(placement caching.Placement) *holderIndex {
	x := &holderIndex{holders: make([]holderBits, p.Catalog.Len()), held: make(caching.Placement, len(placement)), tables: make([][]int32, len(placement))}
	var distinct []int32
	for j, held := range placement {
		x.held[j], x.tables[j] = slices.Sorted(slices.Values(held)), make([]int32, 2*len(held)+1)
		for _, content := range held {
			if x.holders[content].own == 0 {
				distinct = append(distinct, content)
			}
			x.holders[content].own |= cellBit(int32(j))
			*x.slot(int32(j), content) = content + 1
		}
	}
	for _, relations := range p.relations {
		for _, n := range distinct {
			for _, k := range relations.StandsInFor(n).Contents {
				x.holders[k].substitutes |= x.holders[n].own
			}
		}
	}
	return x
}

func cellBit(cell int32) uint64 { return 1 << (uint32(cell) % 64) }

// A reach is some cells, with their bits.
type reach struct {
	cells []int32
	bits  uint64
}

func (r *reach) set(cells []int32) {
	var bits uint64
	for _, j := range cells {
		bits |= cellBit(j)
	}
	r.cells, r.bits = cells, bits
}

// mayServe reports whether any cell at all holds the content, or if soft is set a substitute.
func (x *holderIndex) mayServe(content int32, soft bool) bool {
	return x.holders[content].own != 0 || soft && x.holders[content].substitutes != 0
}

func (x *holderIndex) has(content int32, r *reach) bool {
	return x.holders[content].own&r.bits != 0 && (len(x.held) <= 64 || x.confirm(content, r))
}

func (x *holderIndex) confirm(content int32, r *reach) bool {
	return slices.ContainsFunc(r.cells, func(j int32) bool { return x.holds(j, content) })
}

func (x *holderIndex) holds(cell, content int32) bool {
	if x.holders[content].own&cellBit(cell) == 0 {
		return false
	}
	return len(x.held) <= 64 || *x.slot(cell, content) != 0
}

// slot finds a content in a cell's table, or the free slot where it belongs.
func (x *holderIndex) slot(cell, content int32) *int32 {
	table := x.tables[cell]
	for i := int(uint64(uint32(content)*0x9e3779b9) * uint64(len(table)) >> 32); ; i++ {
		if i == len(table) {
			i = 0
		}
		if table[i] == content+1 || table[i] == 0 {
			return &table[i]
		}
	}
}
