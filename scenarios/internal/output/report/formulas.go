package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

func formulas() []*metric.Metric {
	return slices.DeleteFunc(metric.All(), func(m *metric.Metric) bool { return m.Role != metric.Formula })
}

func (s *study) formulaSection() section {
	out := section{ID: "formulas", Title: "Simulation and formulas", Intro: s.at(s.focus)}
	r := s.bestSchemes(maxRows).having(formulas())
	simulated, _ := r.series("simulated", chart.Style{Colour: chart.Ink}, func(i int) chart.Value { return value(r.Estimate(i, s.score.Of)) })
	levels := chart.Dots{Axis: chart.Axis{Label: s.label(s.score.Info), Share: true}, Labels: r.names, Series: []chart.Series{simulated}}
	errors := chart.Dots{Axis: chart.Axis{Label: "formula minus simulated (percentage points)"}, Labels: r.names, ZeroLine: true}
	for n, f := range formulas() {
		style := chart.Style{Colour: n, Shape: n + 1}
		level, ok := r.series(s.label(f.Info), style, func(i int) chart.Value { return value(r.Estimate(i, f.Of)) })
		if !ok {
			continue
		}
		out.Intro += f.Caption + " "
		levels.Series = append(levels.Series, level)
		if f != metric.UpperBound {
			excess := func(s *result.Scheme) float64 { return f.Of(s) - f.Predicts.Of(s) }
			series, _ := r.series(s.label(f.Info), style, func(i int) chart.Value { return value(inPoints(r.Estimate(i, excess))) })
			errors.Series = append(errors.Series, series)
			out.Sentences = append(out.Sentences, r.worstError(f, excess))
		}
	}
	if len(levels.Series) == 1 {
		return out
	}
	out.Figures = nonNil(
		&figure{Name: "formulas", Title: "Simulated and predicted", chart: levels,
			Caption: "Schemes for which a formula holds." + intervals(r.Point, overReplications) + r.leftOut},
		&figure{Name: "formula-errors", Title: "Error of each formula", chart: errors,
			Caption: "Right of 0, a formula promises more than users got." + intervals(r.Point, "Intervals are 95%, of the difference within each run.") + r.leftOut},
		r.bars(metric.Gap),
	)
	return out
}

// worstError names the scheme for which a formula is furthest from the simulation.
func (r shownSchemes) worstError(f *metric.Metric, excess func(*result.Scheme) float64) string {
	var worst result.Estimate
	name := ""
	for row, i := range r.schemes {
		if e := r.Estimate(i, excess); math.Abs(e.Mean) >= math.Abs(worst.Mean) {
			worst, name = e, r.names[row]
		}
	}
	margin := ""
	if worst.HasInterval() {
		margin = fmt.Sprintf(" ± %.1f", 100*(worst.High-worst.Mean))
	}
	return fmt.Sprintf("“%s” is furthest from the simulation for %s: by %+.1f%s percentage points.", capital(f.Label), name, 100*worst.Mean, margin)
}

// having keeps the schemes to which any of the formulas applies.
func (r shownSchemes) having(formulas []*metric.Metric) shownSchemes {
	all := r
	r.schemes, r.names = nil, nil
	for row, i := range all.schemes {
		if slices.ContainsFunc(formulas, func(f *metric.Metric) bool { return finite(mean(r.Point, i, f)) }) {
			r.schemes, r.names = append(r.schemes, i), append(r.names, all.names[row])
		}
	}
	return r
}
