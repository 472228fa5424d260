package objective

import (
	"math"

	"github.com/softhit-sim/softhit/recommender"
)

// A utilityCDF gives gains under delivery and limited offers. For a cell and a
// request it is a step function: at each utility x, the weight in the cell's range
// that has nothing better than x in reach. Offering utility u there gains the area
// under it up to u.
type utilityCDF struct {
	memo  *memo[stepRange]
	steps []step
}

// A step raises the function by its weight, from the utility floor on.
type step struct{ floor, weight float64 }

// A stepRange is one request's steps, by falling floor. The area under them is
// convex in u, so the chords between a few knots lie above it. They bound a gain
// with no branch and one line of the processor's cache for each request.
type stepRange struct {
	from, to int32
	atKnots  [chords + 1]float32 // p_k times the area, as a share of U_max
}

// The knots are at (i/chords)² of U_max, since most utilities are small.
const chords = 11

// maxSteps is 32 MiB. Steps that the memo has forgotten stay until then. Tests lower it.
var maxSteps = 1 << 21

// hasChords reports whether a content's gains come from a utilityCDF with its memo.
func (m *Model) hasChords(n int32) bool {
	return !m.isProduct() && (m.rule == bestDelivered || m.rule == firstAccepted) && len(m.Relations().StandsInFor(n).Contents) >= memoDegree
}

// A stepBuilder appends the steps of request k, by falling floor.
type stepBuilder func(k int32, steps []step) []step

// gain is Σ_k p_k·(the area up to u_kn) / U_max, for one part of the cell's users.
// If rough is set it may return more, and is then several times as fast.
func (s *utilityCDF) gain(profile *recommender.Profile, part memoPart, n int32, maxUtility float64, rough bool, build stepBuilder) float64 {
	if len(s.steps) > maxSteps {
		s.steps = s.steps[:0]
		s.memo.forgetAll()
	}
	once := func(k int32, u float64) float64 {
		from := len(s.steps)
		steps := build(k, s.steps)
		s.steps = steps[:from]
		return profile.Popularity[k] * area(steps[from:], u)
	}
	sum := once(n, maxUtility)
	row, utilities := profile.Relations.StandsInFor(n), s.memo.utilities(profile, n)
	table := s.memo.table(part, n)
	if table == nil {
		for i, k := range row.Contents {
			sum += once(k, utilities[i])
		}
		return sum / maxUtility
	}
	table.renew(row.Contents, func(k int32) stepRange {
		from := len(s.steps)
		s.steps = build(k, s.steps)
		return newStepRange(s.steps, from, profile.Popularity[k], maxUtility)
	})
	if rough {
		return sum/maxUtility + sumOfChords(table.values, row.Contents, utilities, maxUtility)
	}
	for i, k := range row.Contents {
		r := &table.values[k]
		sum += profile.Popularity[k] * area(s.steps[r.from:r.to], utilities[i])
	}
	return sum / maxUtility
}

// area integrates the step function from 0 to u.
func area(steps []step, u float64) (sum float64) {
	for i := len(steps) - 1; i >= 0 && steps[i].floor < u; i-- {
		sum += steps[i].weight * (u - steps[i].floor)
	}
	return sum
}

func newStepRange(steps []step, from int, popularity, maxUtility float64) stepRange {
	r := stepRange{from: int32(from), to: int32(len(steps))}
	slope, sum, last, next := 0.0, 0.0, 0.0, len(steps)-1
	for i := 1; i <= chords; i++ {
		knot := maxUtility * float64(i*i) * (1.0 / (chords * chords))
		sum += slope * (knot - last)
		for ; next >= from && steps[next].floor < knot; next-- {
			slope, sum = slope+steps[next].weight, sum+steps[next].weight*(knot-steps[next].floor)
		}
		// The margins cover rounding to float32, also of numbers too small for it.
		r.atKnots[i], last = float32(popularity*sum/maxUtility*(1+1e-6)+1e-30), knot
	}
	return r
}

func sumOfChords(ranges []stepRange, requests []int32, utilities []float64, maxUtility float64) (sum float64) {
	utilities, scale := utilities[:len(requests)], chords*chords/maxUtility
	for at, k := range requests {
		x := utilities[at] * scale // the knots are at the squares
		c := &chordAt[min(int(x), len(chordAt)-1)]
		low, high := float64(ranges[k].atKnots[c.knot]), float64(ranges[k].atKnots[c.knot+1])
		sum += low + (high-low)*((x-c.start)*c.perUnit)
	}
	return sum
}

// chordAt gives the chord for the whole part of x.
var chordAt = func() (table [chords * chords]chord) {
	for x := range table {
		knot := int(math.Sqrt(float64(x)))
		table[x] = chord{knot, float64(knot * knot), 1 / float64(2*knot+1)}
	}
	return table
}()

type chord struct {
	knot           int
	start, perUnit float64
}
