package sim

import (
	"slices"

	"github.com/softhit-sim/softhit/caching"
)

// A holderIndex is a placement, indexed by content. Each content has one bit for each
// of its holders' numbers modulo 64: with up to 64 cells that settles a look-up,
// and with more it rules out most, without a table of cells × contents.
type holderIndex struct {
	holders []uint64
	held    caching.Placement // ascending
}

func newHolderIndex(placement caching.Placement, contents int) *holderIndex {
	x := &holderIndex{holders: make([]uint64, contents), held: make(caching.Placement, len(placement))}
	for j, held := range placement {
		x.held[j] = slices.Sorted(slices.Values(held))
		for _, content := range held {
			x.holders[content] |= cellBit(int32(j))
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

func (x *holderIndex) has(content int32, r *reach) bool {
	return x.holders[content]&r.bits != 0 && (len(x.held) <= 64 || x.confirm(content, r))
}

func (x *holderIndex) confirm(content int32, r *reach) bool {
	return slices.ContainsFunc(r.cells, func(j int32) bool { return x.holds(j, content) })
}

func (x *holderIndex) holds(cell, content int32) bool {
	if x.holders[content]&cellBit(cell) == 0 {
		return false
	}
	if len(x.held) <= 64 {
		return true
	}
	_, found := slices.BinarySearch(x.held[cell], content)
	return found
}
