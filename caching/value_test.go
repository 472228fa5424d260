package caching_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/internal/brute"
	"github.com/softhit-sim/softhit/caching/internal/paper"
	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/recommender"
)

func TestValueEqualsThePlainFormula(t *testing.T) {
	eachFormula(t, func(t *testing.T, shape brute.Shape) {
		for seed := range uint64(300) {
			p := brute.Instance(seed, shape)
			x := scatter(p, rand.New(rand.NewPCG(seed, 0)), 0.4)
			if seed%3 == 0 {
				x[len(x)-1] = x[0] // identical cells are merged
			}
			near(t, fmt.Sprint("seed ", seed), p.Value(x), brute.Value(p, x), 1e-13)
		}
	})
}

// Gains that are never negative, and never rise as one copy is added, make a
// function monotone and submodular.
func TestObjectivesAreMonotoneAndSubmodular(t *testing.T) {
	eachFormula(t, func(t *testing.T, shape brute.Shape) {
		for seed := range uint64(200) {
			p := brute.Instance(seed, shape)
			if seed%4 < 2 {
				p = p.Knowing(caching.UtilityDistribution)
			}
			x := scatter(p, rand.New(rand.NewPCG(seed, 0)), 0.3)
			free := freePairs(p, x)
			if len(free) < 2 {
				continue
			}
			first := free[int(seed)%len(free)]
			more := paper.With(x, first.cell, first.content)
			xValue, moreValue := p.Value(x), p.Value(more)
			for _, pair := range freePairs(p, more) {
				early := p.Value(paper.With(x, pair.cell, pair.content)) - xValue
				late := p.Value(paper.With(more, pair.cell, pair.content)) - moreValue
				if !(late >= -1e-13 && late <= early+1e-13) {
					t.Fatalf("seed %d: %v gains %g, and %g after %v", seed, pair, early, late, first)
				}
			}
		}
	})
}

type pair struct {
	cell    int
	content int32
}

func freePairs(p *caching.Problem, x caching.Placement) []pair {
	var free []pair
	for cell := range x {
		for n := range int32(p.Catalog.Len()) {
			if !slices.Contains(x[cell], n) {
				free = append(free, pair{cell, n})
			}
		}
	}
	return free
}

func TestGainsAreDifferencesOfValues(t *testing.T) {
	eachFormula(t, func(t *testing.T, shape brute.Shape) {
		for seed := range uint64(60) {
			p := brute.Instance(seed, shape)
			if seed%4 < 2 {
				p = p.Knowing(caching.UtilityDistribution)
			}
			checkGains(t, p, seed, 30, p.Catalog.Len())
		}
		// Long rows use the memo, and a cell in over 64 sets has several blocks.
		for seed := range uint64(4) {
			shape.Cells, shape.Contents = 3, 90
			checkGains(t, brute.Instance(seed, shape), seed, 30, 14)
			crowded := brute.Instance(seed, shape) // so many cells that the memo keeps only one
			crowded.Capacities = make([]float64, 24_000)
			checkGains(t, crowded, seed, 12, 14)
			shape.Cells, shape.Contents = 8, 6
			checkGains(t, brute.Instance(seed, shape), seed, 30, 6)
		}
	})
}

// With many cells holders start sparse, and with many users rows keep sums by
// cell. Utilities of 1 and static users take short cuts, and make factors of 0.
func TestGainsInALargeField(t *testing.T) {
	for i, utility := range []float64{1, 1, 0.5, 0.5} {
		field := randomField{side: 900, cells: 12, users: 300, seconds: float64(i%2) * 200}.problem(t, synthetic(t, 20, 3, utility), 3)
		field.Capacities = slices.Repeat([]float64{3}, 1100+5000*(i%2))
		for _, objective := range []caching.Objective{caching.Sets, caching.Independent} {
			for _, serving := range []recommender.Valuer{recommend, deliver, recommender.Recommend{Offers: 1}} {
				checkGains(t, with(field, objective, serving), 1, 100, 8)
			}
		}
	}
}

// Long rows use the memo, which has a loop of its own for spread utilities. Only
// the first 16 pools keep their gain terms, and utilities of 1 take a short cut.
func TestGainsWithDenseRelationsAndManyPools(t *testing.T) {
	for _, c := range []struct {
		name            string
		pools           int
		degree, utility float64
		spread          recommender.Spread
	}{
		{"dense and spread", 2, 40, 0.4, recommender.Spread{Width: 0.3, Max: 1}},
		{"dense and certain", 1, 40, 1, recommender.Spread{}},
		{"many pools", 20, 3, 0.4, recommender.Spread{Width: 0.3, Max: 1}},
	} {
		t.Run(c.name, func(t *testing.T) {
			catalog := synthetic(t, 60, c.degree, c.utility)
			field := randomField{side: 500, cells: 6, users: 2, seconds: 600}.problem(t, catalog, 3)
			one := field.Pools[0]
			field.Pools = nil
			for seed := range uint64(c.pools) {
				profile := *one.Profile
				profile.Spread, profile.Spread.Seed = c.spread, seed
				field.Pools = append(field.Pools, caching.Pool{Profile: &profile, Sets: one.Sets, Users: one.Users})
			}
			for _, objective := range []caching.Objective{caching.Sets, caching.Independent} {
				for _, serving := range []recommender.Valuer{recommend, deliver, recommender.Recommend{Offers: 2}} {
					checkGains(t, with(field, objective, serving), 1, 30, 14)
				}
			}
		})
	}
}

// checkGains adds and removes copies of the first few contents at random.
func checkGains(t *testing.T, p *caching.Problem, seed uint64, steps, contents int) {
	t.Helper()
	model, err := p.Model()
	if err != nil {
		t.Fatal(err)
	}
	random, gains := rand.New(rand.NewPCG(seed, 0)), model.Gains()
	byCell, byContent := model.FirstGains(t.Context())
	x := make(caching.Placement, len(p.Capacities))
	for range steps {
		cell, now := random.IntN(len(p.Cells)), p.Value(x)
		for range 2 {
			if n := int32(random.IntN(p.Catalog.Len())); !slices.Contains(x[cell], n) {
				got, want := gains.Gain(int32(cell), n), p.Value(paper.With(x, cell, n))-now
				if !(math.Abs(got-want) < 1e-12 && got <= byCell[cell]*byContent[n]*(1+1e-13)) {
					t.Fatalf("seed %d: with %v, content %d gains %g in cell %d; want %g, and at most %g",
						seed, x[:len(p.Cells)], n, got, cell, want, byCell[cell]*byContent[n])
				}
			}
		}
		if n := int32(random.IntN(contents)); len(x[cell]) > 0 && random.IntN(3) == 0 {
			gains.Remove(int32(cell), x[cell][0])
			x[cell] = x[cell][1:]
		} else if !slices.Contains(x[cell], n) {
			gains.Add(int32(cell), n)
			x = paper.With(x, cell, n)
		}
	}
}

func TestServingModelsMayBePointers(t *testing.T) {
	p := brute.Instance(7, brute.Shape{Cells: 3})
	x := scatter(p, rand.New(rand.NewPCG(1, 0)), 0.4)
	for _, pair := range [][2]recommender.Valuer{
		{recommender.Hard{}, &recommender.Hard{}},
		{recommender.Recommend{Offers: 1}, &recommender.Recommend{Offers: 1}},
		{recommender.Deliver{MaxUtility: 2}, &recommender.Deliver{MaxUtility: 2}},
	} {
		near(t, fmt.Sprintf("%T", pair[1]),
			with(p, caching.Independent, pair[1]).Value(x), with(p, caching.Independent, pair[0]).Value(x), 0)
	}
}

func TestWithoutAFormulaThereIsNoValueAndNoPlan(t *testing.T) {
	p := brute.Instance(1, brute.Shape{})
	for _, bad := range []*caching.Problem{
		with(p, caching.Independent, capped{}), with(p, caching.Sets, nil), with(p, "exact", recommender.Hard{}),
	} {
		if value := bad.Value(place(t, caching.Popular{}, bad, 0)); !math.IsNaN(value) {
			t.Errorf("%s with %T has the value %g", bad.Objective, bad.Serving, value)
		}
		for _, policy := range []caching.Policy{caching.Greedy{}, caching.Anneal{}} {
			if _, err := policy.Place(t.Context(), bad, rand.NewPCG(0, 0)); !input.IsBad(err) {
				t.Errorf("%T on %s with %T: got %v, want an input error", policy, bad.Objective, bad.Serving, err)
			}
		}
	}
}
