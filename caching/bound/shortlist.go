package bound

import "slices"

// A shortlist keeps the contents with the highest price for their size: enough to
// fill a cell, and a few more for the search to try.
type shortlist struct {
	capacity float64
	bids     []bid
	floor    float64 // a density up to this is too low to be kept
	trimAt   int
}

type bid struct {
	content              int32
	size, price, density float64
}

const runnersUp = 4

func (s *shortlist) reset(capacity float64) {
	*s = shortlist{capacity: capacity, bids: s.bids[:0], trimAt: block}
}

func (s *shortlist) consider(content int32, size, price float64) {
	if size > s.capacity || price <= s.floor*size {
		return
	}
	if s.bids = append(s.bids, bid{content, size, price, price / size}); len(s.bids) >= s.trimAt {
		s.trim()
	}
}

func (s *shortlist) trim() {
	slices.SortFunc(s.bids, func(a, b bid) int {
		switch {
		case a.density > b.density:
			return -1
		case a.density < b.density:
			return 1
		}
		return int(a.content - b.content)
	})
	fitting := 0
	for room := s.capacity; fitting < len(s.bids) && s.bids[fitting].size <= room; fitting++ {
		room -= s.bids[fitting].size
	}
	if last := fitting + fitting/4 + runnersUp; last < len(s.bids) {
		s.bids, s.floor = s.bids[:last+1], s.bids[last].density
	}
	s.trimAt = 2 * len(s.bids)
}

// knapsack is the most that the cell can be worth, if the last content may be cut.
func (s *shortlist) knapsack() float64 {
	s.trim()
	sum, room := 0.0, s.capacity
	for _, b := range s.bids {
		if b.size > room {
			return sum + b.density*room
		}
		sum, room = sum+b.price, room-b.size
	}
	return sum
}
