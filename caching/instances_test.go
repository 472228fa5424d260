package caching_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/internal/brute"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// capped is an custom serving model: half the sum of the utilities, with odd
// contents counting for less, up to 0.8. It is monotone and submodular.
type capped struct{ recommender.Hard }

func (capped) Value(offers []recommender.Offer) float64 {
	sum := 0.0
	for _, offer := range offers {
		sum += offer.Utility / float64(2+offer.Content%2)
	}
	return min(0.8, sum)
}

// eachFormula runs a test for every objective and serving model that have one.
func eachFormula(t *testing.T, test func(t *testing.T, shape brute.Shape)) {
	for _, s := range []struct {
		name    string
		serving recommender.Valuer
	}{
		{"hard", recommender.Hard{}},
		{"recommend", recommender.Recommend{}},
		{"one-offer", recommender.Recommend{Offers: 1}},
		{"two-offers", recommender.Recommend{Offers: 2}},
		{"deliver", recommender.Deliver{MaxUtility: 4}},
		{"custom", capped{}},
	} {
		for _, objective := range []caching.Objective{caching.Sets, caching.Independent} {
			if s.name != "custom" || objective == caching.Sets {
				t.Run(string(objective)+"/"+s.name, func(t *testing.T) {
					test(t, brute.Shape{Objective: objective, Serving: s.serving})
				})
			}
		}
	}
}

func place(t testing.TB, policy caching.Policy, p *caching.Problem, seed uint64) caching.Placement {
	t.Helper()
	x, err := policy.Place(t.Context(), p, rand.NewPCG(seed, 1))
	if err != nil {
		t.Fatal(err)
	}
	if !brute.Feasible(p, x) {
		t.Fatalf("seed %d: %T gave %v, which does not fit %v", seed, policy, x, p.Capacities)
	}
	return x
}

// scatter holds each content in each cell with the given chance, whatever the capacity.
func scatter(p *caching.Problem, random *rand.Rand, chance float64) caching.Placement {
	x := make(caching.Placement, len(p.Capacities))
	for cell := range x {
		for n := range int32(p.Catalog.Len()) {
			if random.Float64() < chance {
				x[cell] = append(x[cell], n)
			}
		}
	}
	return x
}

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g", what, got, want)
	}
}

// oneCell is a cell that is always in range, under Recommend.
func oneCell(catalog *recommender.Catalog, capacity float64) *caching.Problem {
	return fieldOf(catalog, 1, capacity, []mobility.Set{{Cells: []int32{0}, Share: 1}},
		[]caching.User{{Weight: 1, Cells: []int32{0}, Q: []float64{1}}})
}

// fieldOf is a problem with one pool, under Recommend and Sets.
func fieldOf(catalog *recommender.Catalog, cells int, capacity float64, sets []mobility.Set, users []caching.User) *caching.Problem {
	popularity := recommender.Shares(catalog.Popularity)
	profile := &recommender.Profile{Popularity: popularity, Relations: catalog.Relations}
	return &caching.Problem{
		Area:       mobility.Area{Width: 1000, Height: 1000},
		Cells:      slices.Repeat([]mobility.Cell{{Range: 200}}, cells),
		Capacities: slices.Repeat([]float64{capacity}, cells),
		Catalog:    catalog,
		Popularity: popularity,
		Pools:      []caching.Pool{{Profile: profile, Sets: sets, Users: users}},
		Serving:    recommender.Recommend{},
		Objective:  caching.Sets,
	}
}

func with(p *caching.Problem, objective caching.Objective, serving recommender.Valuer) *caching.Problem {
	changed := *p
	changed.Objective, changed.Serving = objective, serving
	return &changed
}
