package spec

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/input"
)

// home is the folder of the scenarios that tests give as text.
var home, _ = filepath.Abs(filepath.FromSlash("/studies"))

func parse(text string, sets ...string) (*Experiment, error) {
	return Parse([]byte(text), "s.toml", home, sets, nil)
}

func mustParse(t testing.TB, text string, sets ...string) *Experiment {
	t.Helper()
	e, err := parse(text, sets...)
	if err != nil {
		t.Fatalf("%v\nwith %q in\n%s", err, sets, text)
	}
	return e
}

// mustParseWith also checks the round trip.
func mustParseWith(t testing.TB, r *Registry, text string, sets ...string) *Experiment {
	t.Helper()
	e, err := Parse([]byte(text), "s.toml", home, sets, r)
	if err != nil {
		t.Fatalf("%v\nwith %q in\n%s", err, sets, text)
	}
	checkRoundTrip(t, e)
	return e
}

func point(t testing.TB, e *Experiment, i int) *Scenario {
	t.Helper()
	s, err := e.Point(i)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// scenario reads the first point, and checks the round trip on the way.
func scenario(t *testing.T, text string, sets ...string) *Scenario {
	t.Helper()
	e := mustParse(t, text, sets...)
	checkRoundTrip(t, e)
	return point(t, e, 0)
}

// refused demands an input error that has all the wanted words.
func refused(t *testing.T, text string, sets []string, wants ...string) {
	t.Helper()
	_, err := parse(text, sets...)
	if !input.IsBad(err) {
		t.Errorf("%.200q with %q: got %v, want an input error", text, sets, err)
		return
	}
	for _, want := range wants {
		if !strings.Contains(err.Error(), want) {
			t.Errorf("%.200q with %q: the error lacks %q:\n%v", text, sets, want, err)
		}
	}
}

func equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s = %+v, want %+v", what, got, want)
	}
}

// typed is a scenario without the record of how it was written.
func typed(s *Scenario) Scenario {
	plain := *s
	plain.tables = nil
	return plain
}

// checkRoundTrip demands that the resolved TOML, read in another folder, gives
// the same points and itself.
func checkRoundTrip(t testing.TB, e *Experiment) {
	t.Helper()
	again, err := Parse([]byte(e.TOML()), "other.toml", "elsewhere", nil, e.registry)
	if err != nil {
		t.Fatalf("%v\nin the resolved scenario\n%s", err, e.TOML())
	}
	equal(t, "resolved twice", again.TOML(), e.TOML())
	equal(t, "header", []any{again.Name, again.Description, again.Replications, again.Keys, again.Points()},
		[]any{e.Name, e.Description, e.Replications, e.Keys, e.Points()})
	for i := 0; i < e.Points() && !t.Failed(); i++ {
		a, b := point(t, e, i), point(t, again, i)
		equal(t, "point", typed(b), typed(a))
		equal(t, "values", again.Values(i), e.Values(i))
		equal(t, "fingerprint", b.Fingerprint(), a.Fingerprint())
		equal(t, "files", b.Files(), a.Files())
	}
	if t.Failed() {
		t.Fatalf("the resolved scenario is\n%s", e.TOML())
	}
}

func fullExample(t testing.TB) string {
	t.Helper()
	text, err := os.ReadFile("testdata/full.toml")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func write(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// catalogs writes a plain table and a data set.
func catalogs(t testing.TB) (table, dataSet string) {
	return write(t, "catalog.csv", "content,popularity\na,3\nb,2\n"),
		write(t, "ratings.csv", "userId,movieId,rating,timestamp\n1,1,5,0\n1,2,4,0\n2,1,1,0\n2,2,2,0\n")
}

func column(e *Experiment) (rows []string) {
	for i := range e.Points() {
		rows = append(rows, strings.Join(e.Values(i), "|"))
	}
	return rows
}
