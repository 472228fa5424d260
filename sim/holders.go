package sim

import (
	"slices"

	"github.com/softhit-sim/softhit/caching"
)

// A stock is a placement, indexed by content. Each content has one bit for each
// of its holders' numbers modulo 64: with up to 64 cells that settles a look-up,
// and with more it rules out most, without a table of cells × contents.
type stock struct {
	holders []uint64
	held    caching.Placement // ascending
}

func newStock(placement caching.Placement, contents int) *stock {
	s := &stock{holders: make([]uint64, contents), held: make(caching.Placement, len(placement))}
	for j, held := range placement {
		s.held[j] = slices.Sorted(slices.Values(held))
		for _, content := range held {
			s.holders[content] |= cellBit(int32(j))
		}
	}
	return s
}

func cellBit(cell int32) uint64 { return 1 << (uint32(cell) % 64) }

// A reach is some cells, with their bits.
type reach struct {
	cells []int32
	bits  uint64
}

func newReach(cells []int32) reach {
	r := reach{cells: cells}
	for _, j := range cells {
		r.bits |= cellBit(j)
	}
	return r
}

func (s *stock) has(content int32, r *reach) bool {
	return s.holders[content]&r.bits != 0 && (len(s.held) <= 64 || s.confirm(content, r))
}

func (s *stock) confirm(content int32, r *reach) bool {
	return slices.ContainsFunc(r.cells, func(j int32) bool { return s.holds(j, content) })
}

func (s *stock) holds(cell, content int32) bool {
	if s.holders[content]&cellBit(cell) == 0 {
		return false
	}
	_, found := slices.BinarySearch(s.held[cell], content)
	return found
}
