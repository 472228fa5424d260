package scenarios

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/mobility"
)

func TestBytesDoNotDependOnWorkers(t *testing.T) {
	t.Parallel()
	for name, e := range map[string]*Experiment{
		"many runs":     parse(t, small),
		"one large run": parse(t, "replications = 1", "users.count=1500", "time.duration=20m", "catalog.count=100"),
	} {
		t.Run(name, func(t *testing.T) {
			var first map[string]string
			for _, workers := range []int{1, 2, 7} {
				o := Options{Out: t.TempDir(), Workers: workers, Detail: DetailAll, NoReport: true}
				run(t, e, o)
				_, err := e.Coverage(t.Context(), o)
				must(t, err)
				if first == nil {
					first = published(t, o.Out)
				}
				checkSame(t, published(t, o.Out), first)
			}
		})
	}
}

func TestDetailAndReportAreAddedLaterAndChangeNoFigure(t *testing.T) {
	t.Parallel()
	e, out := parse(t, small), t.TempDir()
	run(t, e, Options{Out: out, Detail: DetailNone, NoReport: true})
	bare := published(t, out)
	checkReused(t, run(t, e, into(out)), 4, 2)
	checkReused(t, run(t, e, Options{Out: out, Detail: DetailAll}), 1, 5)
	full := published(t, out)
	for _, name := range []string{"report.html", "detail/1-2/q.csv", "detail/0-0/placement.csv"} {
		if full[name] == "" {
			t.Errorf("no %s", name)
		}
	}
	maps.DeleteFunc(full, func(name, _ string) bool { return bare[name] == "" })
	checkSame(t, full, bare)
}

func TestTheStoredScenarioGivesTheSameResults(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "in put/sites.csv", "x,y\n300,300\n600,500\n")
	run(t, parse(t, strings.Replace(small, "count = 6", "file = 'in put/sites.csv'", 1), "seed=5"), into("first"))
	again, err := NewRegistry().Load("first/scenario.toml")
	must(t, err)
	checkSame(t, fresh(t, again, into("")), published(t, "first"))
	checkReused(t, run(t, again, into("first")), 6, 0)
}

func TestRunningAgainDoesOnlyWhatIsMissing(t *testing.T) {
	out := t.TempDir()
	checkReused(t, run(t, parse(t, small), into(out)), 0, 6)
	checkReused(t, run(t, parse(t, small), into(out)), 6, 0)

	grown := parse(t, strings.Replace(small, "[2, 4]", "[1, 2, 4]", 1), "replications=4")
	checkReused(t, run(t, grown, into(out)), 6, 6)
	want := fresh(t, grown, into(""))
	checkSame(t, published(t, out), want)

	must(t, os.Truncate(stored(t, out, "runs/*-2.json")[0], 300))
	must(t, os.Remove(stored(t, out, "runs/*-0.q.csv")[0]))
	must(t, os.Truncate(stored(t, out, "run.json")[0], 0))
	must(t, os.Truncate(stored(t, out, "written/*")[0], 0))
	checkReused(t, run(t, grown, into(out)), 10, 2)
	checkSame(t, published(t, out), want)

	checkReused(t, run(t, parse(t, small), into(out)), 6, 0)
	checkSame(t, published(t, out), fresh(t, parse(t, small), into("")))
}

func TestAChangedInputIsNeverReused(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "walks/a.csv", "user,time,x,y\na,0,0,0\na,900,900,900\n")
	write(t, "bm.movements", "0 0 0 900 900 900\n")
	write(t, "bm.params", "duration=900\n")
	for trace, change := range map[string][2]string{
		"walks":        {"walks/b.csv", "user,time,x,y\nb,0,0,900\nb,900,900,0\n"},
		"walks/*.csv":  {"walks/a.csv", "user,time,x,y\na,0,0,0\na,900,900,800\n"},
		"bm.movements": {"bm.params", "duration=950\n"},
	} {
		e := parse(t, "replications = 1\ncatalog.count = 20", "users.file="+trace)
		run(t, e, into("out"))
		checkReused(t, run(t, e, into("out")), 1, 0)
		write(t, change[0], change[1])
		checkReused(t, run(t, e, into("out")), 0, 1)
	}
}

func TestAnInterruptionKeepsFinishedRuns(t *testing.T) {
	e, o := parse(t, small), into(t.TempDir())
	ctx, cancel := context.WithCancel(t.Context())
	o.Workers, o.Progress = 1, func(done float64, total int) {
		if total != 6 || done > 6 {
			t.Errorf("progress: %v of %d", done, total)
		}
		if done > 2 {
			cancel()
		}
	}
	if _, err := e.Run(ctx, o); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	if r := run(t, e, into(o.Out)); r.outcome.Reused < 2 || r.outcome.Reused > 3 {
		t.Errorf("reused %d runs", r.outcome.Reused)
	}
}

// moody fails, or panics, at a capacity of 4 for as long as it is broken.
type moody struct {
	Panics bool `key:"panics" help:"rather than fails"`
	broken *atomic.Bool
}

func (m moody) Place(_ context.Context, problem *caching.Problem, _ rand.Source) (caching.Placement, error) {
	switch {
	case problem.Capacities[0] != 4 || !m.broken.Load():
		return make(caching.Placement, len(problem.Cells)), nil
	case m.Panics:
		panic("out of ideas")
	}
	return nil, errors.New("out of ideas")
}

func TestAFailedRunDoesNotSinkTheRest(t *testing.T) {
	var broken atomic.Bool
	registry := NewRegistry()
	must(t, registry.AddPolicy("moody", "fails", func() caching.Policy { return &moody{broken: &broken} }))
	for _, panics := range []bool{false, true} {
		e, err := registry.Parse(strings.Replace(small, `policy = "lru"`, fmt.Sprint(`policy = "moody", panics = `, panics), 1))
		must(t, err)
		o := Options{Out: t.TempDir(), NoReport: true, Workers: 16}
		broken.Store(true)
		results, err := e.Run(t.Context(), o)
		checkError(t, err, false, "3 of 6 runs failed", "point 1 (cells.capacity = 4), replications 0-2", "out of ideas")
		if rows := strings.Count(published(t, o.Out)["runs.csv"], "\n"); rows != 1+3*3 || results.Estimate(0, "Single", "hit_ratio").N != 3 {
			t.Errorf("runs.csv has %d lines", rows)
		}
		broken.Store(false)
		checkReused(t, run(t, e, o), 3, 3)
	}
}

type lost struct{}

func (lost) Path(mobility.Area, int, rand.Source) mobility.Path { panic("lost") }

func TestAPanicOnARunsOwnWorkersIsAFailure(t *testing.T) {
	registry := NewRegistry()
	must(t, registry.AddModel("lost", "panics", func() mobility.Model { return &lost{} }))
	e, err := registry.Parse("replications = 1", "users.model=lost", "users.count=5000")
	must(t, err)
	_, err = e.Run(t.Context(), Options{Workers: 4})
	checkError(t, err, false, "1 of 1 run failed", "lost.Path")
}

func TestBadInputAtAnyPointFailsBeforeAnyWork(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "good.csv", "x,y\n1,2\n")
	write(t, "bad.csv", "x,y\n1,2\n3,four\n")
	_, err := parse(t, `sweep = { "cells.file" = ["good.csv", "bad.csv"] }`).Run(t.Context(), into("out"))
	checkError(t, err, true, "bad.csv:3", "point 1")
	if _, err := os.Stat("out"); err == nil {
		t.Error("the folder was made")
	}
}

func TestEstimatesEqualSummaryCSV(t *testing.T) {
	out := t.TempDir()
	r := run(t, parse(t, small), into(out))
	e := r.Estimate(1, "=LRU", "hit_ratio")
	if row := fmt.Sprintf("\n1,4,'=LRU,hit_ratio,%v,%v,%v,3,\n", e.Mean, e.Low, e.High); !strings.Contains(published(t, out)["summary.csv"], row) {
		t.Errorf("no row%s", row)
	}
	if r.Points() != 2 || r.Keys()[0] != "cells.capacity" || r.Values(1)[0] != "4" || r.Estimate(0, "", "covered").N != 3 {
		t.Error("the points are not those of the sweep")
	}
	if r.Estimate(0, "=LRU", "expected").N+r.Estimate(0, "nobody", "hit_ratio").N+r.Difference(0, "Single", "nobody", "hit_ratio").N != 0 {
		t.Error("a figure that does not exist has replications")
	}
}

// BenchmarkBookkeeping runs a sweep of tiny runs with no folder, into a new one,
// and into one that has them all. Bookkeeping is the second less the first.
func BenchmarkBookkeeping(b *testing.B) {
	for _, runs := range []int{1000, 10_000} {
		e := parse(b, fmt.Sprintf(`
			replications = 10
			time = { duration = "10m" }
			cells = { count = 2 }
			users = { count = 1 }
			catalog = { count = 10 }
			sweep = { seed = { from = 1, to = %d, step = 1 } }`, runs/10))
		done := b.TempDir()
		for _, folder := range []string{"none", "new", "done"} {
			b.Run(fmt.Sprintf("runs=%d/folder=%s", runs, folder), func(b *testing.B) {
				o := Options{Workers: 1, NoReport: true}
				if folder == "done" {
					o.Out = done
					run(b, e, o)
				}
				for b.Loop() {
					if folder == "new" {
						o.Out = b.TempDir()
					}
					run(b, e, o)
				}
				b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(b.N*runs), "ms/run")
			})
		}
	}
}

func TestAFileThatMovesToAnotherUserIsNoticed(t *testing.T) {
	t.Chdir(t.TempDir())
	track := strings.Repeat("header\n", 6) + "39.9,116.3,0,100,39744.1,2008-10-23,02:53:04\n39.901,116.3,0,100,39744.1,2008-10-23,02:55:04\n"
	write(t, "walks/ann/Trajectory/1.plt", track)
	e := parse(t, "replications = 1\ncatalog.count = 20", "users.file=walks", "users.format=geolife")
	run(t, e, into("out"))
	must(t, os.Rename("walks/ann", "walks/bob"))
	checkReused(t, run(t, e, into("out")), 0, 1)
}

func TestResultsMayNotGoAmongTheInputs(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "walks/a.csv", "user,time,x,y\na,0,0,0\na,900,900,900\n")
	e := parse(t, "replications = 1\ncatalog.count = 20", "users.file=walks")
	for _, out := range []string{"walks", "walks/results"} {
		if _, err := e.Run(t.Context(), into(out)); !IsBadInput(err) || !strings.Contains(err.Error(), "--out") {
			t.Errorf("%s: got %v", out, err)
		}
	}
	run(t, e, into("walks-results"))
}
