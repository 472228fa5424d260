package online

import "math/rand/v2"

// TwoLRU is LRU that inserts a content only if its name is in a second LRU list,
// which every request updates. That list has as many names as would fit as contents.
type TwoLRU struct{}

// NewCache makes an empty cache; src may be nil.
func (TwoLRU) NewCache(capacity float64, _ rand.Source) Cache {
	return &twoLRUCache{lruCache{newEvictionQueue(capacity)}, lruCache{newEvictionQueue(capacity)}}
}

type twoLRUCache struct {
	lruCache
	names lruCache
}

// Refresh lists the name only on a hit. A miss lists it in Insert, so that the update
// rule decides which cells learn from it.
func (c *twoLRUCache) Refresh(content int32) bool {
	place := c.find(content)
	if place == 0 {
		return false
	}
	c.list(content, c.entries[place].size)
	return c.lruCache.Refresh(content)
}

// Insert evicts nothing if the name was not listed.
func (c *twoLRUCache) Insert(content int32, size float64) bool {
	return c.list(content, size) && c.lruCache.Insert(content, size)
}

// list makes a name the most recent, and reports whether it was listed before.
func (c *twoLRUCache) list(content int32, size float64) bool {
	if c.names.Refresh(content) {
		return true
	}
	c.names.Insert(content, size)
	return false
}
