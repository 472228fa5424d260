package online

import "math/rand/v2"

// LRU evicts the content that was refreshed or inserted longest ago.
type LRU struct{}

// NewCache makes an empty cache; src may be nil.
func (LRU) NewCache(capacity float64, _ rand.Source) Cache {
	return &lruCache{newEvictionQueue(capacity)}
}

// Che holds content k with probability 1 - exp(-p_k·T).
func (LRU) Che(popularity, sizes []float64, capacity float64) float64 {
	return QLRU{Q: 1}.Che(popularity, sizes, capacity)
}

type lruCache struct{ evictionQueue }

// Refresh moves the content to the back of the queue.
func (c *lruCache) Refresh(content int32) bool {
	place := c.find(content)
	if place == 0 {
		return false
	}
	c.unlink(place)
	c.link(place, c.last())
	return true
}
