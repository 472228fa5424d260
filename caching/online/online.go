// Package online owns caches that learn from the requests they see: their
// replacement policies, the rule by which overlapping cells share a request, policies
// that run all caches together, and Che's approximation of a single cache's hit ratio.
package online

import "math/rand/v2"

// A Policy makes caches. NewCache is called from many goroutines.
type Policy interface {
	// NewCache makes one cell's empty cache, which must draw from src alone. The
	// capacity is in the unit of the sizes: bytes, or contents if all sizes are 1.
	NewCache(capacity float64, src rand.Source) Cache
}

// A Cache is one cell's store. It is used by one goroutine at a time.
type Cache interface {
	// Holds reports whether the content is held, and changes nothing.
	Holds(content int32) bool
	// Refresh counts a hit on the content if it is held, and reports whether it is.
	Refresh(content int32) bool
	// Insert offers a content that is not held, and reports whether it was taken
	// in. One that is larger than the cache is refused, and evicts nothing.
	Insert(content int32, size float64) bool
}

// A SoftPolicy is a Policy that may count a soft hit as a hit on the substitute.
// To the caches of any other Policy, a soft hit is a miss on what was asked for.
type SoftPolicy interface {
	Policy
	RefreshesSubstitutes() bool
}
