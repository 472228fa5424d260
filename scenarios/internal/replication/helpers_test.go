package replication

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// files are a scenario's inputs by name.
type files map[string]string

// load writes the files beside a scenario, and reads its first point.
func load(t testing.TB, toml string, inputs files, sets ...string) *spec.Scenario {
	t.Helper()
	dir := t.TempDir()
	for name, text := range inputs {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	e, err := spec.Parse([]byte(toml), "test.toml", dir, sets, spec.NewRegistry())
	if err != nil {
		t.Fatal(err)
	}
	s, err := e.Point(0)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func attempt(t testing.TB, in *Inputs, s *spec.Scenario, job Job) (*result.Run, *result.Detail, error) {
	if _, err := in.Check(s, job.CoverageOnly); err != nil {
		return nil, nil, err
	}
	return in.Run(t.Context(), s, job)
}

func play(t testing.TB, s *spec.Scenario, job Job) (*result.Run, *result.Detail) {
	t.Helper()
	run, detail, err := attempt(t, NewInputs(nil), s, job)
	if err != nil {
		t.Fatal(err)
	}
	return run, detail
}

func replicate(t testing.TB, s *spec.Scenario, replications int) result.Point {
	t.Helper()
	in, point := NewInputs(nil), result.Point{}
	for r := range replications {
		run, _, err := attempt(t, in, s, Job{Replication: r, Workers: 2})
		if err != nil {
			t.Fatal(err)
		}
		point.Runs = append(point.Runs, run)
	}
	return point
}

func exactly(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) < 1e-9) {
		t.Errorf("%s is %.10f, want %.10f", what, got, want)
	}
}

// agrees holds the simulation within four standard errors of the formula. A
// request's satisfaction lies in [0, 1], so its variance is at most m(1 - m).
func agrees(t *testing.T, s result.Scheme) {
	t.Helper()
	if se := math.Sqrt(metric.Expected.Of(&s) * (1 - metric.Expected.Of(&s)) / float64(s.Requests)); !(math.Abs(metric.Satisfaction.Of(&s)-metric.Expected.Of(&s)) <= 4*se) {
		t.Errorf("%s: simulated %.5f, expected %.5f ± %.5f", s.Name, metric.Satisfaction.Of(&s), metric.Expected.Of(&s), se)
	}
}

// abc is the paper's first example, and a user who walks past two cells.
var abc = files{
	"catalog.csv": "content,popularity\nA,3\nB,2\nC,2\n",
	"related.csv": "requested,offered,utility\nA,C,0.5\nB,C,0.5\n",
	"walk.csv":    "user,time,x,y\nann,0,0,500\nann,1000,1000,500\n",
}

const walk = `
cells = { positions = [[400, 500], [600, 500]], capacity = 2 }
users = { file = "walk.csv" }
catalog = { file = "catalog.csv" }
relations = { file = "related.csv" }
`

func (f files) with(name, text string) files {
	more := files{}
	for n, t := range f {
		more[n] = t
	}
	more[name] = text
	return more
}
