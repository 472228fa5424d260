package sim_test

import (
	"context"
	"fmt"
	"log"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/sim"
)

// The paper's first example: of three contents with popularity 3, 2 and 2, the
// last will do for the others half of the time. One cell holds one content.
func ExampleSimulation_Run() {
	catalog := &recommender.Catalog{Popularity: []float64{3, 2, 2}}
	relations := recommender.NewRelations(3, []recommender.Relation{
		{Requested: 0, Offered: 2, Utility: 0.5},
		{Requested: 1, Offered: 2, Utility: 0.5},
	})
	simulation := sim.Simulation{
		Field:   mobility.NewField(mobility.Area{Width: 100, Height: 100}, []mobility.Cell{{Position: r2.Point{X: 50, Y: 50}, Range: 200}}),
		Catalog: catalog,
		Cohorts: []sim.Cohort{{
			Group:   mobility.Group{Model: mobility.Static{}, Count: 100},
			Profile: &recommender.Profile{Popularity: recommender.Shares(catalog.Popularity), Relations: relations},
			Rate:    1,
		}},
		Schemes: []sim.Scheme{
			{Placement: caching.Placement{{0}}, Serving: recommender.Hard{}},
			{Placement: caching.Placement{{2}}, Serving: recommender.Recommend{}},
		},
		To: 3600,
	}
	results, err := simulation.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, tally := range results.Tallies {
		fmt.Printf("%.2f\n", tally.Satisfaction/float64(tally.Requests()))
	}
	// Output:
	// 0.43
	// 0.64
}
