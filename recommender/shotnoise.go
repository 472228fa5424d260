package recommender

import (
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/softhit-sim/softhit/internal/stream"
)

// ShotNoise is demand that drifts. Each content is born once, and the interest
// in it, its pulse, rises in a straight line to a peak and falls in a straight
// line to 0 at the end of its lifetime.
type ShotNoise struct {
	// Lifetime is 24 hours by default.
	Lifetime float64 `key:"lifetime" unit:"time" min:"1" help:"how long a content is asked for after its birth, in seconds"`
	// Peak is 0.2 by default.
	Peak float64 `key:"peak" min:"0" max:"1" help:"the share of its lifetime after which a content is most popular"`
}

// pulse is the interest in a content of this age: 1 at the peak.
func (s ShotNoise) pulse(age float64) float64 {
	rise := s.Peak * s.Lifetime
	switch {
	case age < 0 || age > s.Lifetime:
		return 0
	case age < rise:
		return age / rise
	case age > rise:
		return (s.Lifetime - age) / (s.Lifetime - rise)
	}
	return 1
}

// highestPulse is the most that pulse reaches between two ages.
func (s ShotNoise) highestPulse(young, old float64) float64 {
	return s.pulse(max(young, min(old, s.Peak*s.Lifetime)))
}

// Births says when each content of a catalog is born. All profiles of a run
// share one.
type Births struct {
	noise    ShotNoise
	times    []float64 // ascending
	contents []int32   // born at those times
}

// Births draws for each content a uniform time in [-Lifetime, end], so that
// demand is steady over [0, end]. The share of the catalog that is alive at any
// one time is Lifetime/(Lifetime + end).
func (s ShotNoise) Births(count int, end float64, src rand.Source) *Births {
	times := make([]float64, count)
	for i := range times {
		times[i] = stream.Unit(src.Uint64())*(end+s.Lifetime) - s.Lifetime
	}
	slices.Sort(times)
	return &Births{s, times, shuffled(count, src)}
}

// alive is the range of the contents, by birth, that are alive at t.
func (b *Births) alive(t float64) (first, end int) {
	first = sort.Search(len(b.times), func(i int) bool { return t-b.times[i] <= b.noise.Lifetime })
	end = sort.Search(len(b.times), func(i int) bool { return b.times[i] > t })
	return first, end
}
