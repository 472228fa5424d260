package online

import "math/rand/v2"

// LFU evicts the content with the fewest hits since it was inserted, and of
// those the one that reached that count first. An evicted content's count is
// forgotten.
type LFU struct{}

// NewCache makes an empty cache; src may be nil.
func (LFU) NewCache(capacity float64, _ rand.Source) Cache {
	return &lfuCache{queue: newQueue(capacity), tiers: []tier{{hits: -1}}}
}

// An lfuCache keeps its line in order of eviction. Each step takes constant time,
// since it knows where the contents with equal counts end.
type lfuCache struct {
	queue
	tiers     []tier // tier 0 is that of the end, which LFU never moves
	freeTiers []int32
}

// A tier is the stretch of the line with one count.
type tier struct {
	hits int64
	last int32
}

// Refresh moves the content to the end of the next tier.
func (c *lfuCache) Refresh(content int32) bool {
	place := c.find(content)
	if place == 0 {
		return false
	}
	old := c.tiers[c.entries[place].tier]
	if old.last == place {
		old.last = c.entries[place].previous
	}
	c.leaveTier(place)
	c.unlink(place)
	c.joinTier(place, old.hits+1, old.last)
	return true
}

// Insert evicts first, so the newcomer is never its own victim.
func (c *lfuCache) Insert(content int32, size float64) bool {
	if size > c.capacity {
		return false
	}
	for c.lacks(size) {
		c.leaveTier(c.first())
		c.evict(c.first())
	}
	c.joinTier(c.take(content, size), 0, c.end)
	return true
}

// joinTier puts an entry last among those with so many hits, given the last
// entry with fewer.
func (c *lfuCache) joinTier(place int32, hits int64, lastWithFewer int32) {
	id := c.entries[c.entries[lastWithFewer].next].tier
	if c.tiers[id].hits != hits {
		id = c.spareTier()
		c.tiers[id] = tier{hits, lastWithFewer}
	}
	c.link(place, c.tiers[id].last)
	c.entries[place].tier, c.tiers[id].last = id, place
}

func (c *lfuCache) leaveTier(place int32) {
	switch e := c.entries[place]; {
	case c.tiers[e.tier].last != place:
	case c.entries[e.previous].tier == e.tier:
		c.tiers[e.tier].last = e.previous
	default:
		c.freeTiers = append(c.freeTiers, e.tier)
	}
}

func (c *lfuCache) spareTier() int32 {
	if last := len(c.freeTiers) - 1; last >= 0 {
		id := c.freeTiers[last]
		c.freeTiers = c.freeTiers[:last]
		return id
	}
	c.tiers = append(c.tiers, tier{})
	return int32(len(c.tiers) - 1)
}
