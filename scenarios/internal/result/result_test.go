package result

import (
	"math"
	"testing"
)

func TestUnitsAreSpeltWithoutRounding(t *testing.T) {
	for _, c := range []struct {
		unit        Unit
		value, want string
	}{
		{Seconds, "172800", "48 h"}, {Seconds, "604800", "7 d"}, {Seconds, "600", "10 min"}, {Seconds, "7201", "7201 s"},
		{Seconds, "0", "0"}, {Seconds, "hindsight", "hindsight"}, {Seconds, "[60, 90]", "[60, 90] s"},
		{Bytes, "2e+09", "2 GB"}, {Bytes, "1048576", "1 MiB"}, {MetresASecond, "15", "15 m/s"}, {"", "3600", "3600"},
	} {
		if got := c.unit.Spell(c.value); got != c.want {
			t.Errorf("%s in %q is %q, want %q", c.value, c.unit, got, c.want)
		}
	}
}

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
