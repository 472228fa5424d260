package cmd

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios"
)

// asProgram makes the test binary act as softhit, for tests that need a process.
const asProgram = "SOFTHIT_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		Main(scenarios.NewRegistry())
	}
	m.Run()
}

const tiny = `
replications = 2
time = { duration = "30m" }
cells = { count = 5 }
users = { count = 6 }
catalog = { count = 40 }
schemes = [{ preset = "Single" }, { preset = "ExactSCH*" }]
`

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// workIn moves to a new folder that holds tiny.toml, with more text at its end.
func workIn(t *testing.T, more string) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("tiny.toml", []byte(tiny+more), 0o666))
}

func call(ctx context.Context, args ...string) (status int, stdout, stderr string) {
	var out, remarks strings.Builder
	status = Run(ctx, scenarios.NewRegistry(), args, &out, &remarks)
	return status, out.String(), remarks.String()
}

func succeed(t *testing.T, args ...string) (stdout string) {
	t.Helper()
	status, stdout, stderr := call(t.Context(), args...)
	if status != 0 {
		t.Fatalf("%v: status %d\n%s%s", args, status, stdout, stderr)
	}
	return stdout
}

// tablesIn is every CSV file of a result folder, as one text.
func tablesIn(t *testing.T, dir string) string {
	t.Helper()
	var all strings.Builder
	must(t, filepath.WalkDir(dir, func(path string, entry os.DirEntry, err error) error {
		if err == nil && entry.Name() == "softhit-store" {
			return filepath.SkipDir
		}
		if err != nil || filepath.Ext(path) != ".csv" {
			return err
		}
		data, err := os.ReadFile(path)
		all.WriteString(strings.TrimPrefix(path, dir) + "\n" + string(data))
		return err
	}))
	if all.Len() == 0 {
		t.Fatalf("no tables in %s", dir)
	}
	return all.String()
}

func TestEachCommandPrintsAndWrites(t *testing.T) {
	workIn(t, "")
	for _, c := range []struct{ line, prints, writes string }{
		{"run tiny.toml", "gain over Single", "results/tiny/report.html"},
		{"coverage tiny.toml --no-report --export walk.csv", "Verdict", "walk.csv"},
		{"catalog tiny.toml", "std/mean", "results/tiny/relations.csv"},
		{"report results/tiny --out copy --no-report", "ExactSCH*", "copy/runs.csv"},
		{"run tiny.toml --shard 1/2 --out half", "", "half/softhit-store/run.json"},
		{"slurm tiny.toml --tasks 9 --dry-run -- -p short", "-p short --array=0-1", "results/tiny/slurm/1/array.sh"},
		{"check tiny.toml", "# 2 runs: 1 point of 2 replications", "."},
		{"list", "random-waypoint", "."},
		{"list random-waypoint", "pause", "."},
		{"show default", "[cells]", "."},
		{"--version", "build", "."},
		{"", "Examples:", "."},
		{"completion bash", "softhit", "."},
		{"__complete run def", "default\t", "."},
		{"__complete run --set cells.cap", "cells.capacity=\n", "."},
		{"__complete run --set users.model=le", "users.model=levy", "."},
		{"__complete run --detail a", "all\n", "."},
	} {
		if stdout := succeed(t, strings.Fields(c.line)...); !strings.Contains(stdout, c.prints) {
			t.Errorf("%s: no %q in\n%s", c.line, c.prints, stdout)
		}
		if _, err := os.Stat(c.writes); err != nil {
			t.Errorf("%s: %v", c.line, err)
		}
	}
}

func TestWhatCheckPrintsCanBeRun(t *testing.T) {
	workIn(t, "")
	must(t, os.WriteFile("resolved.toml", []byte(succeed(t, "check", "tiny.toml", "--set", "users.speed=[1, 3]")), 0o666))
	succeed(t, "run", "tiny.toml", "--set", "users.speed=[1, 3]", "--out", "a", "--no-report")
	status, _, stderr := call(t.Context(), "run", "resolved.toml", "--out", "b", "--no-report", "--quiet")
	if status != 0 || stderr != "" || tablesIn(t, "a") != tablesIn(t, "b") {
		t.Errorf("status %d, or other results, or not quiet: %s", status, stderr)
	}
}

func TestOneListOfFlagsServesEveryCommand(t *testing.T) {
	t.Chdir(t.TempDir())
	flags := []string{"--out", "out", "--workers", "1", "--detail", "none", "--no-report", "--quiet"}
	for _, command := range [][]string{{"check", "default"}, {"run", "--set", "replications=1"}, {"catalog"}, {"report", "out"}} {
		if succeed(t, append(command, flags...)...) == "" {
			t.Errorf("%s printed nothing", command[0])
		}
	}
}

func TestCheckSumsUpOnce(t *testing.T) {
	if _, stdout, stderr := call(t.Context(), "check"); strings.Count(stdout, "10 runs") != 1 || stderr != "" {
		t.Errorf("standard output:\n%s\nstandard error:\n%s", stdout, stderr)
	}
}

func TestARunSaysWhenItReplacesOtherResults(t *testing.T) {
	workIn(t, "")
	for _, c := range []struct {
		set      string
		replaces bool
	}{{"seed=1", false}, {"replications=3", false}, {"seed=2", true}, {"seed=2", false}} {
		if _, _, stderr := call(t.Context(), "run", "tiny.toml", "--no-report", "--set", c.set); strings.Contains(stderr, "replace") != c.replaces {
			t.Errorf("%s: %s", c.set, stderr)
		}
	}
}

func TestExitStatuses(t *testing.T) {
	workIn(t, "")
	succeed(t, "run", "tiny.toml", "--shard", "0/2", "--out", "half")
	for _, c := range []struct {
		line   string
		status int
		says   string
	}{
		{"rnu", 2, "run"},
		{"run --wrokers 2", 2, "softhit run --help"},
		{"run --workers two", 2, "--workers"},
		{"run --workers -1", 2, "--workers"},
		{"run --detail some", 2, "first, all or none"},
		{"run --shard 3/3", 2, "from 0"},
		{"tiny.toml", 2, "softhit run tiny.toml"},
		{"version", 2, "softhit --version"},
		{"run --seed 3", 2, "--set seed="},
		{"run tniy.toml", 2, "did you mean tiny.toml?"},
		{"run --set users.speed=[5, 15]", 2, "takes quotes"},
		{"run cells.count=3", 2, "write --set before it"},
		{"run --set cells.count 3", 2, "KEY=VALUE"},
		{"run --set cells.capacity=2,5,10", 2, "--set 'sweep.cells.capacity=[2,5,10]'"},
		{"run --set cells.count=2,seed=3", 2, "a --set of its own"},
		{"run --set cells.range=200m", 2, "lengths are metres"},
		{"run --set schemes=[Femto,lru]", 2, `{ policy = "lru" }`},
		{"show tiny.toml", 2, "softhit check tiny.toml"},
		{"run a b", 2, "at most 1"},
		{"run absent.toml", 2, "absent.toml"},
		{"run --set cells.cuont=2", 2, "cells.count"},
		{"run --set cells.file=\x1b[2J", 2, "cells.file"},
		{"run --set users.file=absent.csv", 2, "absent.csv"},
		{"run --out tiny.toml", 2, "folder"},
		{"coverage tiny.toml --export walk.docx", 2, "ns"},
		{"show nothing", 2, "default"},
		{"list nothing", 2, "softhit list"},
		{"report", 2, "at least 1"},
		{"report absent", 2, "absent"},
		{"slurm tiny.toml", 2, "tasks"},
		{"slurm tiny.toml --tasks 0", 2, "--tasks"},
		{"slurm tiny.toml --tasks 2 --dry-run -- --array=1-9", 2, "--tasks"},
		{"report half --no-report", 1, "replication 1"},
		{"run tiny.toml --out tiny.toml/below", 1, "below"},
	} {
		status, _, stderr := call(t.Context(), strings.Fields(c.line)...)
		if status != c.status || !strings.Contains(stderr, c.says) || strings.Contains(stderr, "\x1b") {
			t.Errorf("%q: status %d, want %d and %q in\n%s", c.line, status, c.status, c.says, stderr)
		}
	}
}

func TestATraceAmongFixedCellsWarnsOnceAndCountsOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("t.csv", []byte("user,time,x,y\na,0,0,0\na,50,,\na,100,900,0\nb,0,0,90\nb,100,300,0\n"), 0o666))
	status, stdout, stderr := call(t.Context(), "coverage", "--no-report", "--export", "e.csv", "--set", "users.file=t.csv", "--set", "cells.positions=[[0, 0], [500, 50]]")
	if status != 0 || strings.Count(stderr, "position is empty") != 1 {
		t.Errorf("status %d\n%s", status, stderr)
	}
	if strings.Contains(stdout, "±") || !strings.Contains(stdout, "95% over users") {
		t.Error(stdout)
	}
}
