package online

import "math/rand/v2"

// LFU evicts the content with the fewest hits since it was inserted, and of
// those the one that reached that count first. An evicted content's count is
// forgotten.
type LFU struct{}

// NewCache makes an empty cache; src may be nil.
func (LFU) NewCache(capacity float64, _ rand.Source) Cache {
	return &lfuCache{evictionQueue: newEvictionQueue(capacity), buckets: []bucket{{hits: -1}}}
}

// An lfuCache keeps its queue sorted by count. Each step takes constant time, since it
// knows where the contents with equal counts end.
type lfuCache struct {
	evictionQueue
	buckets     []bucket // bucket 0 is that of the sentinel, which LFU never moves
	freeBuckets []int32
}

// A bucket is the part of the queue with one count.
type bucket struct {
	hits int64
	last int32
}

// Refresh moves the content to the end of the next bucket.
func (c *lfuCache) Refresh(content int32) bool {
	place := c.find(content)
	if place == 0 {
		return false
	}
	old := c.buckets[c.entries[place].bucket]
	if old.last == place {
		old.last = c.entries[place].previous
	}
	c.leaveBucket(place)
	c.unlink(place)
	c.joinBucket(place, old.hits+1, old.last)
	return true
}

// Insert evicts first, so the newcomer is never its own victim.
func (c *lfuCache) Insert(content int32, size float64) bool {
	if size > c.capacity {
		return false
	}
	for c.lacksRoom(size) {
		c.leaveBucket(c.first())
		c.evict(c.first())
	}
	c.joinBucket(c.newEntry(content, size), 0, c.sentinel)
	return true
}

// joinBucket puts an entry last among those with so many hits, given the last
// entry with fewer.
func (c *lfuCache) joinBucket(place int32, hits int64, lastWithFewer int32) {
	id := c.entries[c.entries[lastWithFewer].next].bucket
	if c.buckets[id].hits != hits {
		id = c.newBucket()
		c.buckets[id] = bucket{hits, lastWithFewer}
	}
	c.link(place, c.buckets[id].last)
	c.entries[place].bucket, c.buckets[id].last = id, place
}

func (c *lfuCache) leaveBucket(place int32) {
	switch e := c.entries[place]; {
	case c.buckets[e.bucket].last != place:
	case c.entries[e.previous].bucket == e.bucket:
		c.buckets[e.bucket].last = e.previous
	default:
		c.freeBuckets = append(c.freeBuckets, e.bucket)
	}
}

func (c *lfuCache) newBucket() int32 {
	if last := len(c.freeBuckets) - 1; last >= 0 {
		id := c.freeBuckets[last]
		c.freeBuckets = c.freeBuckets[:last]
		return id
	}
	c.buckets = append(c.buckets, bucket{})
	return int32(len(c.buckets) - 1)
}
