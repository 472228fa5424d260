package scenarios

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// small has 2 points of 3 replications, with fixed and online schemes.
const small = `
name = "small"
replications = 3
time = { duration = "1h" }
cells = { count = 6 }
users = { count = 12 }
catalog = { count = 60 }
requests = { interval = 60 }
schemes = [{ preset = "Single" }, { preset = "ExactSCH*" }, { name = "=LRU", policy = "lru" }]
sweep = { "cells.capacity" = [2, 4] }
`

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func parse(t testing.TB, toml string, sets ...string) *Experiment {
	t.Helper()
	e, err := NewRegistry().Parse(toml, sets...)
	must(t, err)
	return e
}

// into is the options of most tests: a report takes far longer than these runs.
func into(out string) Options { return Options{Out: out, NoReport: true} }

func run(t testing.TB, e *Experiment, o Options) *Results {
	t.Helper()
	results, err := e.Run(t.Context(), o)
	must(t, err)
	return results
}

func write(t testing.TB, path, contents string) string {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(contents), 0o666))
	return path
}

// published maps each file outside the store to its contents.
func published(t testing.TB, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case path == store.Name:
			return fs.SkipDir
		case !entry.IsDir():
			data, err := os.ReadFile(filepath.Join(dir, path))
			files[path] = string(data)
			return err
		}
		return nil
	}))
	return files
}

// fresh is what an unbroken run into a new folder publishes.
func fresh(t testing.TB, e *Experiment, o Options) map[string]string {
	t.Helper()
	o.Out = t.TempDir()
	run(t, e, o)
	return published(t, o.Out)
}

func checkSame(t testing.TB, got, want map[string]string) {
	t.Helper()
	if names, wanted := slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)); !slices.Equal(names, wanted) || len(want) == 0 {
		t.Fatalf("files: %v\nwant: %v", names, wanted)
	}
	for name := range want {
		if got[name] != want[name] {
			t.Errorf("%s differs", name)
		}
	}
}

func checkError(t testing.TB, err error, bad bool, parts ...string) {
	t.Helper()
	if err == nil || IsBadInput(err) != bad {
		t.Fatalf("got %v; want an error with IsBadInput %v", err, bad)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("no %q in: %v", part, err)
		}
	}
}

func checkReused(t testing.TB, r *Results, reused, made int) {
	t.Helper()
	if r.outcome.Reused != reused || r.outcome.Made != made {
		t.Errorf("reused %d runs and made %d; want %d and %d", r.outcome.Reused, r.outcome.Made, reused, made)
	}
}

func stored(t testing.TB, out, pattern string) []string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(out, store.Name, pattern))
	if len(paths) == 0 {
		t.Fatalf("no %s in the store", pattern)
	}
	return paths
}
