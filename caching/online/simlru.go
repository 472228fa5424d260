package online

import "math/rand/v2"

// SimLRU is LRU for similarity caching: a soft hit refreshes the substitute and
// inserts nothing, so a cache does not fill up with contents that are alike.
type SimLRU struct{}

// NewCache makes an empty cache; src may be nil.
func (SimLRU) NewCache(capacity float64, src rand.Source) Cache { return LRU{}.NewCache(capacity, src) }

// RefreshesSubstitutes is true.
func (SimLRU) RefreshesSubstitutes() bool { return true }
