package search_test

import (
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/internal/brute"
	"github.com/softhit-sim/softhit/caching/internal/paper"
	"github.com/softhit-sim/softhit/caching/internal/search"
)

func TestTrimmedQueuesChangeNoChoice(t *testing.T) {
	search.LimitQueues(t, 2, 0)
	for seed := range uint64(100) {
		p := brute.Instance(seed, brute.Shape{Cells: 3, Contents: 12})
		p.Capacities = []float64{5, 3, 4}
		got, err := caching.Greedy{}.Place(t.Context(), p, nil)
		want := paper.FemtoGreedy(func(x paper.Placement) float64 { return p.Value(x) }, brute.Ranking(p), p.Capacities)
		if err != nil || !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("seed %d: got %v, want %v; error %v", seed, got, want, err)
		}
	}
}
