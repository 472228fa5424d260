package objective

import (
	"cmp"
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// A heldCopy is one cell's copy of a requested content, or of a substitute for it.
type heldCopy struct {
	recommender.Offer       // the content itself has utility U_max
	cell              int32 // its place among the cells of the view
}

// bestFirst orders offers by falling utility, then by content.
func bestFirst(a, b recommender.Offer) int {
	switch {
	case a.Utility > b.Utility:
		return -1
	case a.Utility < b.Utility:
		return 1
	}
	return cmp.Compare(a.Content, b.Content)
}

// formulas gives the value of one request. It owns buffers, so each goroutine
// needs its own.
type formulas struct {
	*Model
	refused  []float64
	counted  []bool
	sorted   []recommender.Offer
	expected expectedBest
}

// ofSet is the value of a request for k that is no hard hit, given the distinct
// substitutes in reach, best first.
func (f *formulas) ofSet(k int32, offers []recommender.Offer) float64 {
	switch {
	case len(offers) == 0:
		return 0
	case f.rule == bestExpected:
		return f.expected.ofSet(f.laws, k, offers) / f.maxUtility
	}
	return f.serving.Value(offers)
}

// ofUser is the value of a request for k by a user with the row q, given the
// copies in its cells, best first.
func (f *formulas) ofUser(k int32, copies []heldCopy, q []float64) float64 {
	switch f.rule {
	case bestDelivered:
		return f.equation17(copies, q)
	case bestExpected:
		return f.expected.equation19(f.laws, k, copies, q, f.maxUtility)
	}
	return f.equation12Limited(k, copies, q)
}

// equation12Limited is one term of Eq. 12 with limited offers. As in Eq. 12
// each copy is in reach by itself, with probability q_ij; only the best few of
// those in reach are offered.
func (f *formulas) equation12Limited(k int32, copies []heldCopy, q []float64) float64 {
	// refused[c] is the chance that exactly c offers were made, and in vain.
	refused := zeroed(&f.refused, min(f.offers, len(copies))+1)
	refused[0] = 1
	noHardHit, accepted := 1.0, 0.0
	for _, c := range copies {
		inReach := q[c.cell]
		if c.Content == k {
			noHardHit *= 1 - inReach
			continue
		}
		for made := len(refused) - 2; made >= 0; made-- {
			offered := refused[made] * inReach
			accepted += offered * c.Utility
			refused[made+1] += offered * (1 - c.Utility)
			refused[made] -= offered
		}
	}
	return 1 - noHardHit + noHardHit*accepted
}

// equation17 is one term of Eq. 17, E[max u·x·Q] / U_max. With the cells sorted
// by their best utility, a cell delivers if it is in range and no better one is.
func (f *formulas) equation17(copies []heldCopy, q []float64) float64 {
	counted := zeroed(&f.counted, len(q))
	mean, noneBetter := 0.0, 1.0
	for _, c := range copies {
		if !counted[c.cell] {
			counted[c.cell] = true
			mean += noneBetter * q[c.cell] * c.Utility
			noneBetter *= 1 - q[c.cell]
		}
	}
	return mean / f.maxUtility
}

// zeroed resizes a buffer and clears it.
func zeroed[T any](buf *[]T, length int) []T {
	*buf = slices.Grow((*buf)[:0], length)[:length]
	clear(*buf)
	return *buf
}

// rise is after - before, for values in [0, 1], without the noise of rounding.
func rise(before, after float64) float64 {
	if after-before < 1e-14 {
		return 0
	}
	return after - before
}
