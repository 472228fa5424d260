package validation

import (
	"math"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// Estimate is a figure's mean over the replications that have it. If only one
// does, the interval is the one over its users.
func Estimate(p result.Point, name string) result.Estimate {
	var last result.Figure
	e := p.Over(func(run *result.Run) float64 {
		f := figureOf(run, name)
		if !math.IsNaN(f.Value) {
			last = f
		}
		return f.Value
	})
	if e.N == 1 {
		e.Low, e.High = last.Low, last.High
	}
	return e
}

// figureOf is all NaN if the run has no such figure.
func figureOf(run *result.Run, name string) result.Figure {
	if run.Verdict != nil {
		for _, f := range run.Verdict.Figures {
			if f.Name == name && !math.IsNaN(f.Value) {
				return f
			}
		}
	}
	return result.Figure{Value: math.NaN(), Low: math.NaN(), High: math.NaN(), Noise: math.NaN()}
}

// Counts is the share of time with 0, 1, ... cells in range, as a mean over
// the point's replications.
func Counts(p result.Point) []result.Count {
	var sums []result.Count
	runs := 0.0
	for _, run := range p.Runs {
		if run == nil || run.Verdict == nil || len(run.Verdict.Counts) == 0 {
			continue
		}
		runs++
		for k, n := range run.Verdict.Counts {
			if k == len(sums) {
				sums = append(sums, result.Count{})
			}
			sums[k] = sums[k].Plus(n, 1)
		}
	}
	for k, sum := range sums {
		sums[k] = result.Count{}.Plus(sum, 1/runs)
	}
	return sums
}
