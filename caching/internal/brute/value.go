package brute

import (
	"cmp"
	"slices"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/internal/paper"
	"github.com/softhit-sim/softhit/recommender"
)

// Value is the problem's objective: by the paper's equation where there is one,
// and else by enumeration.
func Value(p *caching.Problem, x caching.Placement) (total float64) {
	for _, pool := range p.Pools {
		if p.Objective == caching.Sets {
			for _, set := range pool.Sets {
				total += set.Share * ofSet(p.Serving, pool.Profile, Reachable(x, set.Cells))
			}
			continue
		}
		for _, user := range pool.Users {
			seen := make(paper.Placement, len(user.Cells))
			for j, cell := range user.Cells {
				seen[j] = x[cell]
			}
			total += user.Weight * ofUser(p.Serving, pool.Profile, user.Q, seen)
		}
	}
	return total
}

// ofSet is the mean satisfaction with these contents in reach.
func ofSet(serving recommender.Valuer, profile *recommender.Profile, contents []int32) (mean float64) {
	if serving == (recommender.Recommend{}) {
		return paper.Equation5(paperUser(profile, 1, []float64{1}), contents)
	}
	for k, p := range profile.Popularity {
		mean += p * ofRequest(serving, profile, int32(k), contents)
	}
	return mean
}

// ofUser is the mean satisfaction of a user who reaches cell j with chance q[j].
func ofUser(serving recommender.Valuer, profile *recommender.Profile, q []float64, x paper.Placement) (mean float64) {
	switch s := serving.(type) {
	case recommender.Hard:
		return paper.Equation12(paperUser(&recommender.Profile{Popularity: profile.Popularity}, 1, q), x)
	case recommender.Deliver:
		return paper.Equation17(paperUser(profile, s.MaxUtility, q), x) / s.MaxUtility
	case recommender.Recommend:
		if s.Offers == 0 {
			return paper.Equation12(paperUser(profile, 1, q), x)
		}
	}
	// With limited offers each copy is in reach by itself, as in Eq. 12.
	for k, p := range profile.Popularity {
		var copies []int32
		var chances []float64
		for j, contents := range x {
			for _, n := range contents {
				if n == int32(k) || Utility(profile, int32(k), n) > 0 {
					copies, chances = append(copies, n), append(chances, q[j])
				}
			}
		}
		mean += p * Mean(copies, chances, func(inReach []int32) float64 { return ofRequest(serving, profile, int32(k), inReach) })
	}
	return mean
}

func paperUser(profile *recommender.Profile, maxUtility float64, q []float64) []paper.User {
	return []paper.User{{P: profile.Popularity, Q: q, U: func(k, n int32) float64 {
		if k == n {
			return maxUtility
		}
		return Utility(profile, k, n)
	}}}
}

// ofRequest is the satisfaction of a request for k with these contents in reach.
func ofRequest(serving recommender.Valuer, profile *recommender.Profile, k int32, contents []int32) float64 {
	var offers []recommender.Offer
	for _, n := range contents {
		if n == k {
			return 1
		}
		if u := Utility(profile, k, n); u > 0 {
			offers = append(offers, recommender.Offer{Content: n, Utility: u})
		}
	}
	if len(offers) == 0 {
		return 0
	}
	slices.SortStableFunc(offers, func(a, b recommender.Offer) int { return cmp.Compare(b.Utility, a.Utility) })
	return serving.Value(offers)
}

// Reachable is the distinct contents of some cells.
func Reachable(x caching.Placement, cells []int32) []int32 {
	var contents []int32
	for _, cell := range cells {
		contents = append(contents, x[cell]...)
	}
	slices.Sort(contents)
	return slices.Compact(contents)
}

// Utility is a profile's u_kn for n other than k.
func Utility(profile *recommender.Profile, k, n int32) float64 {
	row := profile.Relations.Substitutes(k)
	if at := slices.Index(row.Contents, n); at >= 0 {
		return profile.Utility(k, n, row.Utilities[at])
	}
	return 0
}

// Mean is the mean of f over every choice of items, each of which is in the
// choice by itself with its own chance.
func Mean(items []int32, chances []float64, f func(chosen []int32) float64) float64 {
	return paper.Expectation(chances, func(places []int) float64 {
		chosen := make([]int32, len(places))
		for i, at := range places {
			chosen[i] = items[at]
		}
		return f(chosen)
	})
}
