package scenarios

import (
	"encoding/csv"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/softhit-sim/softhit/sim"
)

// rowsOf reads a table as one map a row.
func rowsOf(t *testing.T, text string) (rows []map[string]string) {
	t.Helper()
	lines, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(t, err)
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, name := range lines[0] {
			row[name] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func numberIn(row map[string]string, column string) float64 {
	x, err := strconv.ParseFloat(row[column], 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

const logged = `
replications = 1
time = { warmup = "10m", duration = "1h" }
cells = { count = 12 }
users = { count = 9, speed = [1, 6], pause = [0, 60] }
catalog = { count = 80 }
relations = { utility = 0.5 }
requests = { interval = 30 }
schemes = ["Femto", "ExactSCH*", "SingleSCH*", { policy = "lru" }]
`

func TestTheLogAloneGivesTheRunsFigures(t *testing.T) {
	for _, edge := range []string{"box", "torus"} {
		files := fresh(t, parse(t, logged, "area.edge="+edge), Options{Events: true, NoReport: true})
		if without := fresh(t, parse(t, logged, "area.edge="+edge), Options{NoReport: true}); without["runs.csv"] != files["runs.csv"] {
			t.Errorf("%s: the log changed runs.csv", edge)
		}
		type user struct {
			since, present float64
			entered        map[string]float64
		}
		users, seconds, counts := map[string]*user{}, map[string]float64{}, map[string]float64{}
		contacts, now, all := "user,cell,start,end\n", 0.0, 0.0
		for _, row := range rowsOf(t, files["detail/0-0/events.csv"]) {
			if numberIn(row, "time") < now {
				t.Fatalf("%v is out of order", row)
			}
			now = numberIn(row, "time")
			counts[row["scheme"]+" "+row["event"]]++
			u := users[row["user"]]
			if row["event"] == "appear" {
				users[row["user"]] = &user{since: now, entered: map[string]float64{"": now}}
				continue
			}
			cells := slices.SortedFunc(maps.Keys(u.entered), func(a, b string) int { return strings.Compare(fmt.Sprintf("%3s", a), fmt.Sprintf("%3s", b)) })[1:]
			seconds["set "+strings.Join(cells, " ")] += now - u.since
			for _, cell := range cells {
				seconds[row["user"]+" in "+cell] += now - u.since
			}
			u.present, all, u.since = u.present+now-u.since, all+now-u.since, now
			switch row["event"] {
			case "enter":
				u.entered[row["cell"]] = now
			case "leave", "vanish":
				contacts += fmt.Sprintf("%s,%s,%v,%v\n", row["user"], row["cell"], u.entered[row["cell"]], now)
				delete(u.entered, row["cell"])
			case "hard_hit", "soft_hit":
				held := fmt.Sprintf("\n%s,%s,%s\n", row["scheme"], row["cell"], row["content"])
				if !slices.Contains(cells, row["cell"]) || row["scheme"] != "lru" && !strings.Contains(files["detail/0-0/placement.csv"], held) {
					t.Fatalf("%v is from no holder in range", row)
				}
			}
		}
		check := func(what string, got, want float64) {
			if !(math.Abs(got-want) < 1e-12) {
				t.Errorf("%s: %s is %v by the log, and %v by the run", edge, what, got, want)
			}
			delete(seconds, what)
		}
		for _, row := range rowsOf(t, files["detail/0-0/q.csv"]) {
			pair := row["user"] + " in " + row["cell"]
			check(pair, seconds[pair]/users[row["user"]].present, numberIn(row, "q"))
		}
		for _, row := range rowsOf(t, files["detail/0-0/sets.csv"]) {
			check("set "+row["cells"], seconds["set "+row["cells"]]/all, numberIn(row, "share"))
		}
		for what, left := range seconds {
			check(what, left, 0)
		}
		runs := rowsOf(t, files["runs.csv"])
		for _, row := range runs {
			check("requests", counts[" request"], numberIn(row, "requests"))
			for event, column := range map[string]string{"hard_hit": "hard_hits", "soft_hit": "soft_hits", "miss": "misses"} {
				check(column, counts[row["scheme"]+" "+event], numberIn(row, column))
			}
		}

		// The nearest cell of a table is the one entered last, so only schemes of all cells can agree.
		table := write(t, filepath.Join(t.TempDir(), "contacts.csv"), contacts)
		back := fresh(t, parse(t, logged, "users.file="+table, "time.warmup=0"), Options{NoReport: true})
		for i, row := range rowsOf(t, back["runs.csv"])[:2] {
			check("expected, read back", numberIn(row, "expected"), numberIn(runs[i], "expected"))
		}
	}
}

// campus has Ann at the library during [0, 60] and the café during [40, 80], and out of range until 100.
const campus = "user,cell,start,end\nann,library,1000,1060\nann,café,1040,1080\nann,,1000,1100\n"

func TestContactsAsMovement(t *testing.T) {
	dir := t.TempDir()
	scenario := fmt.Sprintf(`
replications = 1
users = { file = '%s' }
cells = { capacity = 1 }
catalog = { count = 2, popularity = "uniform" }
relations = { model = "none" }
requests = { interval = 0.01 }
schemes = ["Exact", "Single", { name = "still", preset = "Exact", coverage_knowledge = "snapshot" }]
`, write(t, filepath.Join(dir, "campus.csv"), campus))
	files := fresh(t, parse(t, scenario), Options{})
	for i, want := range []float64{0.6/2 + 0.2, 0.8 / 2, 0.8 / 2} {
		row := rowsOf(t, files["runs.csv"])[i]
		if se := 0.5 / math.Sqrt(numberIn(row, "requests")); math.Abs(numberIn(row, "expected")-want) > 1e-12 || !(math.Abs(numberIn(row, "hit_ratio")-want) < 4*se) {
			t.Errorf("got %v, want %v", row, want)
		}
	}
	if want := "\n0,,,,1,café,,\n1,,,,1,library,,\n"; !strings.HasSuffix(files["detail/0-0/cells.csv"], want) {
		t.Errorf("cells.csv is %s", files["detail/0-0/cells.csv"])
	}
	sites := write(t, filepath.Join(dir, "sites.csv"), "id,lat,lon\nlibrary,48.1,11.5\ngym,48.2,11.5\ncafé,48.1,11.6\n")
	if got := fresh(t, parse(t, scenario, "cells.file="+sites), Options{NoReport: true}); !strings.Contains(got["detail/0-0/cells.csv"], "\n2,,,,1,café,48.1,11.6\n") ||
		!strings.HasSuffix(got["detail/0-0/q.csv"], "\nann,0,0.6\nann,2,0.4\n") {
		t.Errorf("with sites:\n%s%s", got["detail/0-0/cells.csv"], got["detail/0-0/q.csv"])
	}

	for set, want := range map[string]string{
		`schemes=[{policy="geographic"}]`:                                 "needs positions",
		`schemes=[{coverage_knowledge="analytic"}]`:                       "needs positions",
		`users=[{file='` + filepath.Join(dir, "campus.csv") + `'}, {}]`:   "cannot share cells",
		"users.file=" + write(t, dir+"/bad.csv", campus+"bo,gym,20,10\n"): "bad.csv:5",
	} {
		_, err := parse(t, scenario, set).Run(t.Context(), Options{})
		checkError(t, err, true, want)
	}
	checkError(t, parse(t, scenario).Export(t.Context(), filepath.Join(dir, "walk.csv"), Options{}), true, "needs positions")
	results, err := parse(t, scenario).Coverage(t.Context(), Options{})
	must(t, err)
	var printed strings.Builder
	if results.Print(&printed); results.Estimate(0, "", "covered").Mean != 0.8 || !strings.Contains(printed.String(), "not judged") {
		t.Errorf("coverage printed\n%s", &printed)
	}
}

// rewinder schedules into the past, in its first run only.
type rewinder struct{ runs *atomic.Int32 }

func (r *rewinder) Collect(run *sim.Run) (func() sim.Output, error) {
	if r.runs.Add(1) == 1 {
		run.At(-1, func() {})
	}
	return nil, nil
}

func TestABrokenCollectorFailsOnlyItsOwnRun(t *testing.T) {
	registry, runs := NewRegistry(), new(atomic.Int32)
	must(t, registry.AddCollector("rewinder", "", func() sim.Collector { return &rewinder{runs} }))
	e, err := registry.Parse(logged, "replications=3", "collectors=[rewinder]")
	must(t, err)
	results, err := e.Run(t.Context(), Options{})
	checkError(t, err, false, "1 of 3 runs failed", `collector "rewinder": scheduled an event for -1 s`)
	if n := results.Estimate(0, "lru", "hit_ratio").N; n != 2 {
		t.Errorf("%d runs finished", n)
	}
}
