package caching_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/internal/brute"
	"github.com/softhit-sim/softhit/caching/internal/paper"
	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/recommender"
)

var policies = []caching.Policy{caching.Greedy{}, caching.Anneal{Steps: 200}, caching.Popular{}, caching.Random{}, caching.Geographic{}}

// awkward draws a problem, often with one of the extremes that users can set.
func awkward(seed uint64, sizes bool) *caching.Problem {
	shape := brute.Shape{Sizes: sizes, Objective: []caching.Objective{caching.Sets, caching.Independent}[seed/8%2]}
	p := brute.Instance(seed, shape)
	switch seed % 8 {
	case 0:
		p.Capacities[0] = 0
	case 1:
		p.Capacities[0] = 1e15
	case 2:
		p.Pools = nil
	case 3:
		p.Capacities, p.Cells, p.Pools = nil, nil, nil
	case 4:
		if sizes {
			p.Catalog.Sizes[0], p.Catalog.Sizes[2] = 0, 0
		}
	}
	return p
}

func TestEveryPolicyFillsTheCellsReproducibly(t *testing.T) {
	for _, policy := range policies {
		for seed := range uint64(160) {
			sizes := seed >= 80 && policy != caching.Geographic{}
			p := awkward(seed, sizes)
			x := place(t, policy, p, seed)
			for _, free := range freePairs(p, x) {
				if brute.Feasible(p, paper.With(x, free.cell, free.content)) {
					t.Fatalf("%T, seed %d: %v leaves room for %v", policy, seed, x, free)
				}
			}
			if again := place(t, policy, p, seed); !same(x, again) {
				t.Fatalf("%T, seed %d: gave %v, then %v", policy, seed, x, again)
			}
			if !reflect.DeepEqual(p, awkward(seed, sizes)) {
				t.Fatalf("%T, seed %d: the problem was changed", policy, seed)
			}
		}
	}
}

func TestEveryPolicyGivesUpWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, policy := range policies {
		if _, err := policy.Place(ctx, walk(0.4, 0.2), rand.NewPCG(0, 0)); !errors.Is(err, context.Canceled) {
			t.Errorf("%T: got %v", policy, err)
		}
	}
}

// cancelling cancels a context at its first draw.
type cancelling struct {
	rand.Source
	cancel func()
}

func (c cancelling) Uint64() uint64 {
	c.cancel()
	return c.Source.Uint64()
}

func TestAnnealGivesUpMidway(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := caching.Anneal{Steps: math.MaxInt}.Place(ctx, walk(0.4, 0.2), cancelling{rand.NewPCG(0, 0), cancel})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestPopularPassesOverWhatDoesNotFit(t *testing.T) {
	catalog := &recommender.Catalog{Popularity: []float64{1, 5, 4, 4, 9}, Sizes: []float64{1, 3, 2, 2, 7}}
	if got := place(t, caching.Popular{}, oneCell(catalog, 6), 0); !same(got, caching.Placement{{1, 2, 0}}) {
		t.Errorf("got %v", got)
	}
}

// shares is the part of the cells that holds each content.
func shares(x caching.Placement, contents int) []float64 {
	held := make([]float64, contents)
	for _, n := range slices.Concat(x...) {
		held[n] += 1 / float64(len(x))
	}
	return held
}

func TestRandomHoldsEachContentEquallyOften(t *testing.T) {
	const cells = 20_000
	x := place(t, caching.Random{}, fieldOf(synthetic(t, 10, 0, 1), cells, 3, nil, nil), 1)
	for n, share := range shares(x, 10) {
		near(t, fmt.Sprint("share of content ", n), share, 0.3, 4*math.Sqrt(0.3*0.7/cells))
	}
}

// stride lays the cells' offsets evenly over [0, 1), so that shares are exact to 1/cells.
type stride struct{ at, step uint64 }

func (s *stride) Uint64() uint64 {
	s.at += s.step
	return s.at
}

func TestGeographicReachesItsClosedForm(t *testing.T) {
	const cells = 20_000
	p := fieldOf(synthetic(t, 100, 0, 1), cells, 5, nil, nil)
	p.Area.Width *= cells / 20 // 20 cells a km²
	mu := 20e-6 * math.Pi * 200 * 200
	hitRatio := func(x caching.Placement) (sum float64) {
		for k, b := range shares(x, 100) {
			sum += p.Popularity[k] * (1 - math.Exp(-mu*b))
		}
		return sum
	}
	x, err := caching.Geographic{}.Place(t.Context(), p, &stride{step: math.MaxUint64 / cells})
	if err != nil || !brute.Feasible(p, x) || len(slices.Concat(x...)) != 5*cells {
		t.Fatalf("want five distinct contents in each cell; error %v", err)
	}
	near(t, "geographic", hitRatio(x), 0.3378, 5e-5)
	near(t, "most popular", hitRatio(place(t, caching.Popular{}, p, 0)), 0.2932, 5e-5)
}

func TestGeographicRefusesSizes(t *testing.T) {
	if _, err := (caching.Geographic{}).Place(t.Context(), brute.Instance(1, brute.Shape{Sizes: true}), rand.NewPCG(0, 0)); !input.IsBad(err) {
		t.Errorf("got %v, want an input error", err)
	}
}
