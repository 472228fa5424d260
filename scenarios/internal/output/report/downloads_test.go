package report

import (
	"math"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// One replication's delays are uniform on [10, 20] s, and all of the other's are 15 s.
func TestTheDistributionOfDelayIsTheMeanOfTheRuns(t *testing.T) {
	var point result.Point
	for _, delay := range []func(p float64) float64{func(p float64) float64 { return 10 + 10*p }, func(float64) float64 { return 15 }} {
		scheme := result.Scheme{Name: "a", Requests: 1, HardHits: 1}
		for percent := range 101 {
			scheme.Delays = append(scheme.Delays, delay(float64(percent)/100))
		}
		point.Runs = append(point.Runs, &result.Run{Schemes: []result.Scheme{scheme}})
	}
	curves := newStudy(&result.Experiment{Points: []result.Point{point}}).delayDistribution().chart.(chart.Curves)
	for i, x := range curves.At {
		want := min(max(x-10, 0), 10) / 20
		if x >= 15 {
			want += 0.5
		}
		if got := curves.Series[0].Values[i].Mean; math.Abs(got-want) > 1e-9 {
			t.Errorf("%g of downloads end within %g s, want %g", got, x, want)
		}
	}
	if last := curves.At[len(curves.At)-1]; last < 19.9 {
		t.Errorf("the axis ends at %g s", last)
	}
}
