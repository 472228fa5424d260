package online

import (
	"math/rand/v2"

	"github.com/softhit-sim/softhit/recommender"
)

// A JointPolicy runs the caches of all cells together. NewLearner is called from
// many goroutines.
type JointPolicy interface {
	// NewLearner starts one run with empty caches. The learner must draw from src alone.
	NewLearner(setting Setting, src rand.Source) (Learner, error)
}

// A RestrictedPolicy is a JointPolicy that cannot run in every scenario.
type RestrictedPolicy interface {
	JointPolicy
	// Supports returns the reason why it cannot, or nil. It is asked before any run.
	Supports(serving recommender.Serving, equalSizes bool) error
}

// A Setting is what a learner is given. It holds nothing of demand or movement.
type Setting struct {
	Caches  *Caches
	Serving recommender.Serving

	_ struct{} // so that it can gain fields
}

// A Learner changes the caches as requests come. It is used by one goroutine at a time.
type Learner interface {
	// Observe hears each request once it is settled, even if no cell is in reach, and
	// keeps no part of it. An error fails the run.
	Observe(request *Request) error
}

// A Request is a settled request as a learner sees it.
type Request struct {
	Time          float64 // when it was settled
	User, Content int32
	Taken         int32   // Content, a substitute, or Miss
	Cells         []int32 // in reach now, nearest first
	Met           []int32 // in reach at any time since it was made, Cells among them
	// Utilities has this user's Relations and Spread, but no Popularity. Its
	// Relations are nil if no substitute would do for this request.
	Utilities *recommender.Profile
	// Seen, unless nil, says by content which have been in a settled request so far. The
	// catalog is then that of a request table, so to fetch any other would be to know
	// the future, and fails the run. Do not change it.
	Seen []bool

	_ struct{} // so that it can gain fields
}
