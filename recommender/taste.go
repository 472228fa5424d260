package recommender

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// A Ranking says how a group orders the contents, given the catalog's order.
type Ranking string

const (
	// Same keeps the catalog's order. So does the empty Ranking.
	Same Ranking = "same"
	// Reversed likes best what the catalog likes least.
	Reversed Ranking = "reversed"
	// Shuffled is a uniformly random order.
	Shuffled Ranking = "shuffled"
)

// A Taste is how one group's demand differs from the catalog's. The zero value
// does not differ.
type Taste struct {
	Ranking Ranking
	Zipf    *Zipf // the group's own law over its ranks; nil keeps the catalog's weights
}

// Popularity is the group's p_k, which sums to 1. Contents that the catalog
// weighs equally rank by their numbers. Only Shuffled draws from src.
func (t Taste) Popularity(catalog []float64, src rand.Source) []float64 {
	order := make([]int32, len(catalog))
	for k := range order {
		order[k] = int32(k)
	}
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(catalog[b], catalog[a]), cmp.Compare(a, b))
	})
	byRank := t.weightsByRank(catalog, order)
	switch t.Ranking {
	case Reversed:
		slices.Reverse(order)
	case Shuffled:
		order = shuffled(len(order), src)
	}
	weights := make([]float64, len(catalog))
	for rank, k := range order {
		weights[k] = byRank[rank]
	}
	return Shares(weights)
}

func (t Taste) weightsByRank(catalog []float64, order []int32) []float64 {
	if t.Zipf != nil {
		return t.Zipf.Weights(len(order), nil)
	}
	weights := make([]float64, len(order))
	for rank, k := range order {
		weights[rank] = catalog[k]
	}
	return weights
}

// shuffled lists so many contents in a uniformly random order.
func shuffled(count int, src rand.Source) []int32 {
	order, random := make([]int32, count), rand.New(src)
	for k := range order {
		other := random.IntN(k + 1)
		order[k] = order[other]
		order[other] = int32(k)
	}
	return order
}
