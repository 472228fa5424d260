package recommender_test

import (
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/softhit-sim/softhit/recommender"
)

// A synthetic catalog in clusters of four, and the chance that a user takes one
// of a content's three substitutes.
func Example() {
	src := rand.NewPCG(1, 2)
	model := recommender.Clusters{Links: recommender.Links{Degree: 3, Utility: 0.5}}
	relations, err := model.Relate(100, src)
	if err != nil {
		log.Fatal(err)
	}
	catalog := recommender.Catalog{Popularity: recommender.Zipf{Exponent: 1}.Weights(100, src), Relations: relations}

	var offers []recommender.Offer
	row := catalog.Relations.Substitutes(0)
	for i, content := range row.Contents {
		offers = append(offers, recommender.Offer{Content: content, Utility: row.Utilities[i]})
	}
	fmt.Printf("content 0 has %.1f%% of the requests\n", 100*recommender.Shares(catalog.Popularity)[0])
	fmt.Println("a substitute is taken with probability", recommender.Recommend{}.Value(offers))
	// Output:
	// content 0 has 19.3% of the requests
	// a substitute is taken with probability 0.875
}
