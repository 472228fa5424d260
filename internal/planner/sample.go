package planner

import (
	"math/rand/v2"

	"github.com/softhit-sim/softhit/internal/stream"
)

// A Sample is some users by number. Nil is all of them.
type Sample map[int]bool

// Has reports whether a user is in the sample.
func (s Sample) Has(number int) bool { return s == nil || s[number] }

// DrawSample picks so many of the users, or all if they are no more.
func DrawSample(users, size int, seed stream.Seed) Sample {
	if users <= size {
		return nil
	}
	// Any part of the order would do. Published figures rest on this one.
	s, order := Sample{}, ShuffledPrefix(users, min(users, 2*size), seed)
	for _, number := range order[len(order)-size:] {
		s[number] = true
	}
	return s
}

// ShuffledPrefix is the first few of the numbers below n in random order. It is
// a Fisher-Yates shuffle that stores only what it moved.
func ShuffledPrefix(n, few int, seed stream.Seed) []int {
	random := rand.New(seed.Source())
	moved := make(map[int]int, few)
	at := func(i int) int {
		if v, ok := moved[i]; ok {
			return v
		}
		return i
	}
	order := make([]int, few)
	for i := range order {
		j := i + random.IntN(n-i)
		order[i], moved[j] = at(j), at(i)
	}
	return order
}
