package result

import (
	"math"
	"testing"
)

func TestAFigureThatRepeatsOnTheSameCoverageCountsOnce(t *testing.T) {
	run := func(covered, figure float64) *Run {
		return &Run{Coverage: Coverage{Covered: covered}, Verdict: &Verdict{Figures: []Figure{{Value: math.NaN()}, {Value: figure}}}}
	}
	for name, c := range map[string]struct {
		runs []*Run
		n    int
	}{
		"identical":        {[]*Run{nil, run(0.5, 1), run(0.5, 1), run(0.5, 1)}, 1},
		"coverage differs": {[]*Run{run(0.5, 1), run(0.5, 1), run(0.6, 1)}, 3},
		"a figure differs": {[]*Run{run(0.5, 1), run(0.5, 2)}, 2},
	} {
		if e := (Point{Runs: c.runs}).Over(func(r *Run) float64 { return r.Verdict.Figures[1].Value }); e.N != c.n {
			t.Errorf("%s: %+v, want N = %d", name, e, c.n)
		}
	}
}
