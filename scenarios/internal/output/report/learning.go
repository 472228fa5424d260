package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A band of intervals wider than this would stretch the axis until the curves were flat.
const widestBand = 2

// learningFigures shows how the online schemes come to their share of the best planned one.
func (s *study) learningFigures() []*figure {
	r := s.bestSchemes(math.MaxInt)
	var steps *result.LearningCurve // those of all schemes and runs are the same
	ranked := slices.DeleteFunc(ranking(r.Point, s.score), func(scheme int) bool {
		for run := range r.Finished() {
			if curve := run.Schemes[scheme].Learning; curve != nil {
				steps = curve
				return false
			}
		}
		return true
	})
	if steps == nil || len(steps.Shares) == 0 {
		return nil
	}
	shown, leftOut := ranked, ""
	if len(ranked) > chart.Distinct {
		shown, leftOut = ranked[:chart.Distinct], bestOf(chart.Distinct, len(ranked))
	}
	slices.Sort(shown)
	var names []string
	for _, scheme := range shown {
		names = append(names, r.names[slices.Index(r.schemes, scheme)])
	}

	unit, unitName := timeUnit(steps.End - steps.Start)
	length := (steps.End - steps.Start) / float64(len(steps.Shares))
	curves := chart.Curves{
		X: chart.Axis{Label: "time (" + unitName + ")", Tight: true, Include: []float64{steps.Start / unit, steps.End / unit}},
		Y: chart.Axis{Label: s.label(metric.ShareOfPlanned.Info), Share: true, Include: []float64{0, 1}},
	}
	for step := range steps.Shares {
		curves.At = append(curves.At, (steps.Start+(float64(step)+0.5)*length)/unit)
	}
	for row, style := range s.styles(names) {
		curves.Series = append(curves.Series, chart.Series{Name: names[row], Style: style, Values: overTime(r.Point, len(curves.At), len(shown), func(run *result.Run, step int) float64 {
			if curve := run.Schemes[shown[row]].Learning; curve != nil && step < len(curve.Shares) {
				return curve.Shares[step]
			}
			return math.NaN()
		})})
	}
	caption := fmt.Sprintf("Each online scheme’s satisfaction over that of the best planned scheme, from empty caches on, in steps of %s.", duration(length))
	if steps.From > steps.Start {
		caption += fmt.Sprintf(" The warm-up lasts %s.", duration(steps.From-steps.Start))
	}
	bands := bandsCaption(r.Point, len(shown))
	if slices.ContainsFunc(curves.Series, func(one chart.Series) bool {
		return slices.ContainsFunc(one.Values, func(v chart.Value) bool { return v.High-v.Low > widestBand })
	}) {
		bands = " Steps have too few requests for useful intervals, which are left out."
		for _, one := range curves.Series {
			for i, v := range one.Values {
				one.Values[i] = chart.Exactly(v.Mean)
			}
		}
	}
	return []*figure{{
		Name: "learning-over-time", Title: "How online caches learn", Wide: true, chart: curves,
		Caption: caption + bands + leftOut,
	}}
}
