package objective

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/recommender"
)

// asSets takes the users of a chain for coverage sets.
func asSets(users *Model) *Model {
	pool := Pool{users.pools[0].Profile, slices.Clone(users.pools[0].Views)}
	for i := range pool.Views {
		pool.Views[i].Q = nil
	}
	sets, _ := New(Setting{Cells: users.cells, Contents: users.contents, Pools: []Pool{pool}, Serving: users.serving})
	return sets
}

func TestSharedBlocksGiveTheSameGains(t *testing.T) {
	for _, serving := range []recommender.Valuer{recommender.Recommend{}, recommender.Recommend{Offers: 2}, recommender.Deliver{MaxUtility: 1}} {
		for _, degree := range []float64{3, 35} {
			t.Run("", func(t *testing.T) {
				users := chain(t, 6, 150, 40, degree, serving)
				plain := asSets(users)
				TreatAsLarge(t)
				checkGains(t, plain, asSets(users).Gains())
			})
		}
	}
}

func TestRowsOfALargePoolGiveTheSameGains(t *testing.T) {
	TreatAsLarge(t)
	for _, budget := range []int{rowBudget, 100} { // the second has sums for three rows
		model := chain(t, 30, 60, 20, 3, recommender.Recommend{})
		table := newMissTable(model)
		*table.matrices[0].budget = budget
		checkGains(t, model, table)
	}
}

func TestASampleKeepsEachCellsWeight(t *testing.T) {
	TreatAsLarge(t)
	LimitSample(t, 200)
	users, random := chain(t, 10, 2000, 20, 3, recommender.Recommend{}), rand.New(rand.NewPCG(5, 6))
	views := users.pools[0].Views
	slices.SortFunc(views, func(a, b View) int { return int(a.Cells[0] - b.Cells[0]) })
	for i := range views {
		views[i].Weight *= random.ExpFloat64()
	}
	views[7].Weight = 0.1
	all := asSets(users)
	sample := all.Sample()
	if count := sample.views(); count < 150 || count > 200 {
		t.Errorf("the sample has %d sets", count)
	}
	// A cell's sets are consecutive, so a systematic sample errs by less than a stride.
	want, _ := all.FirstGains(t.Context())
	got, _ := sample.FirstGains(t.Context())
	for cell := range want {
		if stride := 1.2 / 200; math.Abs(got[cell]-want[cell]) > stride {
			t.Errorf("cell %d weighs %v, want %v", cell, got[cell], want[cell])
		}
	}
}
