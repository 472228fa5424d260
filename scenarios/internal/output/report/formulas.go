package report

import (
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A formula predicts, or bounds, a simulated quantity.
type formula struct {
	quantity
	of      quantity
	meaning string
}

func formulas() []formula {
	return []formula{
		{expected, satisfaction, "“Expected” is the formula on coverage sets, to which the simulation converges. "},
		{paperExpected, satisfaction, "“Paper’s formula” is Eq. 5, 12 or 17, which takes cells as independent. "},
		{upperBound, satisfaction, "No placement can expect more than the upper bound. "},
		{che, hitRatio, "Che’s approximation is for the hit ratio of a single online cache. "},
	}
}

func (s *study) formulaSection() section {
	out := section{ID: "formulas", Title: "Simulation and formulas", Intro: s.at(s.focus)}
	r := s.roster(maxRows).having(formulas())
	simulated, _ := r.series("simulated", chart.Style{Colour: chart.Ink}, func(i int) chart.Value { return value(r.Estimate(i, s.score.Metric)) })
	levels := chart.Dots{Axis: chart.Axis{Label: s.score.label, Share: true}, Labels: r.names, Series: []chart.Series{simulated}}
	errors := chart.Dots{Axis: chart.Axis{Label: "formula minus simulated (percentage points)"}, Labels: r.names, ZeroLine: true}
	for n, f := range formulas() {
		style := chart.Style{Colour: n, Shape: n + 1}
		level, ok := r.series(f.label, style, func(i int) chart.Value { return value(r.Estimate(i, f.Metric)) })
		if !ok {
			continue
		}
		out.Intro += f.meaning
		levels.Series = append(levels.Series, level)
		if f.Name != upperBound.Name {
			excess := result.Metric{Of: func(s *result.Scheme) float64 { return f.Of(s) - f.of.Of(s) }}
			series, _ := r.series(f.label, style, func(i int) chart.Value { return inPoints(r.Estimate(i, excess)) })
			errors.Series = append(errors.Series, series)
		}
	}
	if len(levels.Series) == 1 {
		return out
	}
	out.Figures = present(
		&figure{Name: "formulas", Title: "Simulated and predicted", chart: levels,
			Caption: "Schemes for which a formula holds." + intervals(r.Point, overReplications) + r.leftOut},
		&figure{Name: "formula-errors", Title: "Error of each formula", chart: errors,
			Caption: "Right of 0, a formula promises more than users got." + intervals(r.Point, "Intervals are 95%, of the difference within each run.") + r.leftOut},
		r.bars(gap, "How far each placement’s expected value lies below the upper bound, as a share of the bound. The best possible placement lies within this gap."),
	)
	return out
}

// having keeps the schemes to which any of the formulas applies.
func (r roster) having(formulas []formula) roster {
	all := r
	r.schemes, r.names = nil, nil
	for row, i := range all.schemes {
		if slices.ContainsFunc(formulas, func(f formula) bool { return finite(mean(r.Point, i, f.Metric)) }) {
			r.schemes, r.names = append(r.schemes, i), append(r.names, all.names[row])
		}
	}
	return r
}
