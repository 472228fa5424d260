package bound

import "slices"

// A shortlist keeps the contents with the highest price for their size: enough to
// fill a cell, and a few more for the search to try.
type shortlist struct {
	capacity   float64
	candidates []candidate
	floor      float64 // a density up to this is too low to be kept
	trimAt     int
}

type candidate struct {
	content              int32
	size, price, density float64
}

const spareCandidates = 4

func (s *shortlist) reset(capacity float64) {
	*s = shortlist{capacity: capacity, candidates: s.candidates[:0], trimAt: blockSize}
}

func (s *shortlist) consider(content int32, size, price float64) {
	if size > s.capacity || price <= s.floor*size {
		return
	}
	if s.candidates = append(s.candidates, candidate{content, size, price, price / size}); len(s.candidates) >= s.trimAt {
		s.trim()
	}
}

func (s *shortlist) trim() {
	slices.SortFunc(s.candidates, func(a, b candidate) int {
		switch {
		case a.density > b.density:
			return -1
		case a.density < b.density:
			return 1
		}
		return int(a.content - b.content)
	})
	fitting := 0
	for room := s.capacity; fitting < len(s.candidates) && s.candidates[fitting].size <= room; fitting++ {
		room -= s.candidates[fitting].size
	}
	if last := fitting + fitting/4 + spareCandidates; last < len(s.candidates) {
		s.candidates, s.floor = s.candidates[:last+1], s.candidates[last].density
	}
	s.trimAt = 2 * len(s.candidates)
}

// knapsack is the most that the cell can be worth, if the last content may be cut.
func (s *shortlist) knapsack() float64 {
	s.trim()
	sum, room := 0.0, s.capacity
	for _, b := range s.candidates {
		if b.size > room {
			return sum + b.density*room
		}
		sum, room = sum+b.price, room-b.size
	}
	return sum
}
