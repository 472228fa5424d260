package bound

import (
	"cmp"
	"slices"
)

// A shortlist keeps the contents with the highest price for their size: enough to
// fill a cell, and a few more for the search to try.
type shortlist struct {
	capacity float64
	items    []item
	floor    float64 // a price over size up to this is too low to be kept
	trimAt   int
}

const runnersUp = 4

func (s *shortlist) reset(capacity float64) {
	*s = shortlist{capacity: capacity, items: s.items[:0], trimAt: block}
}

func (s *shortlist) consider(it item) {
	if it.size > s.capacity || it.price <= s.floor*it.size {
		return
	}
	if s.items = append(s.items, it); len(s.items) >= s.trimAt {
		s.trim()
	}
}

func (s *shortlist) trim() {
	slices.SortFunc(s.items, func(a, b item) int {
		return cmp.Or(cmp.Compare(b.price/b.size, a.price/a.size), cmp.Compare(a.content, b.content))
	})
	fitting := 0
	for room := s.capacity; fitting < len(s.items) && s.items[fitting].size <= room; fitting++ {
		room -= s.items[fitting].size
	}
	if last := fitting + fitting/4 + runnersUp; last < len(s.items) {
		s.items, s.floor = s.items[:last+1], s.items[last].price/s.items[last].size
	}
	s.trimAt = len(s.items) + len(s.items)/4 + 1
}

// knapsack is the most that the cell can be worth, if the last content may be cut.
func (s *shortlist) knapsack() float64 {
	s.trim()
	sum, room := 0.0, s.capacity
	for _, it := range s.items {
		if it.size > room {
			return sum + it.price*room/it.size
		}
		sum, room = sum+it.price, room-it.size
	}
	return sum
}
