package objective

import "github.com/softhit-sim/softhit/recommender"

// A utilityCDF gives gains under delivery and limited offers. For a cell and a
// request it is a step function: at each utility x, the weight in the cell's range
// that has nothing better than x in reach. Offering utility u there gains the area
// under it up to u.
type utilityCDF struct {
	memo  *memo[stepRange]
	steps []step
}

// A stepRange is one request's steps, by falling utility.
type stepRange struct {
	from, to int32
	floor    float32 // at most the lowest floor: most utilities are below it
}

// A step's weight holds from its floor up to the floor of the step before it.
type step struct{ floor, weight float64 }

// maxSteps is 32 MiB. Steps that the memo has forgotten stay until then. Tests lower it.
var maxSteps = 1 << 21

// gain is Σ_k p_k·(the area up to u_kn) / U_max. build appends a request's
// steps for one part of the cell's users.
func (s *utilityCDF) gain(profile *recommender.Profile, cell int32, part int, n int32, maxUtility float64, build func(k int32, steps []step) []step) float64 {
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
	table := s.memo.table(cell, part, len(row.Contents))
	for i, k := range row.Contents {
		u := profile.Utility(k, n, row.Utilities[i])
		if table == nil {
			sum += profile.Popularity[k] * once(k, u)
			continue
		}
		if table.lacks(k) {
			from := len(s.steps)
			s.steps = build(k, s.steps)
			table.put(k, newStepRange(s.steps, from))
		}
		if f := table.entries[k].value; u > float64(f.floor) {
			sum += profile.Popularity[k] * area(s.steps[f.from:f.to], u)
		}
	}
	return sum / maxUtility
}

func newStepRange(steps []step, from int) stepRange {
	f := stepRange{from: int32(from), to: int32(len(steps))}
	if len(steps) > from {
		f.floor = float32(steps[len(steps)-1].floor * (1 - 1e-6))
	}
	return f
}

// area integrates the step function from 0 to u.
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
