package planner

import (
	"math/rand/v2"

	"github.com/softhit-sim/softhit/internal/stream"
)

// A Sample is some users by number. Nil is all of them.
type Sample map[int]bool

// Has reports whether a user is in the sample.
func (s Sample) Has(number int) bool { return s == nil || s[number] }

// Samples are the users whose q_ij enter the paper's objective, which cannot
// pool them. Scoring on the users planned for would overstate its value.
type Samples struct{ Planning, Scoring Sample }

// DrawSamples makes the two samples overlap as little as they can.
func DrawSamples(users, size int, seed stream.Seed) Samples {
	if users <= size {
		return Samples{}
	}
	order := ShuffledPrefix(users, min(users, 2*size), seed)
	s := Samples{Sample{}, Sample{}}
	for i := range size {
		s.Planning[order[i]], s.Scoring[order[len(order)-1-i]] = true, true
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
