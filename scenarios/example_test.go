package scenarios_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/scenarios"
)

// Run a built-in scenario with a few keys changed, and read its figures.
func Example() {
	experiment, err := scenarios.NewRegistry().Load("default", "replications=3", "time.duration=2h")
	if err != nil {
		log.Fatal(err)
	}
	results, err := experiment.Run(context.Background(), scenarios.Options{})
	if err != nil {
		log.Fatal(err)
	}
	gain := results.Difference(0, "ExactSCH*", "Single", "hit_ratio")
	fmt.Println(gain.N, "replications; a clear gain:", gain.Low > 0)
	// Output: 3 replications; a clear gain: true
}

// Everywhere puts the same one content in every cell.
type Everywhere struct {
	Content int `key:"content" help:"the content that every cell holds"`
}

func (e Everywhere) Place(_ context.Context, problem *caching.Problem, _ rand.Source) (caching.Placement, error) {
	placement := make(caching.Placement, len(problem.Cells))
	for cell := range placement {
		placement[cell] = []int32{int32(e.Content)}
	}
	return placement, nil
}

func ExampleRegistry_AddPolicy() {
	registry := scenarios.NewRegistry()
	if err := registry.AddPolicy("everywhere", "one content in every cell", func() caching.Policy { return &Everywhere{} }); err != nil {
		log.Fatal(err)
	}
	experiment, err := registry.Parse(`
		replications = 1
		cells = { range = 2000 }
		catalog = { count = 4, popularity = "uniform" }

		[[schemes]]
		name = "mine"
		policy = "everywhere"
		content = 3
		serving = "hard"`)
	if err != nil {
		log.Fatal(err)
	}
	results, err := experiment.Run(context.Background(), scenarios.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", results.Estimate(0, "mine", "expected").Mean)
	// Output: 0.250
}
