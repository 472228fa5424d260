package replication

import (
	"math/rand/v2"

	"github.com/softhit-sim/softhit/internal/stream"
)

// A userSample is some users by number. Nil is all of them.
type userSample map[int]bool

func (s userSample) has(number int) bool { return s == nil || s[number] }

// userSamples are the users whose q_ij enter the paper's objective, which cannot
// pool them. Scoring on the users planned for would flatter it.
type userSamples struct{ planning, scoring userSample }

// drawSamples makes the two samples overlap as little as they can.
func drawSamples(users, size int, seed stream.Seed) userSamples {
	if users <= size {
		return userSamples{}
	}
	order := shuffledStart(users, min(users, 2*size), seed)
	s := userSamples{userSample{}, userSample{}}
	for i := range size {
		s.planning[order[i]], s.scoring[order[len(order)-1-i]] = true, true
	}
	return s
}

// shuffledStart is the first few of the numbers below n in random order. It is
// a Fisher-Yates shuffle that stores only what it moved.
func shuffledStart(n, few int, seed stream.Seed) []int {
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
