package objective_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/bound"
	"github.com/softhit-sim/softhit/caching/internal/brute"
	"github.com/softhit-sim/softhit/caching/internal/objective"
	"github.com/softhit-sim/softhit/caching/internal/paper"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

var servings = []recommender.Valuer{recommender.Hard{}, recommender.Recommend{}, recommender.Recommend{Offers: 2}, recommender.Deliver{MaxUtility: 1}}

func place(t *testing.T, policy caching.Policy, p *caching.Problem, workers int) caching.Placement {
	t.Helper()
	shared := *p
	shared.Workers = workers
	x, err := policy.Place(t.Context(), &shared, rand.NewPCG(1, 2))
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func same(a, b [][]int32) bool { return slices.EqualFunc(a, b, slices.Equal) }

func TestThePathsForLargeProblemsAgreeWithThePaper(t *testing.T) {
	objective.TreatAsLarge(t)
	for _, of := range []caching.Objective{caching.Sets, caching.Independent} {
		for _, serving := range servings {
			for seed := range uint64(60) {
				p := brute.Instance(seed, brute.Shape{Objective: of, Serving: serving})
				want := paper.FemtoGreedy(func(x paper.Placement) float64 { return brute.Value(p, x) }, brute.Ranking(p), p.Capacities)
				if got := place(t, caching.Greedy{}, p, 3); !same(got, want) {
					t.Fatalf("%s, %#v, seed %d: got %v, want %v", of, serving, seed, got, want)
				}
				if got, want := p.Value(want), brute.Value(p, want); !(math.Abs(got-want) < 1e-13) {
					t.Fatalf("%s, %#v, seed %d: the value is %v, want %v", of, serving, seed, got, want)
				}
			}
		}
	}
}

// crowded is 16 cells that overlap in some 200 sets, with 40 users and two tastes.
func crowded(t *testing.T, utility float64) *caching.Problem {
	area, src := mobility.Area{Width: 700, Height: 700}, rand.NewPCG(1, 2)
	relations, err := recommender.Random{Links: recommender.Links{Degree: 3, Utility: utility}}.Relate(40, src)
	if err != nil {
		t.Fatal(err)
	}
	popularity := recommender.Shares(recommender.Zipf{Exponent: 0.8}.Weights(40, nil))
	p := &caching.Problem{Catalog: &recommender.Catalog{Popularity: popularity}, Popularity: popularity, Capacities: slices.Repeat([]float64{3}, 16)}
	for range p.Capacities {
		p.Cells = append(p.Cells, mobility.Cell{Position: area.RandomPoint(src), Range: 200})
	}
	for seed, ranking := range []recommender.Ranking{recommender.Same, recommender.Shuffled} {
		group := mobility.Group{Model: mobility.RandomWaypoint{Speed: mobility.Range{Low: 1, High: 2}}, Count: 20, Seed: uint64(seed)}
		coverage, err := mobility.NewField(area, p.Cells).Measure(t.Context(), group, mobility.Survey{To: 400, KeepRow: func(int) bool { return true }})
		if err != nil {
			t.Fatal(err)
		}
		pool := caching.Pool{Profile: &recommender.Profile{Popularity: recommender.Taste{Ranking: ranking}.Popularity(popularity, src), Relations: relations}}
		for _, set := range coverage.Sets {
			pool.Sets = append(pool.Sets, mobility.Set{Cells: set.Cells, Share: set.Share / 2})
		}
		for _, row := range coverage.Rows {
			pool.Users = append(pool.Users, caching.User{Weight: 1.0 / 40, Cells: row.Cells, Q: row.Q})
		}
		p.Pools = append(p.Pools, pool)
	}
	return p
}

// Here cells share several blocks of sets, and rows turn from lists to dense.
func TestThePathsForLargeProblemsChangeNoPlacement(t *testing.T) {
	for _, utility := range []float64{1, 0.5} {
		p := crowded(t, utility)
		for _, p.Objective = range []caching.Objective{caching.Sets, caching.Independent} {
			for _, p.Serving = range servings {
				t.Run(fmt.Sprintf("%s,%#v,u=%g", p.Objective, p.Serving, utility), func(t *testing.T) {
					want := place(t, caching.Greedy{}, p, 1)
					objective.TreatAsLarge(t)
					for _, workers := range []int{1, 2, 7} {
						if got := place(t, caching.Greedy{}, p, workers); !same(got, want) {
							t.Errorf("%d workers: got %v, want %v", workers, got, want)
						}
					}
				})
			}
		}
	}
}

// The cells are so large here, and in so many sets, that a value is summed from gains.
func TestTheValueOfACrowdedFieldIsThePlainOne(t *testing.T) {
	for _, utility := range []float64{1, 0.5} {
		p := crowded(t, utility)
		p.Objective, p.Serving = caching.Sets, recommender.Recommend{}
		x := place(t, caching.Random{}, p, 1)
		p.Capacities = slices.Repeat([]float64{40}, len(x))
		if got, want := p.Value(x), brute.Value(p, x); !(math.Abs(got-want) < 1e-13) {
			t.Errorf("utility %v: got %v, want %v", utility, got, want)
		}
	}
}

// Long rows of relations use the memo, and bound most gains by chords.
func TestGreedyOnDenseRelationsIsThePapers(t *testing.T) {
	for _, of := range []caching.Objective{caching.Sets, caching.Independent} {
		for _, serving := range []recommender.Valuer{recommender.Recommend{}, recommender.Recommend{Offers: 2}, recommender.Deliver{MaxUtility: 1}} {
			p := crowded(t, 1)
			relations, err := recommender.Random{Links: recommender.Links{Degree: 35, Utility: 0.2, UtilityLaw: "exponential"}}.Relate(40, rand.NewPCG(3, 4))
			if err != nil {
				t.Fatal(err)
			}
			for i := range p.Pools {
				pool := &p.Pools[i]
				pool.Sets, pool.Users = pool.Sets[:12], pool.Users[:2]
				pool.Profile.Relations, pool.Profile.Spread = relations, recommender.Spread{Width: 0.1 * float64(i), Max: 1}
			}
			p.Objective, p.Serving = of, serving
			clear(p.Capacities[3:])
			want := paper.FemtoGreedy(func(x paper.Placement) float64 { return p.Value(x) }, brute.Ranking(p), p.Capacities)
			for _, workers := range []int{1, 3} {
				if got := place(t, caching.Greedy{}, p, workers); !same(got, want) {
					t.Errorf("%s, %#v, %d workers: got %v, want %v", of, serving, workers, got, want)
				}
			}
		}
	}
}

func TestGreedyOnASampleSaysSoAndIsScoredOnAllSets(t *testing.T) {
	p := crowded(t, 0.5)
	p.Objective, p.Serving = caching.Sets, recommender.Recommend{}
	warnings := 0
	p.Warn = func(string) { warnings++ }
	onAll := place(t, caching.Greedy{}, p, 1)
	objective.TreatAsLarge(t)
	if place(t, caching.Greedy{}, p, 1); warnings != 0 {
		t.Fatal("a warning, though nothing was sampled")
	}
	objective.LimitSample(t, 100)
	sampled := place(t, caching.Greedy{}, p, 1)
	if warnings != 1 || same(sampled, onAll) {
		t.Fatalf("%d warnings, and the placement %v", warnings, sampled)
	}
	best, got := brute.Value(p, onAll), p.Value(sampled)
	if want := brute.Value(p, sampled); !(math.Abs(got-want) < 1e-13 && got > 0.98*best) {
		t.Errorf("the value is %v, want %v; planned on all sets it is %v", got, want, best)
	}
	annealed := p.Value(place(t, caching.Anneal{Steps: 2000}, p, 1))
	if upper, err := bound.Upper(t.Context(), p, sampled); err != nil || annealed < got || upper < max(best, annealed) {
		t.Errorf("greedy has %v, anneal %v and the bound %v; error %v", got, annealed, upper, err)
	}

	// Where one substitute is enough, all the sets are cheap.
	warnings, p.Serving = 0, recommender.Hard{}
	if place(t, caching.Greedy{}, p, 1); warnings != 0 {
		t.Error("hard hits were planned on a sample")
	}
}
