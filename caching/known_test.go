package caching_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// The contents of the example in the paper's Section I.
const (
	contentA int32 = iota
	contentB
	contentC
)

func abc() *recommender.Catalog {
	return &recommender.Catalog{
		IDs:        []string{"A", "B", "-C"},
		Popularity: []float64{3, 2, 2},
		Relations: recommender.NewRelations(3, []recommender.Relation{
			{Requested: contentA, Offered: contentC, Utility: 0.5},
			{Requested: contentB, Offered: contentC, Utility: 0.5},
		}),
	}
}

// walk is one user who crosses two overlapping cells.
func walk(none, both float64) *caching.Problem {
	return fieldOf(abc(), 2, 2, []mobility.Set{
		{Share: none}, {Cells: []int32{0}, Share: 0.2}, {Cells: []int32{0, 1}, Share: both}, {Cells: []int32{1}, Share: 0.2},
	}, []caching.User{{Weight: 1, Cells: []int32{0, 1}, Q: []float64{0.4, 0.4}}})
}

func TestThePapersExample(t *testing.T) {
	p := oneCell(abc(), 1)
	popular, greedy := place(t, caching.Popular{}, p, 0), place(t, caching.Greedy{}, p, 0)
	if !same(popular, caching.Placement{{contentA}}) || !same(greedy, caching.Placement{{contentC}}) {
		t.Fatalf("popular holds %v and greedy %v; want A and C", popular, greedy)
	}
	near(t, "Single", p.WithoutRelations().Value(popular), 3.0/7, 1e-15)
	near(t, "SingleSCH*", p.Value(greedy), 4.5/7, 1e-15)
}

func TestTheWalkThroughTwoCells(t *testing.T) {
	p := walk(0.4, 0.2)
	for _, row := range []struct {
		x                         caching.Placement
		sets, eq12, deliver, eq17 float64
	}{
		{caching.Placement{{contentC}, {contentC}}, 0.385714286, 0.440000000, 0.385714286, 0.411428571},
		{caching.Placement{{contentA}, {contentC}}, 0.385714286, 0.394285714, 0.385714286, 0.394285714},
		{caching.Placement{{contentA, contentC}, {contentB, contentC}}, 0.528571429, 0.622857143, 0.528571429, 0.554285714},
	} {
		near(t, fmt.Sprint("sets of ", row.x), p.Value(row.x), row.sets, 5e-10)
		near(t, fmt.Sprint("Eq. 12 of ", row.x), with(p, caching.Independent, recommend).Value(row.x), row.eq12, 5e-10)
		near(t, fmt.Sprint("delivery of ", row.x), with(p, caching.Sets, deliver).Value(row.x), row.deliver, 5e-10)
		near(t, fmt.Sprint("Eq. 17 of ", row.x), with(p, caching.Independent, deliver).Value(row.x), row.eq17, 5e-10)
	}
	near(t, "with patience", walk(0.3, 0.3).Value(caching.Placement{{contentA}, {contentC}}), 3.3/7, 1e-15)
}

func TestTwoSubstitutesInReach(t *testing.T) {
	p := oneCell(&recommender.Catalog{
		Popularity: []float64{1, 0, 0},
		Relations:  recommender.NewRelations(3, []recommender.Relation{{Offered: 1, Utility: 0.4}, {Offered: 2, Utility: 0.5}}),
	}, 2)
	for serving, want := range map[recommender.Valuer]float64{recommend: 0.7, recommender.Recommend{Offers: 1}: 0.5, deliver: 0.5} {
		for _, objective := range []caching.Objective{caching.Sets, caching.Independent} {
			near(t, fmt.Sprintf("%s, %#v", objective, serving), with(p, objective, serving).Value(caching.Placement{{1, 2}}), want, 1e-15)
		}
	}
}

func TestAlgorithm2NeedsBothPasses(t *testing.T) {
	catalog := &recommender.Catalog{
		Popularity: slices.Concat([]float64{1.01}, slices.Repeat([]float64{1}, 10), slices.Repeat([]float64{0.0001}, 30)),
		Sizes:      slices.Concat([]float64{30}, slices.Repeat([]float64{3}, 10), slices.Repeat([]float64{1}, 30)),
	}
	if got := place(t, caching.Greedy{}, oneCell(catalog, 30), 0); !same(got, caching.Placement{{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}}) {
		t.Errorf("got %v, want the ten of size 3", got)
	}
	catalog = &recommender.Catalog{Popularity: []float64{100, 10, 1}, Sizes: []float64{31, 30, 1}}
	if got := place(t, caching.Greedy{}, oneCell(catalog, 30), 0); !same(got, caching.Placement{{1}}) {
		t.Errorf("got %v, want the one that fills the cell", got)
	}
}
