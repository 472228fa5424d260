package sim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// plugIn is a collector, a workload or a learner that only starts.
type plugIn func(run *Run)

func (p plugIn) Collect(run *Run) (func() Output, error) { p(run); return nil, nil }
func (p plugIn) Start(run *Run) error                    { p(run); return nil }

func play(t testing.TB, e *Engine) *Outcome {
	t.Helper()
	outcome, err := e.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func lru(capacities ...float64) Scheme {
	return Scheme{Caches: online.NewNetwork(online.LRU{}, online.One, capacities, rand.NewPCG(1, 1)), Serving: recommender.Recommend{}}
}

func TestEventsOfOneInstantComeInTheStatedOrder(t *testing.T) {
	s := walk(Scheme{Placement: caching.Placement{{a}, {b}}})
	s.Replay, s.Patience = []Request{{100, 0, c}, {200, 0, a}, {350, 0, b}, {600, 0, a}, {1000, 0, a}}, 100
	e := s.Engine()
	var heard []string
	e.Collectors = []NamedCollector{{"all", plugIn(func(run *Run) {
		run.At(200, func() {})
		run.Listen(func(e Event) { heard = append(heard, fmt.Sprint(e.Time, " ", e.Kind, " ", e.Cell)) }, slices.Concat(sharedKinds, schemeKinds)...)
	})}}
	outcome := play(t, e)
	want := "0 appear -1, 0 turn -1, 100 request -1, " +
		"200 enter 0, 200 timer -1, 200 deadline -1, 200 miss -1, 200 request -1, 200 hard_hit 0, " +
		"350 request -1, 400 enter 1, 400 hard_hit 1, 500 handover 1, 600 request -1, 600 hard_hit 0, 600 leave 0, 800 leave 1, " +
		"1000 request -1, 1000 vanish -1, 1100 deadline -1, 1100 miss -1"
	if got := strings.Join(heard, ", "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	for kind, n := range outcome.Events {
		if want := strings.Count(want, " "+Kind(kind).String()+" "); n != int64(want) {
			t.Errorf("counted %d of %v, want %d", n, Kind(kind), want)
		}
	}
}

func TestLogOpensAndClosesAtTheEndsOfTheWindow(t *testing.T) {
	s := walk(Scheme{Placement: caching.Placement{{}, {c}}, Serving: recommender.Deliver{MaxUtility: 1}})
	s.Replay, s.Patience, s.From, s.To = []Request{{250, 0, c}, {550, 0, a}}, 300, 300, 700
	e := s.Engine()
	var log strings.Builder
	e.Collectors = []NamedCollector{{"log", EventLog{&log, func(int) string { return "ann" }}}}
	play(t, e)
	// The substitute is handed over out of range, from the cell in which it was met.
	const want = `time,event,user,cell,scheme,content
300,appear,ann,,,
300,enter,ann,0,,
400,enter,ann,1,,
500,handover,ann,1,,
550,request,ann,,,0
600,leave,ann,0,,
700,leave,ann,1,,
700,vanish,ann,,,
850,soft_hit,ann,1,0,2
`
	if log.String() != want {
		t.Errorf("got\n%s", &log)
	}
}

// randomTown varies the town, and gives it paths with absences and jumps.
func randomTown(seed uint64) *Simulation {
	r := rand.New(rand.NewPCG(seed, 9))
	s := town([]float64{0, 40, 400}[r.IntN(3)])
	area := s.Field.Area()
	area.Torus = r.IntN(2) == 0
	s.Field = mobility.NewField(area, s.Field.Cells())
	s.Cohorts[0].Group.Count, s.Cohorts[0].Group.Seed, s.Cohorts[1].Group.Count = 1+r.IntN(12), seed, r.IntN(5)
	var legs script
	for now := 0.0; now < s.To; now = legs[len(legs)-1].End + float64(r.IntN(2))*50 {
		legs = append(legs, mobility.Leg{Start: now, End: now + 200*r.Float64(), From: area.RandomPoint(r), Velocity: r2.Point{X: r.NormFloat64(), Y: 3}})
	}
	s.Cohorts = append(s.Cohorts, Cohort{Group: mobility.Group{Model: legs, Count: 2}, Profile: s.Cohorts[0].Profile, Rate: 0.05, Seed: seed})
	return s
}

func TestOneQueueForAllEqualsOneForEach(t *testing.T) {
	for seed := range uint64(40) {
		e := randomTown(seed).Engine()
		each := play(t, e)
		e.Collectors = []NamedCollector{{"all", plugIn(func(run *Run) { run.Listen(func(Event) {}, slices.Concat(sharedKinds, schemeKinds)...) })}}
		if all := play(t, e); !reflect.DeepEqual(all.Tallies, each.Tallies) || each.Tallies[0].SoftHits == 0 {
			t.Errorf("seed %d: one queue gives\n%+v, one for each\n%+v", seed, all.Tallies, each.Tallies)
		}
	}
}

// halved cuts each finite leg of a model in two.
type halved struct{ mobility.Model }

func (h halved) Path(area mobility.Area, user int, src rand.Source) mobility.Path {
	var legs script
	path := h.Model.Path(area, user, src)
	for leg, ok := path.Next(); ok && leg.Start < 4000; leg, ok = path.Next() {
		first, second := leg, leg
		first.End = (leg.Start + min(leg.End, 4000)) / 2
		second.Start, second.From = first.End, leg.At(first.End)
		legs = append(legs, first, second)
	}
	return &legs
}

func TestCountingHardHitsEqualsServingThem(t *testing.T) {
	for seed := range uint64(10) {
		s := randomTown(seed)
		s.Patience, s.Catalog.Sizes = 0, nil
		for i := range s.Schemes {
			s.Schemes[i].Serving = recommender.Hard{}
		}
		e := s.Engine()
		e.Watch = nil
		counted := play(t, e)
		e.Watch = func(int, float64) bool { return false } // so each request is served in full
		if served := play(t, e); !reflect.DeepEqual(counted, served) || counted.Tallies[0].HardHits == 0 {
			t.Errorf("seed %d: counting gives\n%+v, serving\n%+v", seed, counted, served)
		}
	}
}

func TestCuttingLegsChangesNoCount(t *testing.T) {
	for seed := range uint64(30) {
		var timelines [2][][]Counts
		for cuts := range timelines {
			s := randomTown(seed)
			capacities := slices.Repeat([]float64{15}, len(s.Field.Cells()))
			s.Schemes = append(s.Schemes, lru(capacities...), lru(capacities...))
			s.Schemes[3].Nearest = true
			for i := 0; cuts > 0 && i < len(s.Cohorts); i++ {
				s.Cohorts[i].Group.Model = halved{s.Cohorts[i].Group.Model}
			}
			for _, tally := range run(t, s) {
				timelines[cuts] = append(timelines[cuts], tally.Timeline)
			}
		}
		if !reflect.DeepEqual(timelines[0], timelines[1]) {
			t.Errorf("seed %d: %v became %v", seed, timelines[0], timelines[1])
		}
	}
}

func TestAWaitingRequestSeesACacheChangeWhenItHappens(t *testing.T) {
	replanned := Scheme{Placement: caching.Placement{{}, {}}, Period: 130, Serving: recommender.Deliver{MaxUtility: 1},
		Replan: func(_ context.Context, now float64, _ []float64) (caching.Placement, error) {
			if now > 130 {
				return caching.Placement{{}, {}}, nil
			}
			return caching.Placement{{c}, {}}, nil
		}}
	s := walk(lru(1, 1), replanned)
	s.Cohorts[0].Group.Model = script{{End: 1000, From: r2.Point{X: 300, Y: 500}}}
	s.Replay, s.Patience, s.Watch = []Request{{0, 0, c}, {70, 0, c}, {80, 0, a}}, 200, func(int, float64) bool { return true }
	s.Schemes[0].Serving = nil
	got := run(t, s)
	// lru fetches C when the first request gives up. The push of C lasts from 130 s to 260 s.
	for i, want := range [][]Record{
		{{s.Replay[0], online.Miss, 200}, {s.Replay[1], c, 130}, {s.Replay[2], online.Miss, 200}},
		{{s.Replay[0], c, 130}, {s.Replay[1], c, 60}, {s.Replay[2], c, 200}},
	} {
		if !slices.Equal(got[i].Log, want) {
			t.Errorf("scheme %d: got %v, want %v", i, got[i].Log, want)
		}
	}
}

func TestAWorkloadMayAskAgainAfterAMiss(t *testing.T) {
	e := walk(Scheme{Placement: caching.Placement{{a}, {}}}).Engine()
	e.Workloads = []Workload{plugIn(func(run *Run) {
		run.Request(Request{Time: 5, Content: a})
		run.Listen(func(e Event) { run.Request(Request{e.Time + 10, e.User, e.Asked}) }, Miss)
	})}
	if got := play(t, e).Tallies[0].Counts; got != (Counts{HardHits: 1, Misses: 20}) { // in range from 200 s
		t.Errorf("got %+v", got)
	}
}

// prefetcher fills a cell with A when a user enters it, and swaps in what is missed.
type prefetcher struct {
	caches *online.Caches
	seen   *[]online.Request
}

func (p prefetcher) NewLearner(setting online.Setting, _ rand.Source) (online.Learner, error) {
	return prefetcher{setting.Caches, p.seen}, nil
}

func (p prefetcher) Start(run *Run) error {
	run.Listen(func(e Event) { run.Fail(p.caches.Insert(e.Cell, a)) }, Enter)
	return nil
}

func (p prefetcher) Observe(r *online.Request) error {
	*p.seen = append(*p.seen, online.Request{Time: r.Time, Taken: r.Taken, Cells: slices.Clone(r.Cells), Utilities: r.Utilities})
	if r.Taken != online.Miss {
		return nil
	}
	p.caches.Evict(r.Cells[0], a)
	return p.caches.Insert(r.Cells[0], r.Content)
}

func TestAJointPolicySeesAllCachesAndPaysForItsFetches(t *testing.T) {
	s := walk(Scheme{Serving: recommender.Recommend{}})
	s.Catalog.Sizes, s.Replay = []float64{1, 10, 100}, []Request{{300, 0, a}, {550, 0, b}, {700, 0, b}}
	var seen []online.Request
	e := s.Engine()
	e.Strategies[0].Joint, e.Strategies[0].Capacities = prefetcher{seen: &seen}, []float64{10, 10}
	if got := play(t, e).Tallies[0]; got.HardHits != 2 || got.Fetched != 3 || got.SizeFetched != 12 {
		t.Errorf("got %+v", got)
	}
	if r := seen[1]; r.Time != 550 || !slices.Equal(r.Cells, []int32{1, 0}) || r.Utilities.Relations == nil || r.Utilities.Popularity != nil {
		t.Errorf("the learner saw %+v", r)
	}
	e.Strategies[0].Name, e.Strategies[0].Capacities = "mine", []float64{10, 9}
	if _, err := e.Run(t.Context()); err == nil || !strings.Contains(err.Error(), `scheme "mine": content 1 would bring cell 1 to 10, over its capacity of 9`) {
		t.Errorf("got %v", err)
	}
}

func TestABrokenPlugInFailsUnderItsName(t *testing.T) {
	var forEver func(run *Run, step float64)
	forEver = func(run *Run, step float64) { run.At(run.Now()+step, func() { forEver(run, step) }) }
	for want, broken := range map[string]plugIn{
		"clock stands at 200 s": func(run *Run) { run.Listen(func(Event) { run.At(199, func() {}) }, Enter) },
		"for NaN s":             func(run *Run) { run.At(math.NaN(), func() {}) },
		"at 0 s; time must":     func(run *Run) { forEver(run, 0) },
		"s; time must advance":  func(run *Run) { forEver(run, 1e-9) },
		"panic: oops":           func(run *Run) { run.At(5, func() { panic("oops") }) },
		"panic: early":          func(*Run) { panic("early") },
		"before the first":      func(run *Run) { run.At(5, func() { run.Listen(func(Event) {}, Enter) }) },
		"only a workload":       func(run *Run) { run.Request(Request{}) },
		"of its own":            func(run *Run) { run.Fail(errors.New("of its own")) },
	} {
		s := walk(Scheme{Placement: caching.Placement{{}, {}}})
		s.Cohorts[0].Rate = 0.1
		e := s.Engine()
		sound := plugIn(func(run *Run) { run.Listen(func(Event) {}, Enter, Requested) })
		e.Collectors = []NamedCollector{{"first", sound}, {"broken", broken}, {"last", sound}}
		if _, err := e.Run(t.Context()); err == nil || !strings.HasPrefix(err.Error(), `collector "broken": `) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestMeasuringThroughTheQueueEqualsMeasuringDirectly(t *testing.T) {
	for seed := range uint64(12) {
		s := randomTown(seed)
		group := s.Cohorts[seed%2*2].Group
		survey := mobility.Survey{From: 50, To: 900, Nearest: seed%3 == 0, Patience: s.Patience, KeepRow: func(int) bool { return true }}
		want, _ := s.Field.Measure(t.Context(), group, survey)
		got, events, err := Measure(t.Context(), Population{Users: s.Field.Users(group)}, survey)
		if err != nil || !reflect.DeepEqual(got, want) || events[Enter] != events[Leave] || events[Enter] < got.Entries || events[Appear] < int64(group.Count) {
			t.Errorf("seed %d: got %+v, %v, %v", seed, got, events, err)
		}
	}
}

func TestALearnerDoesNotDependOnTheSchemesBeforeIt(t *testing.T) {
	var tallies []Tally
	for _, workers := range []int{1, 2} {
		s := town(90)
		capacities := slices.Repeat([]float64{20}, len(s.Field.Cells()))
		s.Schemes, s.To, s.Workers = []Scheme{lru(capacities...), {Serving: recommender.Recommend{}}}, 900, workers
		e := s.Engine()
		e.Strategies[1].Joint, e.Strategies[1].Capacities = online.QLRUDelta{Q: 0.5}, capacities
		tallies = append(tallies, play(t, e).Tallies[1])
	}
	if !reflect.DeepEqual(tallies[0], tallies[1]) || tallies[0].HardHits == 0 {
		t.Errorf("got %+v", tallies)
	}
}

func TestAPlugInCanAskWhereAUserIs(t *testing.T) {
	e := walk().Engine()
	var got string
	e.Collectors = []NamedCollector{{"asks", plugIn(func(run *Run) {
		for _, at := range []float64{450, 550, 1100} {
			run.At(at, func() {
				p, _ := run.Position(0)
				got += fmt.Sprint(run.Present(0), p.X, run.InRange(0, nil), ";")
			})
		}
	})}}
	e.To, e.Workloads = 1200, nil
	if play(t, e); got != "true 450 [0 1];true 550 [1 0];false 0 [];" {
		t.Errorf("got %s", got)
	}
}
