package bound_test

import (
	"context"
	"fmt"
	"log"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/bound"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// One cell with room for one of three contents. Whoever asks for content 0 or 1
// takes content 2 half of the time, and the bound proves that holding it is best.
func ExampleUpper() {
	catalog := &recommender.Catalog{
		Popularity: []float64{3, 2, 2},
		Relations: recommender.NewRelations(3, []recommender.Relation{
			{Requested: 0, Offered: 2, Utility: 0.5}, {Requested: 1, Offered: 2, Utility: 0.5},
		}),
	}
	profile := &recommender.Profile{Popularity: recommender.Shares(catalog.Popularity), Relations: catalog.Relations}
	problem := &caching.Problem{
		Capacities: []float64{1},
		Catalog:    catalog,
		Popularity: profile.Popularity,
		Pools:      []caching.Pool{{Profile: profile, Sets: []mobility.Set{{Cells: []int32{0}, Share: 1}}}},
		Serving:    recommender.Recommend{},
		Objective:  caching.Sets,
	}
	placement := caching.Placement{{2}}
	upper, err := bound.Upper(context.Background(), problem, placement)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f of at most %.4f\n", problem.Value(placement), upper)
	// Output: 0.6429 of at most 0.6429
}
