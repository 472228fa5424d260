package brute

import (
	"cmp"
	"slices"

	"github.com/softhit-sim/softhit/caching"
)

// Optimum is the highest Value of any placement. Values never fall as contents
// are added, so it tries only cells to which nothing can be added.
func Optimum(p *caching.Problem) float64 {
	x, best := make(caching.Placement, len(p.Capacities)), 0.0
	loads := make([][][]int32, len(x))
	for cell := range loads {
		loads[cell] = fullLoads(p, cell)
	}
	var try func(cell int)
	try = func(cell int) {
		if cell == len(x) {
			best = max(best, Value(p, x))
			return
		}
		for _, x[cell] = range loads[cell] {
			try(cell + 1)
		}
	}
	try(0)
	return best
}

func fullLoads(p *caching.Problem, cell int) [][]int32 {
	var loads [][]int32
	for members := range 1 << p.Catalog.Len() {
		var load, rest []int32
		for n := range int32(p.Catalog.Len()) {
			if members>>n&1 != 0 {
				load = append(load, n)
			} else {
				rest = append(rest, n)
			}
		}
		alsoFits := func(n int32) bool { return fits(p, cell, append(slices.Clip(load), n)) }
		if fits(p, cell, load) && !slices.ContainsFunc(rest, alsoFits) {
			loads = append(loads, load)
		}
	}
	return loads
}

// fits reports whether the contents are distinct and within the cell's capacity.
func fits(p *caching.Problem, cell int, contents []int32) bool {
	used := 0.0
	for i, n := range contents {
		if slices.Contains(contents[:i], n) {
			return false
		}
		used += p.Catalog.Size(n)
	}
	return used <= p.Capacities[cell]*(1+1e-12)
}

// Feasible reports whether every cell has an entry of distinct contents that fit.
func Feasible(p *caching.Problem, x caching.Placement) bool {
	for cell, contents := range x {
		if !fits(p, cell, contents) {
			return false
		}
	}
	return len(x) == len(p.Capacities)
}

// Ranking lists the contents in the order that breaks greedy's ties: by falling
// popularity, then by number.
func Ranking(p *caching.Problem) []int32 {
	ranking := make([]int32, len(p.Popularity))
	for n := range ranking {
		ranking[n] = int32(n)
	}
	slices.SortStableFunc(ranking, func(a, b int32) int { return cmp.Compare(p.Popularity[b], p.Popularity[a]) })
	return ranking
}
