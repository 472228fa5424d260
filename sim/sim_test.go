package sim

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/internal/modeltest"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

type script = modeltest.Script

const a, b, c = 0, 1, 2

// walk is one user passing two cells in 1000 s, in range of the first during
// [200, 600] and of the second during [400, 800]. It asks for A, B and C in the
// ratio 3:2:2, and takes C for the others with u = 0.5.
func walk(schemes ...Scheme) *Simulation {
	relations := recommender.NewRelations(3, []recommender.Relation{{Requested: a, Offered: c, Utility: .5}, {Requested: b, Offered: c, Utility: .5}})
	return &Simulation{
		Field: mobility.NewField(mobility.Area{Width: 1000, Height: 1000}, []mobility.Cell{
			{Position: r2.Point{X: 400, Y: 500}, Range: 200}, {Position: r2.Point{X: 600, Y: 500}, Range: 200},
		}),
		Catalog: &recommender.Catalog{Popularity: []float64{3, 2, 2}},
		Cohorts: []Cohort{{
			Group:   mobility.Group{Count: 1, Model: script{{End: 1000, From: r2.Point{Y: 500}, Velocity: r2.Point{X: 1}}}},
			Profile: &recommender.Profile{Popularity: []float64{3. / 7, 2. / 7, 2. / 7}, Relations: relations},
			Rate:    200,
		}},
		Schemes: schemes,
		To:      1000,
	}
}

func run(t testing.TB, s *Simulation) []Tally {
	t.Helper()
	results, err := s.Run(context.Background())
	if err != nil {
		t.Fatal(err)
	}
	return results.Tallies
}

// near checks the mean of values in [0, scale] within four standard errors.
func near(t *testing.T, what string, sum float64, n int64, want, scale float64) {
	t.Helper()
	if got := sum / float64(n); !(math.Abs(got-want) <= 4*math.Sqrt(want*(scale-want)/float64(n))) {
		t.Errorf("%s is %.5f over %d requests, want %.5f", what, got, n, want)
	}
}

func TestWalkGivesTheKnownSatisfaction(t *testing.T) {
	recommend, deliver := recommender.Recommend{}, recommender.Deliver{MaxUtility: 1}
	for name, k := range map[string]struct {
		scheme         Scheme
		patience, want float64
	}{
		"C, C":             {Scheme{Placement: caching.Placement{{c}, {c}}, Serving: recommend}, 0, 0.385714286},
		"A C, B C":         {Scheme{Placement: caching.Placement{{a, c}, {b, c}}, Serving: recommend}, 0, 0.528571429},
		"delivered":        {Scheme{Placement: caching.Placement{{a}, {c}}, Serving: deliver}, 0, 0.385714286},
		"hard":             {Scheme{Placement: caching.Placement{{a}, {c}}, Serving: recommender.Hard{}}, 0, 0.4 * 5 / 7},
		"nearest":          {Scheme{Placement: caching.Placement{{a}, {c}}, Serving: recommend, Nearest: true}, 0, 0.3 * 7.5 / 7},
		"patience":         {Scheme{Placement: caching.Placement{{a}, {c}}, Serving: recommend}, 100, 3.3 / 7},
		"patient delivery": {Scheme{Placement: caching.Placement{{a}, {c}}, Serving: deliver}, 100, 3.3 / 7},
		"offered once":     {Scheme{Placement: caching.Placement{{c}, {c}}, Serving: recommend}, 100, 0.7 * 4.5 / 7},
		// Sets: {0} 0.3, {0 1} 0.1, {1} 0.3.
		"patient, nearest": {Scheme{Placement: caching.Placement{{a}, {c}}, Serving: recommend, Nearest: true}, 100, (0.9 + 0.6 + 1.35) / 7},
		// C is in reach during [400, 800], and may stand in during half of that.
		"soft hours": {Scheme{Placement: caching.Placement{{}, {c}}, Serving: recommend, SoftHours: []mobility.Range{{High: 600}}}, 0, (0.8 + 0.5) / 7},
	} {
		s := walk(k.scheme)
		s.Patience = k.patience
		got := run(t, s)[0]
		near(t, name, got.Satisfaction, got.Requests(), k.want, 1)
		if off := float64(got.Requests()) - 200e3; math.Abs(off) > 4*math.Sqrt(200e3) {
			t.Errorf("%s: %d requests", name, got.Requests())
		}
	}
}

func TestMeanWait(t *testing.T) {
	s := walk(Scheme{Placement: caching.Placement{{a, b, c}, {}}})
	s.Patience = 100
	got := run(t, s)[0]
	// Half of the requests wait in vain, and a tenth wait 50 s on average.
	near(t, "the wait", got.Wait, got.Requests(), 55, 100)
}

func TestAbsentUsersAskNothingAndWaitersOutlastAnAbsence(t *testing.T) {
	s := walk(Scheme{Placement: caching.Placement{{a, b, c}, {}}})
	s.Cohorts[0].Group.Model = script{{End: 100}, {Start: 150, End: 200, From: r2.Point{X: 400, Y: 500}}}
	s.Patience, s.Bins = 70, 20
	got := run(t, s)[0]
	for bin, counts := range got.Timeline {
		if present := bin < 2 || bin == 3; present != (counts.Requests() > 0) {
			t.Errorf("bin %d has %d requests", bin, counts.Requests())
		}
	}
	near(t, "the hit ratio", float64(got.HardHits), got.Requests(), (20.+50)/150, 1)
}

func TestDailyRateFollowsTheClock(t *testing.T) {
	s := walk(Scheme{Placement: caching.Placement{{}, {}}})
	s.Cohorts[0].Group.Model, s.Cohorts[0].Rate = mobility.Static{}, 1
	s.Daily, _ = recommender.NewDaily([]float64{0, 1, 3, 4})
	s.Daily, s.To, s.Bins = s.Daily.From(6*3600), 86400, 4
	for bin, counts := range run(t, s)[0].Timeline {
		if want := []float64{1, 3, 4, 0}[bin] / 2 * 6 * 3600; math.Abs(float64(counts.Requests())-want) > 4*math.Sqrt(want) {
			t.Errorf("bin %d has %d requests, want %v", bin, counts.Requests(), want)
		}
	}
}

func TestReplayKeepsFileOrderAndItsLastInstant(t *testing.T) {
	s := walk(Scheme{Caches: online.NewNetwork(online.LRU{}, online.One, []float64{1, 1}, rand.NewPCG(1, 1))})
	s.Cohorts[0].Group.Model = script{{End: 9, From: r2.Point{X: 300, Y: 500}}}
	s.Cohorts = append(s.Cohorts, Cohort{Group: mobility.Group{Count: 30, Model: script{}}, Profile: s.Cohorts[0].Profile})
	s.Replay = []Request{{0, 0, a}, {5, AnyUser, a}, {5, 0, b}, {5, AnyUser, a}, {6, 7, a}, {9, 0, a}}
	s.From, s.To, s.Watch = 1, 9, func(int, float64) bool { return true }
	results, err := s.Run(context.Background())
	if err != nil {
		t.Fatal(err)
	}
	var taken []int32
	for _, record := range results.Tallies[0].Log {
		taken = append(taken, record.Taken)
	}
	if want := []int32{a, online.Miss, online.Miss, a}; !slices.Equal(taken, want) || results.Absent != 1 {
		t.Errorf("took %v with %d absent, want %v with 1", taken, results.Absent, want)
	}
}

func TestReplanningSeesCountsAndPaysForPushes(t *testing.T) {
	var times []float64
	var seen [][]float64
	s := walk(Scheme{Placement: caching.Placement{{a}, {a}}, Period: 300,
		Replan: func(_ context.Context, now float64, requests []float64) (caching.Placement, error) {
			times, seen = append(times, now), append(seen, slices.Clone(requests))
			return [][][]int32{{{b}, {a}}, {{b}, {c}}, {{a}, {b}}}[len(times)-1], nil
		}})
	s.Catalog.Sizes = []float64{1, 10, 100}
	s.Replay = []Request{{250, 0, b}, {350, 0, b}, {550, 0, c}, {650, 0, c}}
	s.From = 320
	got := run(t, s)[0]
	if !slices.Equal(times, []float64{300, 600, 900}) || !reflect.DeepEqual(seen, [][]float64{{0, 1, 0}, {0, 2, 1}, {0, 2, 2}}) {
		t.Errorf("replanned at %v from %v", times, seen)
	}
	// C, then A and B are pushed within the window, and one request for C misses.
	if got.HardHits != 2 || got.Pushed != 3 || got.Fetched != 4 || got.SizeFetched != 211 || got.SizeHit != 110 || got.SizeAsked != 210 {
		t.Errorf("got %+v", got)
	}
}

// town has walkers and standing users, more than 64 cells, and random placements.
func town(patience float64) *Simulation {
	const contents, cells = 60, 90
	src := rand.NewPCG(2, 3)
	r := rand.New(src)
	area := mobility.Area{Width: 2000, Height: 1500, Torus: true}
	var sites []mobility.Cell
	placement := make(caching.Placement, cells)
	for j := range cells {
		sites = append(sites, mobility.Cell{Position: area.RandomPoint(src), Range: 200})
		for _, k := range r.Perm(contents)[:4] {
			placement[j] = append(placement[j], int32(k))
		}
	}
	var pairs []recommender.Relation
	for range 400 {
		pairs = append(pairs, recommender.Relation{Requested: r.Int32N(contents), Offered: r.Int32N(contents), Utility: r.Float64()})
	}
	popularity := recommender.Shares(recommender.Zipf{Exponent: 0.8}.Weights(contents, nil))
	profile := &recommender.Profile{Popularity: popularity, Relations: recommender.NewRelations(contents, pairs)}
	return &Simulation{
		Field:   mobility.NewField(area, sites),
		Catalog: &recommender.Catalog{Popularity: popularity, Sizes: recommender.LogNormal{Mean: 5, Sigma: 1}.Sizes(contents, src)},
		Cohorts: []Cohort{
			{Group: mobility.Group{Model: mobility.RandomWaypoint{Speed: mobility.Range{Low: 1, High: 9}}, Count: 200, Seed: 1}, Profile: profile, Rate: 0.02, Seed: 2},
			{Group: mobility.Group{Model: mobility.Static{}, First: 5, Count: 70, Seed: 3}, Profile: &recommender.Profile{Popularity: popularity}, Rate: 0.01, Seed: 4},
		},
		Schemes: []Scheme{
			{Placement: placement, Serving: recommender.Recommend{}},
			{Placement: placement, Serving: recommender.Deliver{MaxUtility: 1}, Nearest: true},
			{Placement: placement, Serving: recommender.Recommend{Offers: 1}},
		},
		Start: 100, From: 300, To: 3000, Patience: patience, Bins: 5,
	}
}

func TestASubstituteThatWasMetOutlastsItsPlacement(t *testing.T) {
	s := walk(Scheme{Placement: caching.Placement{{c}, {}}, Serving: recommender.Deliver{MaxUtility: 1}, Period: 300,
		Replan: func(context.Context, float64, []float64) (caching.Placement, error) {
			return caching.Placement{{}, {}}, nil
		}})
	s.Replay, s.Patience = []Request{{250, 0, a}}, 100
	if got := run(t, s)[0]; got.SoftHits != 1 || got.Satisfaction != 0.5 {
		t.Errorf("got %+v", got)
	}
}

func TestNoTallyDependsOnWorkersOrOtherSchemes(t *testing.T) {
	for _, patience := range []float64{0, 90} {
		build := func() *Simulation {
			s := town(patience)
			capacities := slices.Repeat([]float64{20}, len(s.Field.Cells()))
			s.Schemes = append(s.Schemes,
				Scheme{Caches: online.NewNetwork(online.SimLRU{}, online.Lazy, capacities, rand.NewPCG(1, 1)), Serving: recommender.Recommend{}},
				Scheme{Caches: online.NewNetwork(online.QLRU{Q: 0.5}, online.All, capacities, rand.NewPCG(1, 1)), Nearest: true})
			return s
		}
		want := run(t, build())
		for _, workers := range []int{2, 7} {
			s := build()
			s.Workers = workers
			if !reflect.DeepEqual(run(t, s), want) {
				t.Errorf("patience %v: %d workers differ from one", patience, workers)
			}
		}
		for i := range want {
			s := build()
			s.Schemes = s.Schemes[i : i+1]
			if got := run(t, s)[0]; !reflect.DeepEqual(got, want[i]) || got.HardHits == 0 {
				t.Errorf("patience %v: scheme %d alone gives\n%+v, beside others\n%+v", patience, i, got, want[i])
			}
		}
	}
}

func TestHolderIndexAgreesWithThePlacement(t *testing.T) {
	s := town(0)
	placement, r := s.Schemes[0].Placement, rand.New(rand.NewPCG(4, 4))
	index := newPlan(&Engine{Catalog: s.Catalog}).newHolderIndex(placement)
	for range 20000 {
		content, reach := r.Int32N(60), reach{}
		reach.set([]int32{r.Int32N(90), r.Int32N(90)})
		want := slices.Contains(placement[reach.cells[0]], content) || slices.Contains(placement[reach.cells[1]], content)
		if index.has(content, &reach) != want {
			t.Fatalf("content %d in cells %v: want %v", content, reach.cells, want)
		}
	}
}

func TestCancellingStopsALongRun(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	s := town(0)
	s.To = 1e10
	s.Watch = func(int, float64) bool { cancel(); return false }
	if _, err := s.Run(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkW3(b *testing.B) {
	area := mobility.Area{Width: 1000, Height: 1000}
	popularity := recommender.Shares(recommender.Zipf{Exponent: 0.8}.Weights(10000, nil))
	var cells []mobility.Cell
	var top []int32
	for k := range int32(100) {
		top = append(top, k)
	}
	for _, p := range (mobility.PoissonFixed{Count: 20}).Sites(area, rand.NewPCG(1, 1)) {
		cells = append(cells, mobility.Cell{Position: p, Range: 200})
	}
	s := &Simulation{
		Field: mobility.NewField(area, cells), Catalog: &recommender.Catalog{Popularity: popularity}, To: 86400,
		Cohorts: []Cohort{{
			Group:   mobility.Group{Model: mobility.RandomWaypoint{Speed: mobility.Range{Low: 0.5, High: 1.5}}, Count: 1000},
			Profile: &recommender.Profile{Popularity: popularity}, Rate: 1. / 60,
		}},
	}
	b.Run("popular", func(b *testing.B) {
		for b.Loop() {
			s.Schemes = []Scheme{{Placement: slices.Repeat(caching.Placement{top}, 20)}}
			run(b, s)
		}
	})
	b.Run("lru", func(b *testing.B) {
		for b.Loop() {
			s.Schemes = []Scheme{{Caches: online.NewNetwork(online.LRU{}, online.One, slices.Repeat([]float64{100}, 20), rand.NewPCG(1, 1))}}
			run(b, s)
		}
	})
}
