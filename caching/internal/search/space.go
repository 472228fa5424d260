// Package search owns the search for a good placement: filling cells within
// their capacity, lazy greedy, and annealing.
package search

import (
	"cmp"
	"math"
	"slices"
)

// A Space is the cells' capacities, and the contents that compete for them.
type Space struct {
	Capacities []float64
	Sizes      []float64 // nil if all contents have size 1
	Ranking    []int32   // the candidates by falling popularity, then in their own order

	contents int
	smallest float64
}

// NewSpace ranks the candidates; nil stands for all contents, by number.
func NewSpace(capacities, sizes, popularity []float64, candidates []int32) *Space {
	s := &Space{Capacities: capacities, Sizes: sizes, Ranking: slices.Clone(candidates), contents: len(popularity), smallest: 1}
	if candidates == nil {
		s.Ranking = make([]int32, len(popularity))
		for n := range s.Ranking {
			s.Ranking[n] = int32(n)
		}
	}
	place := make([]int32, len(popularity))
	for i, n := range s.Ranking {
		place[n] = int32(i)
	}
	slices.SortFunc(s.Ranking, func(a, b int32) int {
		return cmp.Or(cmp.Compare(popularity[b], popularity[a]), cmp.Compare(place[a], place[b]))
	})
	if len(sizes) > 0 {
		s.smallest = slices.Min(sizes)
	}
	return s
}

// Size is what a content takes of a capacity.
func (s *Space) Size(content int32) float64 {
	if s.Sizes == nil {
		return 1
	}
	return s.Sizes[content]
}

// Room is an empty cell's capacity. It forgives the rounding in a sum of sizes,
// so that contents which fill a cell exactly do fit.
func (s *Space) Room(cell int) float64 {
	room := s.Capacities[cell] * (1 + 1e-13)
	if s.Sizes == nil {
		return math.Floor(room)
	}
	return room
}

// Left is the room that some contents leave in a cell.
func (s *Space) Left(cell int, contents []int32) float64 {
	room := s.Room(cell)
	if s.Sizes == nil {
		return room - float64(len(contents))
	}
	for _, n := range contents {
		room -= s.Sizes[n]
	}
	return room
}

// Full reports whether no content at all fits in so much room.
func (s *Space) Full(room float64) bool { return room < s.smallest }

// FillByPopularity gives each cell's spare room to the most popular contents
// that it lacks and that fit.
func (s *Space) FillByPopularity(placement [][]int32) {
	held := make([]bool, s.contents)
	for cell, contents := range placement {
		room := s.Left(cell, contents)
		for _, n := range contents {
			held[n] = true
		}
		for _, n := range s.Ranking {
			if s.Full(room) {
				break
			}
			if size := s.Size(n); size <= room && !held[n] {
				placement[cell], room = append(placement[cell], n), room-size
			}
		}
		for _, n := range contents {
			held[n] = false
		}
	}
}
