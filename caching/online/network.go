package online

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/softhit-sim/softhit/internal/stream"
)

// An Update rule says which of the cells in range learn from a request. Under
// every rule, nothing is inserted while a cell in range holds the content.
type Update string

const (
	// One refreshes the nearest holder, or inserts in the nearest cell. It is the
	// default, and what the empty Update means.
	One Update = "one"
	// All refreshes every holder, or inserts in every cell.
	All Update = "all"
	// Lazy refreshes a holder only if it is the only one, so that spare copies
	// age and leave. It inserts in the nearest cell.
	Lazy Update = "lazy"
)

// Miss stands for the content taken by a user who took none.
const Miss int32 = -1

// A Network is the caches of all cells under one scheme. It is used by one
// goroutine at a time.
type Network struct {
	caches []Cache
	update Update
	soft   bool
	audits []audit // by cell; nil for built-in caches
	err    error
}

// NewNetwork makes an empty cache for each capacity. It draws once from src, and
// gives each cache a stream of its own.
func NewNetwork(policy Policy, update Update, capacities []float64, src rand.Source) *Network {
	n := &Network{caches: make([]Cache, len(capacities)), update: update}
	seed := stream.Seed(src.Uint64())
	for cell, capacity := range capacities {
		n.caches[cell] = policy.NewCache(capacity, seed.At(cell).Source())
	}
	if slices.ContainsFunc(n.caches, isOutside) {
		for _, capacity := range capacities {
			n.audits = append(n.audits, audit{capacity: capacity, listed: map[int32]bool{}})
		}
	}
	if p, ok := policy.(SoftPolicy); ok {
		n.soft = p.RefreshesSubstitutes()
	}
	return n
}

// Holds reports whether a cell holds a content, and changes nothing.
func (n *Network) Holds(cell, content int32) bool { return n.caches[cell].Holds(content) }

// Observe lets the cells in range, nearest first, learn from a settled request
// for a content of this size. The user took the content requested, a substitute,
// or Miss. It returns how many cells inserted the requested content.
func (n *Network) Observe(inRange []int32, requested int32, size float64, taken int32) (inserted int) {
	inserted = n.learn(inRange, requested, size, taken)
	for i := 0; n.audits != nil && n.err == nil && i < len(inRange); i++ {
		cell := inRange[i]
		if a := &n.audits[cell]; !a.check(n.caches[cell], requested, size) {
			n.err = fmt.Errorf("its policy holds %g in cell %d, whose capacity is %g; it must evict before it inserts", a.used, cell, a.capacity)
		}
	}
	return inserted
}

// Err is nil unless a cache has been found to hold more than its capacity.
func (n *Network) Err() error { return n.err }

func (n *Network) learn(inRange []int32, requested int32, size float64, taken int32) (inserted int) {
	if n.soft && taken != Miss && taken != requested {
		n.refresh(inRange, taken)
		return 0
	}
	if len(inRange) == 0 || n.refresh(inRange, requested) {
		return 0
	}
	if n.update != All {
		inRange = inRange[:1]
	}
	for _, cell := range inRange {
		if n.caches[cell].Insert(requested, size) {
			inserted++
		}
	}
	return inserted
}

// refresh applies the update rule, and reports whether any cell holds the content.
func (n *Network) refresh(inRange []int32, content int32) (held bool) {
	if n.update == Lazy {
		return n.refreshSoleHolder(inRange, content)
	}
	for _, cell := range inRange {
		if n.caches[cell].Refresh(content) {
			if held = true; n.update != All {
				break
			}
		}
	}
	return held
}

func (n *Network) refreshSoleHolder(inRange []int32, content int32) (held bool) {
	var holder Cache
	for _, cell := range inRange {
		if cache := n.caches[cell]; cache.Holds(content) {
			if holder != nil {
				return true
			}
			holder = cache
		}
	}
	return holder != nil && holder.Refresh(content)
}
