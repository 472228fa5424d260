package dataset

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/recommender"
)

// folder saves files, given as name and content in turn.
func folder(t testing.TB, files ...string) string {
	t.Helper()
	dir := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, files[i]), []byte(files[i+1]), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func file(t testing.TB, content string) string {
	t.Helper()
	return filepath.Join(folder(t, "f", content), "f")
}

func mustRead(t testing.TB, c CatalogFile, r RelationsFile, o Options) *Data {
	t.Helper()
	data, err := c.Read(r, o)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// show gives a catalog as "ids popularity sizes pairs".
func show(c *recommender.Catalog) string {
	return fmt.Sprint(c.IDs, c.Popularity, c.Sizes) + showPairs(c, c.Relations)
}

func showPairs(c *recommender.Catalog, r *recommender.Relations) (s string) {
	for k := range int32(c.Len()) {
		row := r.Substitutes(k)
		for i, n := range row.Contents {
			s += fmt.Sprintf(" %s>%s:%.4g", c.ID(k), c.ID(n), row.Utilities[i])
		}
	}
	return s
}

func equal(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func mentions(t *testing.T, messages []string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(messages, "\n"), part) {
			t.Errorf("%q lacks %q", messages, part)
		}
	}
}

func wantBad(t *testing.T, err error, parts ...string) {
	t.Helper()
	if !input.IsBad(err) {
		t.Fatalf("got %v, want an input error with %q", err, parts)
	}
	mentions(t, []string{err.Error()}, parts...)
}

// scratch rewrites one file for each input of a fuzz target, which is far quicker than a folder each.
func scratch(f *testing.F) func(t *testing.T, content string) (path string) {
	out, err := os.Create(file(f, ""))
	if err != nil {
		f.Fatal(err)
	}
	f.Cleanup(func() { out.Close() })
	return func(t *testing.T, content string) string {
		if _, err := out.WriteAt([]byte(content), 0); err != nil || out.Truncate(int64(len(content))) != nil {
			t.Fatal("cannot write", out.Name())
		}
		return out.Name()
	}
}
