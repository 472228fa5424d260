package objective

import "github.com/softhit-sim/softhit/recommender"

// stairs give gains under delivery and limited offers. For a cell and a request they say, at each
// utility x, how much weight is in the cell's range with nothing better than x in
// reach. Offering utility u there gains the area under them up to u.
type stairs struct {
	memo  *memo[flight]
	steps []step
}

// A flight is one request's range of steps, from the top down.
type flight struct {
	from, to int32
	floor    float32 // at most the lowest floor: most utilities are below it
}

// A step's weight holds from its floor up to the floor of the step before it.
type step struct{ floor, weight float64 }

// maxSteps is 32 MiB. Steps that the memo has forgotten pile up until then. Tests lower it.
var maxSteps = 1 << 21

// gain is Σ_k p_k·(the area up to u_kn) / U_max. build appends a request's
// steps for one part of the cell's audience.
func (s *stairs) gain(profile *recommender.Profile, cell int32, part int, n int32, maxUtility float64, build func(k int32, steps []step) []step) float64 {
	if len(s.steps) > maxSteps {
		s.steps = s.steps[:0]
		s.memo.forgetAll()
	}
	once := func(k int32, u float64) float64 {
		from := len(s.steps)
		steps := build(k, s.steps)
		s.steps = steps[:from]
		return area(steps[from:], u)
	}
	sum := profile.Popularity[n] * once(n, maxUtility)
	row := profile.Relations.StandsInFor(n)
	page := s.memo.page(cell, part, len(row.Contents))
	for i, k := range row.Contents {
		u := profile.Utility(k, n, row.Utilities[i])
		if page == nil {
			sum += profile.Popularity[k] * once(k, u)
			continue
		}
		if page.lacks(k) {
			from := len(s.steps)
			s.steps = build(k, s.steps)
			page.put(k, newFlight(s.steps, from))
		}
		if f := page.entries[k].value; u > float64(f.floor) {
			sum += profile.Popularity[k] * area(s.steps[f.from:f.to], u)
		}
	}
	return sum / maxUtility
}

func newFlight(steps []step, from int) flight {
	f := flight{from: int32(from), to: int32(len(steps))}
	if len(steps) > from {
		f.floor = float32(steps[len(steps)-1].floor * (1 - 1e-6))
	}
	return f
}

// area climbs the steps from the bottom, as far as u.
func area(steps []step, u float64) float64 {
	sum := 0.0
	for i := len(steps) - 1; i >= 0 && steps[i].floor < u; i-- {
		if i == 0 || u <= steps[i-1].floor {
			return sum + steps[i].weight*(u-steps[i].floor)
		}
		sum += steps[i].weight * (steps[i-1].floor - steps[i].floor)
	}
	return sum
}
