package trace_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
)

type files map[string]string

// write puts the files in a new folder. It returns the file if there is only
// one, else the folder.
func (f files) write(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	path := dir
	for name, content := range f {
		path = filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if len(f) == 1 {
		return path
	}
	return dir
}

// scratch rewrites one file for each input of a fuzz target, which is far quicker
// than a folder each.
func scratch(f *testing.F) func(t *testing.T, content string) (path string) {
	file, err := os.Create(filepath.Join(f.TempDir(), "fuzz"))
	if err != nil {
		f.Fatal(err)
	}
	f.Cleanup(func() { file.Close() })
	return func(t *testing.T, content string) string {
		_, err := file.WriteAt([]byte(content), 0)
		if err = errors.Join(err, file.Truncate(int64(len(content)))); err != nil {
			t.Fatal(err)
		}
		return file.Name()
	}
}

func keys(path string) trace.File {
	return trace.File{File: path, MaxGap: trace.DefaultMaxGap, MaxSpeed: trace.DefaultMaxSpeed}
}

func read(t testing.TB, path string) *trace.Trace {
	t.Helper()
	loaded, err := keys(path).Read()
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

// replay centres a trace on the origin, and starts it at time 0.
func replay(loaded *trace.Trace) *trace.Replay {
	return loaded.Replay(trace.Projection{Centre: loaded.Centre}, loaded.First)
}

func legsOf(model mobility.Model, user int) []mobility.Leg {
	var legs []mobility.Leg
	path := model.Path(mobility.Area{}, user, nil)
	for leg, ok := path.Next(); ok; leg, ok = path.Next() {
		legs = append(legs, leg)
	}
	return legs
}

func positionAt(legs []mobility.Leg, time float64) (p r2.Point, present bool) {
	for _, leg := range legs {
		if leg.Start <= time && time < leg.End {
			return leg.At(time), true
		}
	}
	return p, false
}

func distanceOf(legs []mobility.Leg) (metres float64) {
	for _, leg := range legs {
		if leg.Velocity != (r2.Point{}) {
			metres += leg.Velocity.Norm() * (leg.End - leg.Start)
		}
	}
	return metres
}

// gridField has cells of range 200 m all over a square kilometre.
func gridField(area mobility.Area, shift float64) *mobility.Field {
	var cells []mobility.Cell
	for i := range 25 {
		cells = append(cells, mobility.Cell{Position: r2.Point{X: shift + 90 + 205*float64(i%5), Y: shift + 110 + 195*float64(i/5)}, Range: 200})
	}
	return mobility.NewField(area, cells)
}

func measure(t testing.TB, field *mobility.Field, model mobility.Model, users int, from, to float64) *mobility.Coverage {
	t.Helper()
	survey := mobility.Survey{From: from, To: to, KeepRow: func(int) bool { return true }, Workers: 1}
	coverage, err := field.Measure(t.Context(), mobility.Group{Model: model, Count: users, Seed: 1}, survey)
	if err != nil {
		t.Fatal(err)
	}
	return coverage
}

// worstQ is the largest difference between two measurements in any q_ij.
func worstQ(t testing.TB, a, b *mobility.Coverage) (worst float64) {
	t.Helper()
	if len(a.Rows) != len(b.Rows) || len(a.Rows) == 0 {
		t.Fatalf("%d users present against %d", len(a.Rows), len(b.Rows))
	}
	for i := range a.Rows {
		difference := map[int32]float64{}
		for k, cell := range a.Rows[i].Cells {
			difference[cell] += a.Rows[i].Q[k]
		}
		for k, cell := range b.Rows[i].Cells {
			difference[cell] -= b.Rows[i].Q[k]
		}
		for _, d := range difference {
			worst = max(worst, math.Abs(d))
		}
	}
	return worst
}

func wantNear(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.9g, want %.9g within %g", what, got, want, tolerance)
	}
}

func wantWarnings(t testing.TB, warnings []string, parts ...string) {
	t.Helper()
	all := strings.Join(warnings, "\n")
	if len(warnings) != len(parts) {
		t.Errorf("got %d warnings, want %d:\n%s", len(warnings), len(parts), all)
	}
	for _, part := range parts {
		if !strings.Contains(all, part) {
			t.Errorf("no warning has %q:\n%s", part, all)
		}
	}
}

func wantBadInput(t testing.TB, err error, parts ...string) {
	t.Helper()
	if !input.IsBad(err) {
		t.Fatalf("got %v, want an input error", err)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("the error lacks %q: %v", part, err)
		}
	}
}
