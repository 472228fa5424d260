package replication

import (
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// judged is a point of `softhit coverage`.
func judged(t testing.TB, s *spec.Scenario, replications int) result.Point {
	t.Helper()
	in, point := NewInputs(nil), result.Point{}
	for r := range replications {
		run, _, err := attempt(t, in, s, Job{Replication: r, CoverageOnly: true, Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		point.Runs = append(point.Runs, run)
	}
	return point
}
