package bound

import (
	"cmp"
	"context"
	"math"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/internal/brute"
	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/recommender"
	"gonum.org/v1/gonum/floats"
)

// anyDual has random multipliers, of which a third are 0.
func anyDual(p *caching.Problem, b budget, seed uint64) *dual {
	rule, _ := ruleOf(p.Serving)
	d, src := newDual(p, rule, b.groups(context.Background(), poolsOf(p, rule), len(p.Capacities)), nil), stream.Seed(seed).Source()
	for _, g := range d.groups {
		for k := range g.levels {
			g.levels[k], g.surplus[k] = float32(max(0, src.Float64()*0.6-0.2)), float32(max(0, src.Float64()*1.5-0.5))
		}
		for k := range g.cuts {
			g.cuts[k] = float32(max(0, src.Float64()*0.3-0.1))
		}
	}
	return d
}

// plainBound is the formula of the package's comment, with nothing left out.
func plainBound(p *caching.Problem, d *dual) (bound float64) {
	contents := len(p.Popularity)
	prices := make([]float64, len(p.Capacities)*contents)
	for _, g := range d.groups {
		cuts := append(slices.Clone(g.cuts), make([]float32, contents)...)
		for n := range contents {
			bound += g.weight * g.pool.profile.Popularity[n] * (d.rule.lines.at(g.levels[n]).base + float64(d.rule.offers)*float64(cuts[n]))
			worth := 0.0
			for _, o := range d.rule.appendOffers(nil, &g.pool.profile, int32(n)) {
				worth += g.weight * o.demand * max(0, d.rule.lines.at(g.levels[o.requested]).worth(&o)-float64(cuts[o.requested]))
			}
			bound += float64(g.surplus[n]) * worth
			for _, m := range g.members {
				prices[int(m.cell)*contents+n] += m.share * (1 - float64(g.surplus[n])) * worth
			}
		}
	}
	for j, room := range p.Capacities {
		var items []item
		for n := range contents {
			if size := p.Catalog.Size(int32(n)); size <= room {
				items = append(items, item{size: size, price: prices[j*contents+n]})
			}
		}
		slices.SortFunc(items, func(a, b item) int { return cmp.Compare(b.price/b.size, a.price/a.size) })
		for _, it := range items {
			if it.size == 0 {
				bound += it.price
			} else {
				bound, room = bound+it.price*min(1, room/it.size), max(0, room-it.size)
			}
		}
	}
	return bound
}

func mustEvaluate(t *testing.T, d *dual) float64 {
	t.Helper()
	bound, err := d.evaluate(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return bound
}

func TestAnyMultipliersGiveABound(t *testing.T) {
	eachInstance(t, func(t *testing.T, p *caching.Problem, seed uint64) {
		if optimum := brute.Optimum(p); optimum > 0 {
			if bound := mustEvaluate(t, anyDual(p, defaultBudget, seed)); !(bound*(1+rounding) >= optimum) {
				t.Errorf("seed %d: the bound is %v and the optimum %v", seed, bound, optimum)
			}
		}
	})
}

// These catalogs are large enough for evaluate to skip most contents.
func TestEvaluateAgreesWithThePlainFormula(t *testing.T) {
	for seed := range 24 {
		catalog := zipfCatalog(t, 400, recommender.Links{Degree: 4, Utility: 0.4, UtilityLaw: "exponential"})
		f := field{cells: 8, users: 5, capacity: float64(3 * (seed % 5)), seconds: 3600, spread: 0.2 * float64(seed%2)}
		if seed >= 12 {
			catalog.Sizes = recommender.LogNormal{Mean: 4, Sigma: 1}.Sizes(400, stream.Seed(seed).Source())
			catalog.Sizes[399] = 0
		}
		p := f.problem(t, catalog, servings[seed%len(servings)], seed)
		d := anyDual(p, budget{pairs: 400 * (1 + seed), offers: 1e9}, uint64(seed))
		if got, want := mustEvaluate(t, d), plainBound(p, d); !(math.Abs(got-want) < 1e-12) {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestGroupsKeepEveryWeightWithinTheBudget(t *testing.T) {
	p := defaultField.problem(t, zipfCatalog(t, 128, recommender.Links{}), recommender.Hard{}, 0)
	pools := poolsOf(p, rule{})
	want := make([]float64, len(p.Cells)+1) // each cell's weight, and then all
	for _, set := range pools[0].sets {
		want[len(p.Cells)] += set.Share
		for _, cell := range set.Cells {
			want[cell] += set.Share
		}
	}
	for allowed, count := range map[int]int{1: groupsPerPool, 32: 32, 4096: len(pools[0].sets)} {
		groups, got := budget{pairs: 128 * allowed, offers: 1}.groups(t.Context(), pools, len(p.Capacities)), make([]float64, len(want))
		for _, g := range groups {
			got[len(p.Cells)] += g.weight
			for _, m := range g.members {
				got[m.cell] += g.weight * m.share
			}
		}
		if len(groups) != count || !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("%d groups of weights %v, want %d of %v", len(groups), got, count, want)
		}
	}
}
