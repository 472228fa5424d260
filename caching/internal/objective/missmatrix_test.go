package objective

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/recommender"
)

// Only a large problem spends the budget, so this one is given little.
func TestRowsPastTheBudgetGiveTheSameGains(t *testing.T) {
	const users = 60
	model := chain(t, 30, users, 20, 3, recommender.Recommend{})
	table := newMissTable(model)
	*table.matrices[0].budget = 2 * users
	checkGains(t, model, table)
}

// chain is the independent objective for users who each see two cells of a row.
func chain(t *testing.T, cells int32, users, contents int, degree float64, serving recommender.Valuer) *Model {
	random := rand.New(rand.NewPCG(1, 2))
	relations, err := recommender.Random{Links: recommender.Links{Degree: degree, Utility: 0.5}}.Relate(contents, random)
	if err != nil {
		t.Fatal(err)
	}
	pool := Pool{Profile: &recommender.Profile{Popularity: slices.Repeat([]float64{1 / float64(contents)}, contents), Relations: relations}}
	for range users {
		cell := random.Int32N(cells - 1)
		pool.Views = append(pool.Views, View{1 / float64(users), []int32{cell, cell + 1}, []float64{random.Float64(), 1}})
	}
	model, _ := New(Setting{Cells: int(cells), Contents: contents, Independent: true, Pools: []Pool{pool}, Serving: serving})
	return model
}

func valueOf(t *testing.T, model *Model, x [][]int32) float64 {
	value, err := model.Value(t.Context(), x)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// checkGains adds and removes copies at random, and holds each gain against the values.
func checkGains(t *testing.T, model *Model, gains Gains) {
	random := rand.New(rand.NewPCG(3, 4))
	x := make([][]int32, model.cells)
	for range 300 {
		cell, n := random.Int32N(int32(model.cells)), random.Int32N(int32(model.contents))
		if len(x[cell]) > 5 {
			n = x[cell][0] // in a crowded cell nothing gains
		}
		if at := slices.Index(x[cell], n); at >= 0 {
			gains.Remove(cell, n)
			x[cell] = slices.Delete(x[cell], at, at+1)
			continue
		}
		before, got := valueOf(t, model, x), gains.Gain(cell, n)
		gains.Add(cell, n)
		x[cell] = append(x[cell], n)
		if want := valueOf(t, model, x) - before; !(math.Abs(got-want) < 1e-13) {
			t.Fatalf("content %d gains %g in cell %d, want %g", n, got, cell, want)
		}
	}
}
