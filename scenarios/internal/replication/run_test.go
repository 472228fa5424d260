package replication

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

const mixed = town + `
users = [{ count = 150 }, { count = 140, model = "static", exponent = 0.5 }]
analysis = { paper_sample_users = 100 }
requests = { interval = 600, patience = 60 }
schemes = [{ preset = "FemtoSCH*" }, { policy = "random" }, { name = "again", replan = "1h" }, { policy = "qlru" }]`

func TestNothingButTheReplicationChangesAFigure(t *testing.T) {
	s := load(t, mixed, nil)
	for _, coverageOnly := range []bool{false, true} {
		spell := func(job Job) string {
			job.CoverageOnly = coverageOnly
			run, _ := play(t, s, job)
			curves := ""
			for i := range run.Schemes {
				curves += fmt.Sprint(run.Schemes[i].Learning)
				run.Schemes[i].Learning = nil // it would print as an address
			}
			return fmt.Sprint(run.Coverage, run.Schemes, curves, run.Verdict, run.Notes)
		}
		want := spell(Job{})
		for _, job := range []Job{{Workers: 7}, {Detail: true}, {ReplaySample: true}} {
			if spell(job) != want {
				t.Errorf("%+v changes the figures", job)
			}
		}
		if spell(Job{Replication: 1}) == want || !strings.Contains(want, "paper_sample_users") {
			t.Errorf("the replication changes nothing, or the sample goes unsaid")
		}
	}
}

func TestAddingASchemeChangesNoOther(t *testing.T) {
	s := load(t, mixed, nil, "analysis.bound=true")
	together, _ := play(t, s, Job{})
	for i := range s.Schemes {
		if online := &together.Schemes[i]; isOnline(s.Schemes[i]) { // these two compare it with the planned schemes
			online.Learning = nil
			metric.ShareOfPlanned.Set(online, math.NaN())
		}
		alone := *s
		alone.Schemes = s.Schemes[i : i+1]
		if run, _ := play(t, &alone, Job{}); fmt.Sprint(run.Schemes[0]) != fmt.Sprint(together.Schemes[i]) {
			t.Errorf("%s differs when it runs alone", run.Schemes[0].Name)
		}
	}
}

func TestRememberedWorkChangesNoFigure(t *testing.T) {
	in := NewInputs(nil)
	for _, set := range []string{
		"seed=1", "seed=2", "cells.capacity=9", "cells.range=100", "time.survey=1h", "requests.patience=30", "users.speed=9",
		"relations.spread=0.1", "relations.min_utility=0.9", "catalog.exponent=0", "analysis.paper_sample_users=7", "area.edge=torus",
	} {
		s := load(t, town+`relations = { utility = 0.8 }`, nil, set)
		got, _, err := attempt(t, in, s, Job{})
		if want, _ := play(t, s, Job{}); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s: differs from a first run; %v", set, err)
		}
	}
}

func TestMemoWorksOnceAndForgetsTheOldest(t *testing.T) {
	m := memo[int, int]{keep: 2}
	var calls atomic.Int32
	get := func(key int) {
		if got, _ := m.get(key, func() (int, error) { calls.Add(1); return -key, nil }); got != -key {
			t.Errorf("got %d for %d", got, key)
		}
	}
	var all sync.WaitGroup
	for range 8 {
		all.Go(func() { get(1) })
	}
	all.Wait()
	for _, key := range []int{2, 1, 3, 1, 2} {
		get(key)
	}
	if calls.Load() != 4 {
		t.Errorf("computed %d times, want 1, 2, 3 and 2 again", calls.Load())
	}
}

// moving is a user who spends 1000 s in one cell and then 1000 s in the other.
var moving = abc.with("walk.csv", "user,time,x,y\nann,0,250,500\nann,1000,250,500\nann,1001,750,500\nann,2000,750,500\n")

func TestAPlannerSeesOnlyItsSurvey(t *testing.T) {
	// A cell that nobody was seen in gets the most popular content, A; any other, C.
	for survey, want := range map[string]string{"hindsight": "[[0] [2]]", "900": "[[2] [0]]"} {
		s := load(t, walk+`schemes = [{}]`, moving, "cells.capacity=1", "time.start=1100", "time.survey="+survey, "time.warmup=150")
		if _, detail := play(t, s, Job{Detail: true}); fmt.Sprint(detail.Placements[0].Cells) != want {
			t.Errorf("survey %s: placed %v, want %s", survey, detail.Placements[0].Cells, want)
		}
	}
}

func TestEachKnowledgeSeesItsOwnCoverage(t *testing.T) {
	run, detail := play(t, load(t, walk+`schemes = [
  { name = "measured" }, { name = "snapshot", coverage_knowledge = "snapshot" }, { name = "uniform", coverage_knowledge = "uniform" },
]`, moving, "cells.capacity=1", "area.edge=torus", "cells.positions=[[400, 500], [600, 500], [500, 0]]"), Job{Detail: true})
	// The user starts in the first cell, moves to the second, and never meets the third.
	for i, want := range []string{"[[2] [2] [0]]", "[[2] [0] [0]]", "[[2] [2] [2]]"} {
		if got := fmt.Sprint(detail.Placements[i].Cells); got != want {
			t.Errorf("%s placed %s, want %s", run.Schemes[i].Name, got, want)
		}
	}
}

func TestReplanningFollowsTheRequests(t *testing.T) {
	table := "time,content\n"
	for second := range 400 {
		table += fmt.Sprintf("%d,%s\n", 5000+second, []string{"old", "new"}[min(1, second/120)])
	}
	run, _ := play(t, load(t, `
time = { survey = 100 }
cells = { positions = [[500, 500]], range = 1000, capacity = 1 }
relations = { model = "none" }
requests = { file = "asked.csv" }
schemes = [{ name = "once" }, { name = "again", replan = 100 }, { name = "fading", replan = 100, half_life = 100 }]`, files{"asked.csv": table}), Job{})
	// The survey saw only "old". It still leads at 200 s, by 120 to 80, but no longer at 300 s.
	once, again := run.Schemes[0], run.Schemes[1]
	if once.Requests != 300 || once.HardHits != 20 || again.HardHits != 120 || metric.Pushed.Of(&again) != 1 || metric.Backhaul.Of(&again) != 181 {
		t.Errorf("once %+v\nagain %+v", once, again)
	}
	// With the survey's rows at half weight, "new" leads at 200 s by 80 to 70.
	if fading := run.Schemes[2]; fading.HardHits != 220 {
		t.Errorf("fading %+v", fading)
	}
}

func TestATraceAndARequestTableShareTheirClock(t *testing.T) {
	inputs := abc.with("walk.csv", "user,time,x,y\nann,7000,0,500\nann,8000,1000,500\n").
		with("asked.csv", "time,content,user\n7300,A,ann\n7500,A,ann\n7900,A,ann\n8100,A,ann\n")
	run, _ := play(t, load(t, walk+`requests = { file = "asked.csv" }`+"\nschemes = [{ preset = \"Exact\" }]", inputs), Job{})
	if s := run.Schemes[0]; s.HardHits != 2 || s.Misses != 1 || len(run.Notes) != 1 || !strings.Contains(run.Notes[0], "absent") {
		t.Errorf("%d hits, %d misses; notes %q", s.HardHits, s.Misses, run.Notes)
	}
}

func TestUsersKeepTheirIDsUnlessTheyClash(t *testing.T) {
	for second, want := range map[string][]string{"bob": {"ann", "1", "bob"}, "ann": {"first/ann", "1", "2/ann"}, "1": {"first/ann", "1", "2/1"}, "2": {"ann", "1", "2"}} {
		inputs := abc.with("other.csv", strings.ReplaceAll(abc["walk.csv"], "ann", second))
		_, detail := play(t, load(t, `users = [{ name = "first", file = "walk.csv" }, { count = 1 }, { file = "other.csv" }]`, inputs), Job{CoverageOnly: true, Detail: true})
		var ids []string
		for _, user := range detail.Users {
			ids = append(ids, user.ID)
		}
		if !slices.Equal(ids, want) {
			t.Errorf("got %q, want %q", ids, want)
		}
	}
}

func TestATraceThatMeetsNoCellIsPointedOut(t *testing.T) {
	run, _ := play(t, load(t, walk, abc, "cells.positions=[[90000, 0]]"), Job{})
	if len(run.Notes) != 1 || !strings.Contains(run.Notes[0], "walk.csv") || run.Schemes[8].Misses != run.Schemes[8].Requests {
		t.Errorf("notes %q", run.Notes)
	}
}

func TestSketchShowsWhatWasCounted(t *testing.T) {
	run, _ := play(t, load(t, town+`users = { count = 5 }`, nil, "time.duration=1h"), Job{ReplaySample: true})
	for i, scheme := range run.ReplaySample.Schemes {
		var got result.Scheme
		for _, r := range scheme.Requests {
			switch r.Taken {
			case -1:
				got.Misses++
			case r.Content:
				got.HardHits++
			default:
				got.SoftHits++
			}
		}
		if want := run.Schemes[i]; got.Misses != want.Misses || got.HardHits != want.HardHits || got.SoftHits != want.SoftHits || len(scheme.Holds) != 12 {
			t.Errorf("%s: the sketch has %+v", want.Name, got)
		}
	}
}

func TestBadSettingsAreRefusedByName(t *testing.T) {
	inputs := abc.with("degrees.csv", "lat,lon\n-37.8,144.9\n").with("own.csv", "requested,offered,user\n0,1,\n0,2,nobody\n").
		with("high.csv", "requested,offered,utility\nA,C,1.5\n").with("held.csv", "cell,content\n0,A\n0,B\n0,C\n")
	for _, c := range []struct{ toml, want string }{
		{walk + `time = { survey = "1h" }`, "time.survey"},
		{walk + `time = { start = "1h", duration = "1h" }`, "no user is present"},
		{walk + `schemes = [{ policy = "file", file = "held.csv" }]`, "held.csv:4"},
		{strings.Replace(walk, "related.csv", "high.csv", 1), "high.csv:2"},
		{`relations = { file = "own.csv" }`, "own.csv:3"},
		{"cells = { file = \"degrees.csv\" }\nusers = { file = \"walk.csv\" }", "degrees"},
		{"catalog = { count = 1e6 }\nrelations = { degree = 1000 }", "relations.degree"},
		{`users = { speed = 1e8 }`, "users.speed"},
		{`requests = { interval = 1e-7 }`, "requests.interval"},
		{"requests = { interval = 1e-6 }\ntime = { start = 1e9, duration = 1 }\nusers = { model = \"static\" }", "requests.interval"},
		{"requests = { interval = 0.1, patience = \"1d\" }\nschemes = [{ policy = \"lru\" }]", "requests.patience"},
		{walk + `schemes = [{ replan = 0.01 }]`, "replan"},
		{"users = { count = 100000 }\nrelations = { spread = 0.1 }", "relations.spread"},
	} {
		if _, _, err := attempt(t, NewInputs(nil), load(t, c.toml, inputs), Job{}); !input.IsBad(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s\ngave %v, want bad input that names %q", c.toml, err, c.want)
		}
	}
}

func TestSplitGroupsAreToldApartInASweep(t *testing.T) {
	const groups = town + `relations = { spread = 0.1, utility = 0.5 }
users = [{ count = 0 }, { name = "a", count = 2 }, { name = "b", count = 2 }]`
	in := NewInputs(nil)
	for _, group := range []string{"a", "b"} {
		s := load(t, groups, nil, "users."+group+".substitutes=false")
		got, _, err := attempt(t, in, s, Job{})
		if want, _ := play(t, s, Job{}); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s: differs from a first run; %v", group, err)
		}
	}
}

func TestAPlannerWeighsUsersByTheirRows(t *testing.T) {
	// Only the user between the cells asks, so they should hold different contents.
	run, _ := play(t, load(t, `
cells = { positions = [[-100, 0], [100, 0]], capacity = 1 }
users = { positions = [[0, 0], [-250, 0], [-250, 0], [250, 0], [250, 0]] }
relations = { model = "none" }
requests = { file = "asked.csv" }
schemes = ["Exact", "Femto"]`, files{"asked.csv": "time,content,user\n0,A,0\n1,A,0\n2,A,0\n3,B,0\n4,B,0\n"}), Job{})
	for _, s := range run.Schemes {
		exactly(t, s.Name, metric.Satisfaction.Of(&s), 1)
	}
}

func TestARowOnTheEdgeCountsInOneWindow(t *testing.T) {
	table := files{"asked.csv": "time,content\n0,A\n90,A\n120,A\n"}
	for set, want := range map[string]int64{"time.duration=90": 1, "time.start=90": 2, "seed=1": 3} {
		if run, _ := play(t, load(t, "requests = { file = 'asked.csv' }\nschemes = ['Single']", table, set), Job{}); run.Schemes[0].Requests != want {
			t.Errorf("%s: %d requests, want %d", set, run.Schemes[0].Requests, want)
		}
	}
}

func TestAUserIsPresentAtItsLastFix(t *testing.T) {
	inputs := abc.with("walk.csv", "user,time,x,y\nann,0,400,500\nann,60,400,500\n").
		with("asked.csv", "time,content,user\n0,A,ann\n30,B,ann\n60,A,ann\n60,A,ann\n")
	// The wait for B passes the last fix just as the last two rows are due.
	s := load(t, walk+`requests = { file = "asked.csv", patience = 30 }
schemes = [{ policy = "popular", serving = "hard" }, { policy = "lru", serving = "hard" }]`, inputs, "cells.capacity=1")
	for _, workers := range []int{1, 2} {
		run, _ := play(t, s, Job{Workers: workers})
		if popular := run.Schemes[0]; popular.HardHits != 3 || popular.Misses != 1 || run.Schemes[1].Requests != 4 {
			t.Errorf("%d workers: %d hits and %d misses", workers, popular.HardHits, popular.Misses)
		}
	}
}

func TestReplicationsOfFilesShareWorkAndKeepTheirFigures(t *testing.T) {
	s := load(t, walk+`schemes = ["ExactSCH*", { policy = "random" }]`, abc, "requests.interval=1", "cells.capacity=1")
	point := replicate(t, s, 4)
	for r, got := range point.Runs {
		if want, _ := play(t, s, Job{Replication: r}); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("replication %d differs when it runs alone", r)
		}
	}
	if e := point.Estimate(1, metric.Expected.Of); e.High == e.Low {
		t.Error("the random policy drew the same placement each time")
	}
}
