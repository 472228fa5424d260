package cmd_test

import (
	"encoding/csv"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/testenv"
)

// runOutside builds a program of testdata as a module of its own, runs its scenario, and
// returns the result folder with the rows of runs.csv.
func runOutside(t *testing.T, program string, flags ...string) (string, [][]string) {
	const module = "github.com/softhit-sim/softhit"
	root, dir := testenv.Root(t), t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/"+program)); err != nil {
		t.Fatal(err)
	}
	// Our own requirements are in the module cache, so building needs no network.
	for _, name := range []string{"go.mod", "go.sum"} {
		data, err := os.ReadFile(filepath.Join(root, name))
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, name), data, 0o666)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, args := range [][]string{
		{"mod", "edit", "-module=example.org/outside", "-require=" + module + "@v0.0.0", "-replace=" + module + "=" + root},
		{"vet", "."},
		append([]string{"run", ".", "run", "scenario.toml", "--out", "out"}, flags...),
	} {
		command := exec.Command("go", args...)
		command.Dir, command.Env = dir, append(os.Environ(), "GOWORK=off")
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("go %s: %v\n%s", strings.Join(args, " "), err, output)
		}
	}
	data, err := os.ReadFile(filepath.Join(dir, "out", "runs.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return filepath.Join(dir, "out"), rows
}

func TestAnotherModuleListensAndRunsAllCaches(t *testing.T) {
	t.Parallel()
	out, rows := runOutside(t, "listener")
	// The user enters a cell twice in 1000 s. Both cells fetch A when it is first missed, at
	// 300 s, so the requests at 500 and 700 s hit; lru misses again in the second cell.
	for column, want := range map[string][]string{"entries_an_hour": {"7.2", "7.2"}, "hard_hits": {"2", "1"}} {
		if at := slices.Index(rows[0], column); at < 0 || rows[1][at] != want[0] || rows[2][at] != want[1] {
			t.Errorf("%s is not %v in %v", column, want, rows)
		}
	}
	for file, want := range map[string]string{"summary.csv": "entries_an_hour,7.2", "report.html": "ells entered"} {
		if data, _ := os.ReadFile(filepath.Join(out, file)); !strings.Contains(string(data), want) {
			t.Errorf("%s lacks %q", file, want)
		}
	}
}

func TestAnotherModuleAddsItsOwnPlugIns(t *testing.T) {
	t.Parallel()
	_, rows := runOutside(t, "outside", "--no-report")
	// The shuttle is in range for 0.4 of the time. The cell holds B; C, which then
	// does for all; and A, when C does for nothing else.
	for i, want := range []float64{0.4 * 2 / 7, 0.4, 0.4 * 3 / 7} {
		field := func(name string) float64 {
			value, _ := strconv.ParseFloat(rows[i+1][slices.Index(rows[0], name)], 64)
			return value
		}
		se := math.Sqrt(want * (1 - want) / field("requests"))
		if math.Abs(field("expected")-want) > 1e-9 || !(math.Abs(field("hit_ratio")-want) < 4*se) {
			t.Errorf("got %v, want %.4f", rows[i+1], want)
		}
	}
}
