package brute

import (
	"cmp"
	"slices"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/recommender"
)

// Value is the problem's objective, written as on the page.
func Value(p *caching.Problem, x caching.Placement) float64 {
	total := 0.0
	for _, pool := range p.Pools {
		for k, share := range pool.Profile.Popularity {
			r := request{p.Serving, pool.Profile, int32(k)}
			if p.Objective == caching.Sets {
				for _, set := range pool.Sets {
					total += set.Share * share * r.value(Reachable(x, set.Cells))
				}
				continue
			}
			for _, user := range pool.Users {
				total += user.Weight * share * r.independent(x, user)
			}
		}
	}
	return total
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
	mean := 0.0
	for members := range 1 << len(items) {
		var chosen []int32
		chance := 1.0
		for i, item := range items {
			if members>>i&1 != 0 {
				chosen, chance = append(chosen, item), chance*chances[i]
			} else {
				chance *= 1 - chances[i]
			}
		}
		if chance > 0 {
			mean += chance * f(chosen)
		}
	}
	return mean
}

type request struct {
	serving recommender.Valuer
	profile *recommender.Profile
	k       int32
}

// value is the request's satisfaction with these contents in reach.
func (r request) value(contents []int32) float64 {
	var offers []recommender.Offer
	for _, n := range contents {
		if n == r.k {
			return 1
		}
		if u := Utility(r.profile, r.k, n); u > 0 {
			offers = append(offers, recommender.Offer{Content: n, Utility: u})
		}
	}
	if len(offers) == 0 {
		return 0
	}
	slices.SortStableFunc(offers, func(a, b recommender.Offer) int { return cmp.Compare(b.Utility, a.Utility) })
	return r.serving.Value(offers)
}

func (r request) independent(x caching.Placement, user caching.User) float64 {
	recommend, recommends := r.serving.(recommender.Recommend)
	if !recommends { // Eq. 17, by enumeration of G; with hard hits it is Eq. 12
		return Mean(user.Cells, user.Q, func(cells []int32) float64 { return r.value(Reachable(x, cells)) })
	}
	var copies []int32
	var chances []float64
	miss := 1.0
	for at, cell := range user.Cells {
		for _, n := range x[cell] {
			u := Utility(r.profile, r.k, n)
			if n == r.k {
				u = 1
			}
			if miss *= 1 - u*user.Q[at]; u > 0 {
				copies, chances = append(copies, n), append(chances, user.Q[at])
			}
		}
	}
	if recommend.Offers == 0 {
		return 1 - miss // Eq. 12
	}
	return Mean(copies, chances, r.value)
}
