package online

import (
	"math"
	"math/rand/v2"

	"github.com/softhit-sim/softhit/internal/stream"
)

// QLRU is LRU that inserts only with probability Q, which keeps out most of the
// contents that are rarely asked for.
type QLRU struct {
	// Q is 0.1 by default; 1 is LRU.
	Q float64 `key:"q" above:"0" max:"1" help:"the probability that a miss inserts the content"`
}

// NewCache makes an empty cache.
func (p QLRU) NewCache(capacity float64, src rand.Source) Cache {
	return &qlruCache{lruCache{newEvictionQueue(capacity)}, p.Q, src}
}

// Che holds content k with probability q·a/(1 - a + q·a), where a = 1 - exp(-p_k·T).
func (p QLRU) Che(popularity, sizes []float64, capacity float64) float64 {
	return che(popularity, sizes, capacity, func(requests float64) float64 {
		return 1 / (1 + 1/(p.Q*math.Expm1(requests)))
	})
}

type qlruCache struct {
	lruCache
	q   float64
	src rand.Source
}

// Insert evicts nothing if the draw goes against the content.
func (c *qlruCache) Insert(content int32, size float64) bool {
	return stream.Unit(c.src.Uint64()) < c.q && c.lruCache.Insert(content, size)
}
