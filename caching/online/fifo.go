package online

import "math/rand/v2"

// FIFO evicts the content that was inserted longest ago. Hits change nothing.
type FIFO struct{}

// NewCache makes an empty cache; src may be nil.
func (FIFO) NewCache(capacity float64, _ rand.Source) Cache {
	q := newEvictionQueue(capacity)
	return &q
}

// Che holds content k with probability p_k·T/(1 + p_k·T).
func (FIFO) Che(popularity, sizes []float64, capacity float64) float64 {
	return che(popularity, sizes, capacity, func(requests float64) float64 { return 1 / (1 + 1/requests) })
}
