package scenarios

import (
	"encoding/csv"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func checkHas(t *testing.T, files map[string]string, name string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(files[name], part) {
			t.Errorf("no %q in %s:\n%.1500s", part, name, files[name])
		}
	}
}

func TestReportKeysShapeTheFilesAndCostNoRun(t *testing.T) {
	t.Parallel()
	const chart, table = "charts/sweep-hit-ratio.svg", "tables/sweep-hit-ratio.tex"
	o := Options{Out: t.TempDir()}
	run(t, parse(t, small), o)
	plain := published(t, o.Out)
	checkHas(t, plain, chart, `width="252pt"`, `viewBox="0 0 252 `, `font-size="8"`, ">cache size (contents)<", ">hit ratio<")
	checkHas(t, plain, "report.html", "<dt>Single</dt><dd>Placed by popular", "Nearest cell only; hard hits only.", "Online lru (evicts", "as ExactSCH* served them")

	checkReused(t, run(t, parse(t, small+`
[report]
width = "12.7cm"
font_size = 11
labels = { cells.capacity = "C & co", "ExactSCH*" = 'a_b\c', hit_ratio = "<served>" }
map_scheme = "Single"
log_axes = ["backhaul"]`), o), 6, 0)
	files := published(t, o.Out)
	checkHas(t, files, chart, `width="360pt"`, `font-size="11"`, ">C &amp; co<", `>a_b\c<`, ">&lt;served&gt;<")
	checkHas(t, files, "charts/sweep-hit-ratio.pdf", "/MediaBox [0 0 360.00 ")
	checkHas(t, files, table, `\fontsize{11}`, `C \& co & 2 & 4 & change`, `a\_b\textbackslash{}c & `)
	checkHas(t, files, "report.html", `<dt>a_b\c</dt><dd>ExactSCH*. Placed by greedy for soft hits, on coverage sets.`, "as Single served them")
	if name := "charts/sweep-backhaul.svg"; !strings.Contains(plain[name], ">600<") || strings.Contains(files[name], ">600<") || !strings.Contains(files[name], ">1000<") {
		t.Error("the ticks of backhaul should go by 1, 2 and 5 on a log axis, and only there")
	}
	for name := range plain {
		if filepath.Ext(name) == ".csv" && files[name] != plain[name] {
			t.Errorf("%s has changed", name)
		}
	}
	again := Options{Out: t.TempDir()}
	_, err := Report(t.Context(), []string{o.Out}, again)
	must(t, err)
	checkSame(t, published(t, again.Out), files)

	resolved := parse(t, files["scenario.toml"])
	checkSame(t, fresh(t, resolved, o), files)
}

func TestBadReportKeysAreRefusedOrNamed(t *testing.T) {
	for keys, want := range map[string]string{
		`width = 3.5`:                           `report.width must be a length with its unit, such as "3.5in"`,
		`width = "NaNin"`:                       "report.width must be a length",
		`width = "1in"`:                         `needs a width of "160pt" or more`,
		`font_size = 20`:                        "report.font_size leaves no room",
		`labels = { Single = "" }`:              `("Single") is empty`,
		`labels = { Single = "a\tb" }`:          "goes in single quotes",
		`labels = { Single = "ExactSCH*" }`:     `would show both "Single" and "ExactSCH*" as "ExactSCH*"`,
		`map_scheme = "single"`:                 `did you mean "Single"?`,
		`log_axes = true`:                       "must be a list of names",
		`labels = { "cells.capcity" = "size" }`: `did you mean "cells.capacity"?`,
		`log_axes = ["Single"]`:                 `names "Single", which is no swept key or metric here`,
	} {
		var said []string
		e, err := NewRegistry().Parse(small + "[report]\n" + keys)
		if err == nil {
			_, err = e.Check(t.Context(), Options{Warn: func(text string) { said = append(said, text) }})
		}
		if got := fmt.Sprint(err, said); !strings.Contains(got, want) || !strings.Contains(got, ":12") {
			t.Errorf("%s gives %s; want %q at line 12", keys, got, want)
		}
	}
}

// Ann stands in the range of both cells and nearer to the second, Bob in that of the first, and Cy in none.
func TestLoadIsWhereTheRequestsAre(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "requests.csv"), "time,user,content\n1,0,a\n2,0,a\n3,0,b\n4,1,a\n5,2,a\n6,2,a\n7,2,a\n8,2,b\n")
	e := parse(t, fmt.Sprintf(`
replications = 1
area = { width = 600, height = 300 }
cells = { positions = [[100, 100], [300, 100]], range = 150, capacity = 1 }
users = { positions = [[215, 105], [15, 105], [595, 295]] }
requests = { file = '%s' }
relations = { model = "none" }
schemes = [{ policy = "popular" }, { policy = "lru" }]`, filepath.Join(dir, "requests.csv")))
	o := Options{Out: t.TempDir()}
	results := run(t, e, o)
	files := published(t, o.Out)
	rows, err := csv.NewReader(strings.NewReader(files["detail/0-0/load.csv"])).ReadAll()
	must(t, err)
	// Under LRU, Ann's nearest cell fetches a and then b, and Bob's fetches a.
	want := "[[scheme cell requests hits fetched busy] [popular 0 4 1 0 ] [popular 1 3 2 0 ] [lru 0 4 0 1 ] [lru 1 3 1 2 ]]"
	if fmt.Sprint(rows) != want {
		t.Errorf("load.csv is\n%v, want\n%s", rows, want)
	}
	load := results.outcome.Experiments[0].Points[0].Runs[0].ReplaySample.Load
	requests, misses := make([]int64, 60*30), make([]int64, 60*30) // squares of 10 m
	const ann, bob, cy = 10*60 + 21, 10*60 + 1, 29*60 + 59
	requests[ann], requests[bob], requests[cy], misses[ann], misses[cy] = 3, 1, 4, 1, 4
	if !slices.Equal(load.Requests, requests) || !slices.Equal(load.Schemes[0].Misses, misses) {
		t.Error("the map has requests or misses in other squares")
	}
	checkHas(t, files, "report.html", "All 8 requests of replication 0, as popular served them", `id="chart-miss-map"`, `id="chart-load-map"`)
}

func TestCellsKeepTheIDsAndDegreesOfTheirFile(t *testing.T) {
	sites := write(t, filepath.Join(t.TempDir(), "sites.csv"), "id,lat,lon\nnorth 7,37.8,-122.41\n007,37.795,-122.4\n")
	files := fresh(t, parse(t, fmt.Sprintf("replications = 1\ntime.duration = 600\nschemes = ['Single']\ncells = { file = '%s', range = 2000 }", sites)), into(""))
	checkHas(t, files, "detail/0-0/cells.csv", ",north 7,37.8,-122.41\n", ",007,37.795,-122.4\n")
}
