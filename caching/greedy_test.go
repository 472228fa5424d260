package caching_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/internal/brute"
	"github.com/softhit-sim/softhit/caching/internal/paper"
	"github.com/softhit-sim/softhit/recommender"
)

func same(a, b caching.Placement) bool { return slices.EqualFunc(a, b, slices.Equal) }

func plainValue(p *caching.Problem) func(paper.Placement) float64 {
	return func(x paper.Placement) float64 { return brute.Value(p, x) }
}

func TestGreedyInOneCellIsAlgorithm1Or2(t *testing.T) {
	for seed := range uint64(400) {
		p := brute.Instance(seed, brute.Shape{Cells: 1, Sizes: seed%4 < 2})
		f := func(S []int32) float64 { return brute.Value(p, caching.Placement{S}) } // Eq. 5
		got := place(t, caching.Greedy{}, p, seed)[0]
		if p.Catalog.Sizes != nil { // the two passes may tie, so only the values must agree
			near(t, fmt.Sprint("seed ", seed), f(got), f(paper.Algorithm2(f, brute.Ranking(p), p.Catalog.Sizes, p.Capacities[0])), 1e-13)
		} else if want := paper.Algorithm1(f, brute.Ranking(p), int(p.Capacities[0])); !slices.Equal(got, want) {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestLazyGreedyEqualsPlainGreedy(t *testing.T) {
	eachFormula(t, func(t *testing.T, shape brute.Shape) {
		for seed := range uint64(200) {
			shape.Nearest = seed%5 == 0
			p := brute.Instance(seed, shape)
			if got, want := place(t, caching.Greedy{}, p, seed), paper.FemtoGreedy(plainValue(p), brute.Ranking(p), p.Capacities); !same(got, want) {
				t.Fatalf("seed %d: got %v, want %v", seed, got, want)
			}
		}
	})
}

func TestLazyGreedyEqualsPlainGreedyAmongManyTies(t *testing.T) {
	for _, utility := range []float64{1, 0.3} {
		catalog := synthetic(t, 30, 3, utility)
		catalog.Popularity = slices.Repeat([]float64{1}, 30)
		field := randomField{side: 700, cells: 6, users: 12}.problem(t, catalog, 4) // static users, so weights tie too
		for _, objective := range []caching.Objective{caching.Sets, caching.Independent} {
			for _, serving := range []recommender.Valuer{recommender.Hard{}, recommender.Recommend{}, recommender.Deliver{MaxUtility: 1}} {
				p := with(field, objective, serving)
				want := paper.FemtoGreedy(func(x paper.Placement) float64 { return p.Value(x) }, brute.Ranking(p), p.Capacities)
				if got := place(t, caching.Greedy{}, p, 0); !same(got, want) {
					t.Errorf("%s, %T, u = %g: got %v, want %v", objective, serving, utility, got, want)
				}
			}
		}
	}
}

func TestAlgorithm2IsTheBetterPass(t *testing.T) {
	eachFormula(t, func(t *testing.T, shape brute.Shape) {
		shape.Sizes = true
		for seed := range uint64(100) {
			p := brute.Instance(seed, shape)
			got := place(t, caching.Greedy{}, p, seed)
			sizes := p.Catalog.Sizes
			first := paper.ModifiedGreedy(plainValue(p), brute.Ranking(p), sizes, sizes, p.Capacities)
			second := paper.ModifiedGreedy(plainValue(p), brute.Ranking(p), slices.Repeat([]float64{1}, len(sizes)), sizes, p.Capacities)
			for cell := range got {
				if !slices.Equal(got[cell], first[cell]) && !slices.Equal(got[cell], second[cell]) {
					t.Fatalf("seed %d: got %v from the passes %v and %v", seed, got, first, second)
				}
			}
			if brute.Value(p, got) < max(brute.Value(p, first), brute.Value(p, second))-1e-9 {
				t.Fatalf("seed %d: %v is worse than one of the passes %v and %v", seed, got, first, second)
			}
		}
	})
}

// Under nearest association each cell must get what it would get alone.
func TestCellsThatNeverOverlapArePlannedAlone(t *testing.T) {
	for seed := range uint64(300) {
		p := brute.Instance(seed, brute.Shape{Cells: 3, Sizes: seed%4 > 0, Nearest: true})
		together := place(t, caching.Greedy{}, p, seed)
		for cell := range together {
			alone := *p
			alone.Capacities = make([]float64, 3)
			alone.Capacities[cell] = p.Capacities[cell]
			if got := place(t, caching.Greedy{}, &alone, seed)[cell]; !slices.Equal(got, together[cell]) {
				t.Fatalf("seed %d: cell %d holds %v alone, and %v with the others", seed, cell, got, together[cell])
			}
		}
	}
}

func TestTheoremsHoldAndAnnealLiesBetweenGreedyAndTheOptimum(t *testing.T) {
	short, mended := 0, 0
	for _, theorem := range []struct {
		name  string
		cells int
		sizes bool
		ratio float64
	}{
		{"theorem 1", 1, false, 1 - 1/math.E},
		{"theorem 2", 1, true, (1 - 1/math.E) / 2},
		{"theorem 3", 2, false, 0.5},
		{"no theorem", 2, true, 0},
	} {
		t.Run(theorem.name, func(t *testing.T) {
			eachFormula(t, func(t *testing.T, shape brute.Shape) {
				shape.Sizes = theorem.sizes
				for seed := range uint64(40) {
					shape.Cells, shape.Contents = theorem.cells, 0
					if theorem.cells > 1 && seed%4 == 0 {
						shape.Cells, shape.Contents = 3, 4
					}
					p := brute.Instance(seed, shape)
					greedy := brute.Value(p, place(t, caching.Greedy{}, p, seed))
					annealed := brute.Value(p, place(t, caching.Anneal{Steps: 400}, p, seed))
					optimum := brute.Optimum(p)
					if greedy < theorem.ratio*optimum || greedy > annealed+1e-13 || annealed > optimum+1e-13 {
						t.Fatalf("seed %d: greedy %g, anneal %g, optimum %g", seed, greedy, annealed, optimum)
					}
					if greedy < optimum-1e-9 {
						short++
						if annealed > greedy+1e-9 {
							mended++
						}
					}
				}
			})
		})
	}
	t.Logf("greedy fell short of the optimum %d times; anneal improved %d of them", short, mended)
	if short == 0 || mended < short/2 {
		t.Error("anneal should improve most of them")
	}
}

func TestAnnealImprovesOnGreedyForYouTube(t *testing.T) {
	p := defaultField.problem(t, realCatalog(t, "youtube-080727", 0), 5)
	greedy, annealed := p.Value(place(t, caching.Greedy{}, p, 0)), p.Value(place(t, caching.Anneal{}, p, 0))
	// A separate program gained 0.004 on average, and left 0.007 to the bound.
	if annealed < greedy+0.002 {
		t.Errorf("greedy reaches %.4f and anneal %.4f", greedy, annealed)
	}
}
