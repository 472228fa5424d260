package bound

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/internal/brute"
	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

var servings = []recommender.Valuer{
	&recommender.Hard{}, recommender.Recommend{}, recommender.Recommend{Offers: 1}, &recommender.Recommend{Offers: 2},
	recommender.Deliver{MaxUtility: 1}, &recommender.Deliver{MaxUtility: 2},
}

// eachInstance visits 480 small problems, over all serving models and sizes.
func eachInstance(t *testing.T, check func(t *testing.T, p *caching.Problem, seed uint64)) {
	for i, serving := range servings {
		for j, sizes := range []bool{false, true} {
			t.Run(fmt.Sprintf("%T%v/sizes=%v", serving, serving, sizes), func(t *testing.T) {
				for seed := uint64(100 * (2*i + j)); seed%100 < 40; seed++ {
					check(t, brute.Instance(seed, brute.Shape{Serving: serving, Sizes: sizes}), seed)
				}
			})
		}
	}
}

func mustBound(t testing.TB, p *caching.Problem, known caching.Placement, b budget) float64 {
	t.Helper()
	bound, err := upper(t.Context(), p, known, b)
	if err != nil {
		t.Fatal(err)
	}
	return bound
}

func TestNoPlacementExceedsTheBound(t *testing.T) {
	// The small budgets make sets share their multipliers, and pools go in batches.
	budgets := []budget{defaultBudget, {pairs: 50, offers: 1e6, work: 1e4}, {pairs: 1, offers: 1, work: 1}}
	eachInstance(t, func(t *testing.T, p *caching.Problem, seed uint64) {
		optimum := brute.Optimum(p)
		var known caching.Placement
		if seed%3 > 0 {
			known = place(t, caching.Greedy{}, p)
		}
		for _, b := range budgets {
			if bound := mustBound(t, p, known, b); !(optimum <= bound && bound <= 1+2*rounding) {
				t.Errorf("seed %d, %+v: the bound is %v and the optimum %v", seed, b, bound, optimum)
			}
		}
	})
}

func TestTheBoundIsExactWhereCellsAreApartAndNothingIsRelated(t *testing.T) {
	for seed := range uint64(100) {
		p := brute.Instance(seed, brute.Shape{Serving: recommender.Hard{}, Nearest: true})
		if bound, optimum := mustBound(t, p, nil, defaultBudget), brute.Optimum(p); math.Abs(bound-optimum) > 1e-8 {
			t.Errorf("seed %d: the bound is %v and the optimum %v", seed, bound, optimum)
		}
	}
}

func TestEveryLineIsAboveEveryValue(t *testing.T) {
	src := stream.Seed(1).Source()
	for _, serving := range []recommender.Valuer{recommender.Recommend{}, recommender.Deliver{MaxUtility: 1}} {
		rule, _ := ruleOf(serving)
		for trial := range 300 {
			var offers []recommender.Offer
			var terms []offer
			for u := []float64{1, src.Float64(), src.Float64() / 10}[trial%3]; len(offers) < trial%10; u *= math.Sqrt(src.Float64()) {
				offers = append(offers, recommender.Offer{Utility: u})
				terms = append(terms, offer{utility: u, hazard: min(-math.Log(1-u), certainHazard)})
			}
			lowest, value := math.Inf(1), serving.Value(offers)
			for _, l := range rule.lines {
				sum := l.base
				for _, o := range terms {
					sum += l.worth(&o)
				}
				lowest = min(lowest, sum)
			}
			// The best line also touches the value, but for the spacing of the lines.
			if !(lowest >= value-1e-14 && lowest <= value+1.0/topLine) {
				t.Fatalf("%T: the lowest line is at %v and the value of %v is %v", serving, lowest, offers, value)
			}
		}
	}
}

// onlySubstitutes has two cells, always in reach. The one content that is asked for
// fits in neither, and so many others stand in for it with utility 0.5.
func onlySubstitutes(count int32, serving recommender.Valuer) *caching.Problem {
	catalog := &recommender.Catalog{Popularity: []float64{1}, Sizes: []float64{99}}
	var pairs []recommender.Relation
	for n := range count {
		catalog.Popularity, catalog.Sizes = append(catalog.Popularity, 0), append(catalog.Sizes, 1)
		pairs = append(pairs, recommender.Relation{Requested: 0, Offered: n + 1, Utility: 0.5})
	}
	return &caching.Problem{
		Capacities: []float64{2, 2}, Catalog: catalog, Popularity: catalog.Popularity, Serving: serving,
		Pools: []caching.Pool{{
			Profile: &recommender.Profile{Popularity: catalog.Popularity, Relations: recommender.NewRelations(catalog.Len(), pairs)},
			Sets:    []mobility.Set{{Cells: []int32{0, 1}, Share: 1}},
		}},
	}
}

func TestTheBoundCountsOnlyDistinctOffersThatAreMade(t *testing.T) {
	for _, c := range []struct {
		substitutes int32
		offers      int
		want        float64
	}{{1, 0, 0.5}, {2, 0, 0.75}, {6, 0, 0.9375}, {6, 1, 0.5}, {6, 2, 0.75}, {6, 3, 0.875}} {
		p := onlySubstitutes(c.substitutes, recommender.Recommend{Offers: c.offers})
		if bound := mustBound(t, p, nil, defaultBudget); bound < c.want || bound > 1.01*c.want {
			t.Errorf("%+v: the bound is %v", c, bound)
		}
	}
}

func TestAnnealIsWithinTwoPercentOnYouTube(t *testing.T) {
	p := defaultField.problem(t, readCatalog(t, "youtube-080727", 0), recommender.Recommend{}, 0)
	known := place(t, caching.Anneal{}, p)
	value, bound := p.Value(known), mustBound(t, p, known, defaultBudget)
	if value > bound || value < 0.98*bound {
		t.Errorf("anneal has %v and the bound is %v", value, bound)
	}
	if again := mustBound(t, p, known, defaultBudget); again != bound {
		t.Errorf("the bound was %v and then %v", bound, again)
	}
}

type outsideServing struct{ recommender.Hard }

func TestUpperSaysWhyItHasNoAnswer(t *testing.T) {
	p := defaultField.problem(t, zipfCatalog(t, 10, recommender.Links{}), outsideServing{}, 0)
	if _, err := Upper(t.Context(), p, nil); !errors.Is(err, ErrNoBound) {
		t.Errorf("for an outside model: %v", err)
	}
	p.Serving = recommender.Hard{}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Upper(ctx, p, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancellation: %v", err)
	}
}
