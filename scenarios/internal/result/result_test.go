package result

import (
	"math"
	"testing"
)

func TestOnlyIdenticalCoverageRunsCountAsOne(t *testing.T) {
	run := func(covered, figure float64, schemes ...Scheme) *Run {
		return &Run{Coverage: Coverage{Covered: covered}, Schemes: schemes, Verdict: &Verdict{Figures: []Figure{{Value: math.NaN()}, {Value: figure}}}}
	}
	for name, c := range map[string]struct {
		runs []*Run
		n    int
	}{
		"identical":        {[]*Run{nil, run(0.5, 1), run(0.5, 1), run(0.5, 1)}, 1},
		"coverage differs": {[]*Run{run(0.5, 1), run(0.5, 1), run(0.6, 1)}, 3},
		"a figure differs": {[]*Run{run(0.5, 1), run(0.5, 2)}, 2},
		"requests":         {[]*Run{run(0.5, 1, Scheme{}), run(0.5, 1, Scheme{})}, 2},
	} {
		if e := (Point{Runs: c.runs}).Over(func(r *Run) float64 { return r.Coverage.Covered }); e.N != c.n {
			t.Errorf("%s: %+v, want N = %d", name, e, c.n)
		}
	}
}
