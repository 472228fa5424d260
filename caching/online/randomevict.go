package online

import "math/rand/v2"

// RandomEvict evicts a content drawn uniformly from those held, whatever their
// sizes. Hits change nothing.
type RandomEvict struct{}

// NewCache makes an empty cache.
func (RandomEvict) NewCache(capacity float64, src rand.Source) Cache {
	return &randomCache{store: newStore(capacity), random: rand.New(src)}
}

// Che is that of FIFO, which has the same hit ratio under independent requests.
func (RandomEvict) Che(popularity, sizes []float64, capacity float64) float64 {
	return FIFO{}.Che(popularity, sizes, capacity)
}

type randomCache struct {
	store
	held   []sizedContent // the content at place p is held[p-1]
	random *rand.Rand
}

type sizedContent struct {
	content int32
	size    float64
}

// Refresh changes nothing.
func (c *randomCache) Refresh(content int32) bool { return c.Holds(content) }

// Insert evicts until the content fits.
func (c *randomCache) Insert(content int32, size float64) bool {
	if size > c.capacity {
		return false
	}
	for c.lacksRoom(size) {
		i, last := c.random.IntN(len(c.held)), len(c.held)-1
		c.move(c.held[last].content, int32(i+1))
		c.recordEviction(c.held[i].content, c.held[i].size)
		c.held[i] = c.held[last]
		c.held = c.held[:last]
	}
	c.held = append(c.held, sizedContent{content, size})
	c.recordInsertion(content, int32(len(c.held)), size)
	return true
}
