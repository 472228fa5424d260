package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

const (
	maxSteps     = 120 // of a curve over time
	steadySteps  = 24  // where nothing changes, finer steps only show more noise
	stepRequests = 500 // over all replications; likewise for a step with fewer
	maxBands     = 3   // more bands of intervals would hide each other
)

// dynamic says that some scheme's hit ratio may change over time: no formula
// holds for online caches, replanning, or demand that varies.
func (s *study) dynamic() bool {
	return slices.ContainsFunc(s.Points[s.focus].First().Schemes, func(scheme result.Scheme) bool { return math.IsNaN(metric.Expected.Of(&scheme)) })
}

func (s *study) timelineSection() section {
	out := section{ID: "time", Title: "Over time", Intro: s.at(s.focus)}
	r := s.bestSchemes(chart.Distinct)
	if len(r.schemes) == 0 || len(r.First().Schemes[r.best].Timeline) < 2 {
		return out
	}
	bins := r.First().Schemes[r.best].Timeline
	steps := steadySteps
	if s.dynamic() {
		requests := int(r.First().Schemes[r.best].Requests) * r.CountFinished()
		steps = min(max(requests/stepRequests, steadySteps), maxSteps)
	}
	merged := (len(bins) + steps - 1) / steps
	unit, unitName := timeUnit(bins[len(bins)-1].End - bins[0].Start)
	curves := chart.Curves{
		X: chart.Axis{Label: "time (" + unitName + ")", Tight: true, Include: []float64{bins[0].Start / unit, bins[len(bins)-1].End / unit}},
		Y: chart.Axis{Label: s.label(metric.HitRatio.Info), Share: true, Include: []float64{0}},
	}
	for step := range slices.Chunk(bins, merged) {
		curves.At = append(curves.At, (step[0].Start+step[len(step)-1].End)/2/unit)
	}
	for row, style := range s.styles(r.names) {
		curves.Series = append(curves.Series, chart.Series{Name: r.names[row], Style: style, Values: overTime(r.Point, len(curves.At), len(r.schemes), func(run *result.Run, step int) float64 {
			return hitRatioOf(run.Schemes[r.schemes[row]].Timeline, step*merged, merged)
		})})
	}
	out.Figures = []*figure{{
		Name: "hit-ratio-over-time", Title: "Hit ratio over time", Wide: true, chart: curves,
		Caption: fmt.Sprintf("The measured window in steps of %s.", duration(bins[merged-1].End-bins[0].Start)) + bandsCaption(r.Point, len(r.schemes)) + r.leftOut,
	}}
	out.Figures = append(out.Figures, s.learningFigures()...)
	return out
}

// overTime estimates each step of one of so many curves.
func overTime(p result.Point, steps, curves int, at func(run *result.Run, step int) float64) []chart.Value {
	values := make([]chart.Value, steps)
	for step := range values {
		if values[step] = value(p.Over(func(run *result.Run) float64 { return at(run, step) })); curves > maxBands {
			values[step] = chart.Exactly(values[step].Mean)
		}
	}
	return values
}

func bandsCaption(p result.Point, curves int) string {
	explanation := overReplications
	if curves > maxBands {
		explanation = "Curves are means over replications; their intervals are left out, as they would hide each other."
	}
	if len(p.Runs) > result.ChartedTimelines {
		explanation += " They are those of the first " + count(result.ChartedTimelines, "replication") + "."
	}
	return intervals(p, explanation)
}

// hitRatioOf pools so many bins; it is NaN if they hold no request.
func hitRatioOf(bins []result.Bin, first, n int) float64 {
	var hits, requests int64
	for _, bin := range bins[min(first, len(bins)):min(first+n, len(bins))] {
		hits, requests = hits+bin.HardHits+bin.SoftHits, requests+bin.Requests
	}
	return float64(hits) / float64(requests)
}
