package recommender

import "math/rand/v2"

// An Offer is a substitute within reach, with its utility to this user.
type Offer struct {
	Content int32
	Utility float64
}

// A Round is one chance to serve a request whose own content is out of reach.
// A request without patience has one round. One with patience has another
// whenever new substitutes come within reach, and a last one at its deadline.
type Round struct {
	// Offers holds each distinct substitute met so far, and is never empty.
	// Those from Fresh on are new in this round, and come best first.
	Offers []Offer
	Fresh  int
	Last   bool // no round follows
}

// A Serving model decides whether a substitute settles a request. Serve is
// called from many goroutines, must draw from src alone, and keeps no Offers.
type Serving interface {
	// Serve returns the content taken and the satisfaction, in [0, 1], or false.
	Serve(round Round, src rand.Source) (content int32, satisfaction float64, served bool)
}

// A Valuer is a Serving model that knows its own mean, so that the planner can
// optimise for it and the results can say what to expect.
type Valuer interface {
	Serving
	// Value is the mean satisfaction of a request that is no hard hit, given the
	// distinct substitutes within reach, best first. Greedy's guarantee needs it
	// to be monotone and submodular.
	Value(offers []Offer) float64
}
