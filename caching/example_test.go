package caching_test

import (
	"context"
	"fmt"
	"log"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// The example of the paper's Section I: one cell has room for one content, and
// half of those who ask for A or B will take C.
func Example() {
	catalog := &recommender.Catalog{
		IDs:        []string{"A", "B", "C"},
		Popularity: []float64{3, 2, 2},
		Relations: recommender.NewRelations(3, []recommender.Relation{
			{Requested: 0, Offered: 2, Utility: 0.5},
			{Requested: 1, Offered: 2, Utility: 0.5},
		}),
	}
	popularity := recommender.Shares(catalog.Popularity)
	problem := &caching.Problem{
		Capacities: []float64{1},
		Catalog:    catalog,
		Popularity: popularity,
		Pools: []caching.Pool{{
			Profile: &recommender.Profile{Popularity: popularity, Relations: catalog.Relations},
			Sets:    []mobility.Set{{Cells: []int32{0}, Share: 1}},
		}},
		Serving:   recommender.Recommend{},
		Objective: caching.Sets,
	}
	for _, known := range []*caching.Problem{problem.WithoutRelations(), problem} {
		placement, err := caching.Greedy{}.Place(context.Background(), known, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("hold %s: %.3f\n", catalog.ID(placement[0][0]), problem.Value(placement))
	}
	// Output:
	// hold A: 0.429
	// hold C: 0.643
}
