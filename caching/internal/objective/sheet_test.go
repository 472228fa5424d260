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
	const cells, contents, users = 30, 20, 60
	random := rand.New(rand.NewPCG(1, 2))
	relations, err := recommender.Random{Links: recommender.Links{Degree: 3, Utility: 0.5}}.Relate(contents, random)
	if err != nil {
		t.Fatal(err)
	}
	pool := Pool{Profile: &recommender.Profile{Popularity: slices.Repeat([]float64{1.0 / contents}, contents), Relations: relations}}
	for range users {
		cell := random.Int32N(cells - 1)
		pool.Views = append(pool.Views, View{1.0 / users, []int32{cell, cell + 1}, []float64{random.Float64(), 1}})
	}
	model, _ := New(Setting{Cells: cells, Contents: contents, Independent: true, Pools: []Pool{pool}, Serving: recommender.Recommend{}})
	table := newMissTable(model)
	*table.sheets[table.stock.shelves[0]].budget = 2 * users
	x := make([][]int32, cells)
	for range 300 {
		cell, n := random.Int32N(cells), random.Int32N(contents)
		if at := slices.Index(x[cell], n); at >= 0 {
			table.Remove(cell, n)
			x[cell] = slices.Delete(x[cell], at, at+1)
			continue
		}
		before, got := model.Value(x), table.Gain(cell, n)
		table.Add(cell, n)
		x[cell] = append(x[cell], n)
		if want := model.Value(x) - before; !(math.Abs(got-want) < 1e-13) {
			t.Fatalf("content %d gains %g in cell %d, want %g", n, got, cell, want)
		}
	}
}
