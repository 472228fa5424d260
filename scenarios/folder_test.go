package scenarios

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

func TestAUsersFilesAreNeverOverwritten(t *testing.T) {
	e := parse(t, small)
	for _, name := range []string{"summary.csv", "scenario.toml", "report.html", "detail/1-0/q.csv"} {
		out := t.TempDir()
		write(t, filepath.Join(out, name), "mine")
		_, err := e.Run(t.Context(), Options{Out: out})
		checkError(t, err, true, filepath.FromSlash(name), "--out")
		if entries, _ := os.ReadDir(out); len(entries) != 1 || published(t, out)[name] != "mine" {
			t.Errorf("%s: the folder now holds %v", name, entries)
		}
	}
}

func TestEditedResultsAndTheScenarioBeingRunAreKept(t *testing.T) {
	out := t.TempDir()
	run(t, parse(t, small), into(out))
	before := published(t, out)

	changed, err := NewRegistry().Load(filepath.Join(out, "scenario.toml"), "seed=2")
	must(t, err)
	_, err = changed.Run(t.Context(), into(out))
	checkError(t, err, true, "scenario.toml", "reads the file")

	before["runs.csv"] += "my note\n"
	write(t, filepath.Join(out, "runs.csv"), before["runs.csv"])
	_, err = parse(t, small, "seed=2").Run(t.Context(), into(out))
	checkError(t, err, true, "runs.csv", "has changed")
	checkSame(t, published(t, out), before)
}

func TestAnotherScenariosResultsDoNotLinger(t *testing.T) {
	t.Parallel()
	out, first, second := t.TempDir(), parse(t, small), parse(t, small, "seed=2", "replications=1")
	run(t, first, Options{Out: out, Detail: DetailAll})
	_, err := first.Coverage(t.Context(), into(out))
	must(t, err)
	_, err = first.Catalog(t.Context(), into(out))
	must(t, err)
	want := fresh(t, second, into(""))
	for _, name := range []string{"notes.txt", "detail/1-2/q.csv"} {
		want[name] = "mine"
		write(t, filepath.Join(out, name), "mine")
	}

	var warnings []string
	run(t, second, Options{Out: out, NoReport: true, Warn: func(w string) { warnings = append(warnings, w) }})
	checkSame(t, published(t, out), want)
	if !strings.Contains(strings.Join(warnings, "\n"), "q.csv is from an earlier experiment") {
		t.Errorf("warnings: %q", warnings)
	}
	_, err = Report(t.Context(), []string{out}, into(""))
	must(t, err)
	checkSame(t, published(t, out), want)
}

func TestTheThreeCommandsShareAFolderInAnyOrder(t *testing.T) {
	e := parse(t, small)
	var want map[string]string
	for _, order := range []string{"rvc", "rcv", "vrc", "vcr", "crv", "cvr"} {
		o := into(t.TempDir())
		for _, command := range order {
			var err error
			switch command {
			case 'r':
				_, err = e.Run(t.Context(), o)
			case 'v':
				_, err = e.Coverage(t.Context(), o)
			case 'c':
				_, err = e.Catalog(t.Context(), o)
			}
			must(t, err)
		}
		if want == nil {
			want = published(t, o.Out)
		}
		checkSame(t, published(t, o.Out), want)
		checkReused(t, run(t, e, o), 6, 0)
	}
	for name, part := range map[string]string{
		"summary.csv": ",Single,hit_ratio,", "runs.csv": "Single", "in_range.csv": "measured", "verdict.txt": "Verdict", "relations.csv": "offered",
	} {
		if !strings.Contains(want[name], part) || !strings.Contains(want["summary.csv"], ",,uniform_q_bias,") {
			t.Errorf("%s lacks %q, or summary.csv the verdict", name, part)
		}
	}
}

func TestACatalogThatIsReadBackStays(t *testing.T) {
	out := t.TempDir()
	_, err := parse(t, small).Catalog(t.Context(), into(out))
	must(t, err)
	run(t, parse(t, small, "catalog.file="+filepath.Join(out, "catalog.csv"), "relations.file="+filepath.Join(out, "relations.csv")), into(out))
	if files := published(t, out); files["catalog.csv"] == "" || files["relations.csv"] == "" {
		t.Error("an input was removed")
	}
}

func runShards(t *testing.T, e *Experiment, dirs ...string) {
	var shards sync.WaitGroup
	for i, dir := range dirs {
		shards.Go(func() {
			if _, err := e.Run(t.Context(), Options{Out: dir, Detail: DetailAll, Shard: Shard{i, len(dirs)}}); err != nil {
				t.Error(err)
			}
		})
	}
	shards.Wait()
}

func TestThreeShardsMergeToTheSameBytes(t *testing.T) {
	t.Parallel()
	e := parse(t, small, "replications=4")
	want := fresh(t, e, Options{Detail: DetailAll})

	dirs, merged := []string{t.TempDir(), t.TempDir(), t.TempDir()}, t.TempDir()
	runShards(t, e, dirs...)
	_, err := Report(t.Context(), dirs, Options{Out: merged})
	must(t, err)
	checkSame(t, published(t, merged), want)
	checkReused(t, run(t, e, into(merged)), 8, 0)

	one := t.TempDir()
	runShards(t, e, one, one, one)
	_, err = Report(t.Context(), []string{one}, into(""))
	must(t, err)
	maps.DeleteFunc(want, func(name, _ string) bool {
		return name == "report.html" || strings.HasPrefix(name, "charts/") || strings.HasPrefix(name, "tables/")
	})
	checkSame(t, published(t, one), want)
}

func TestReportNamesWhatIsMissingOrDoesNotBelong(t *testing.T) {
	dirs, other := []string{t.TempDir(), t.TempDir(), t.TempDir()}, t.TempDir()
	runShards(t, parse(t, small), dirs...)
	results, err := Report(t.Context(), dirs[:2], into(t.TempDir()))
	checkError(t, err, false, "missing 2 of 6 runs", "point 1 (cells.capacity = 4), replication 2")
	if n := results.Estimate(1, "Single", "hit_ratio").N; n != 2 {
		t.Errorf("the rest has %d replications", n)
	}

	_, err = Report(t.Context(), []string{other}, Options{})
	checkError(t, err, true, "holds no runs")
	run(t, parse(t, small, "seed=2"), into(other))
	_, err = Report(t.Context(), []string{dirs[0], other}, into(t.TempDir()))
	checkError(t, err, true, "scenarios differ")
}

// The folder was written by the first release. It must always open: never make it again.
func TestAFolderOfFormat1Opens(t *testing.T) {
	t.Parallel()
	const fixture = "testdata/format1"
	out := t.TempDir()
	_, err := Report(t.Context(), []string{fixture}, Options{Out: out})
	must(t, err)
	got := published(t, out)
	for _, name := range []string{"runs.csv", "coverage.csv", "scenario.toml", "detail/0-0/placement.csv"} {
		lines := strings.Split(got[name], "\n")
		for i, want := range strings.Split(published(t, fixture)[name], "\n") {
			if i >= len(lines) || got[name] == "" || !strings.HasPrefix(lines[i], want) { // columns may be added
				t.Fatalf("%s: line %d does not start with %q", name, i+1, want)
			}
		}
	}
	e, err := NewRegistry().Load(filepath.Join(fixture, "scenario.toml"))
	must(t, err)
	var warnings string
	checkReused(t, run(t, e, Options{Out: out, NoReport: true, Warn: func(w string) { warnings += w }}), 0, 4)
	earlier := stored(t, out, "earlier-run-*")
	if !strings.Contains(warnings, "another build") || !strings.Contains(warnings, "--experiment "+strings.TrimSuffix(strings.TrimPrefix(filepath.Base(earlier[0]), "earlier-run-"), ".json")) {
		t.Errorf("warnings: %q", warnings)
	}
	_, err = Report(t.Context(), append(earlier, stored(t, out, "earlier-coverage-*")...), Options{Out: out})
	must(t, err)
	checkSame(t, published(t, out), got)
}

// The folder was written by the first softhit of format 2: never make it again. Its scheme was
// renamed after the runs, and earlier/ has the files of an experiment that came before.
func TestAFolderOfFormat2Opens(t *testing.T) {
	t.Parallel()
	const fixture = "testdata/format2"
	var list strings.Builder
	must(t, ListExperiments(&list, fixture))
	lines := strings.Split(list.String(), "\n")
	earlier := lines[max(0, slices.IndexFunc(lines, func(line string) bool { return strings.HasSuffix(line, "1 of 1 runs") }))][:8]
	for _, c := range []struct {
		id, dir       string
		files, report []string
	}{
		{"", fixture, []string{"runs.csv", "summary.csv", "differences.csv", "coverage.csv", "detail/0-0/load.csv", "detail/0-0/placement.csv"},
			[]string{"Flooding", "chart-busy-map", "chart-delay-distribution", "synthetic (random)", "mean chance of 0.5", "requests.csv"}},
		{earlier, fixture + "/earlier", []string{"runs.csv", "summary.csv", "detail/0-0/events.csv"},
			[]string{"cells entered", "seconds of video", "chart-learning-over-time", "contacts have no positions", "dropped 1 link"}},
	} {
		out := t.TempDir()
		_, err := Report(t.Context(), []string{fixture}, Options{Out: out, ExperimentID: c.id})
		must(t, err)
		got, want := published(t, out), published(t, c.dir)
		checkHas(t, got, "report.html", c.report...)
		for _, name := range c.files {
			for _, line := range strings.Split(strings.TrimSpace(want[name]), "\n") {
				if line == "" || !strings.Contains("\n"+got[name], "\n"+line) { // rows and columns may be added
					t.Fatalf("%s/%s: no line starts with %q", c.dir, name, line)
				}
			}
		}
	}
}
