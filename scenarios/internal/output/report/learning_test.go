package report

import (
	"fmt"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

func TestTheLearningChartHasTheOnlineSchemesFromTheWarmUpOn(t *testing.T) {
	var point result.Point
	for _, shares := range [][]float64{{0.25, 0.5}, {0.75, 1}} {
		point.Runs = append(point.Runs, &result.Run{Schemes: []result.Scheme{
			{Name: "planned", Requests: 2, HardHits: 2},
			{Name: "online", Requests: 2, HardHits: 1, Learning: &result.LearningCurve{Start: 10, From: 30, End: 50, Shares: shares}},
		}})
	}
	f := newStudy(&result.Experiment{Points: []result.Point{point}}).learningFigures()[0]
	curves := f.chart.(chart.Curves)
	series := curves.Series[len(curves.Series)-1]
	if got := fmt.Sprintln(len(curves.Series), series.Name, curves.At, series.Values[0].Mean, series.Values[1].Mean); got != "1 online [20 40] 0.5 0.75\n" {
		t.Errorf("the chart has %s", got)
	}
	// Two replications that differ by 0.5 give an interval of ±3.2.
	if !strings.Contains(f.Caption, "warm-up lasts 20 s") || !strings.Contains(f.Caption, "too few requests") || series.Values[0].High > 1 {
		t.Errorf("the caption is %q", f.Caption)
	}
}
