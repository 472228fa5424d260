package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// shownSchemes are the schemes of one point that a chart has room for.
type shownSchemes struct {
	result.Point
	study   *study
	schemes []int // in the scenario's order
	names   []string
	best    int    // the scheme with the highest score
	leftOut string // a sentence, if not all have room
}

// bestSchemes keeps the best schemes of the focus; none if no request was made.
func (s *study) bestSchemes(limit int) shownSchemes {
	r := shownSchemes{Point: s.Points[s.focus], study: s}
	r.schemes = ranking(r.Point, s.score)
	if len(r.schemes) > 0 {
		r.best = r.schemes[0]
	}
	if len(r.schemes) > limit {
		r.leftOut = bestOf(limit, len(r.schemes))
		r.schemes = r.schemes[:limit]
	}
	slices.Sort(r.schemes)
	names := r.SchemeNames()
	for _, i := range r.schemes {
		r.names = append(r.names, clipMiddle(names[i], nameLength))
	}
	return r
}

func bestOf(shown, all int) string {
	return fmt.Sprintf(" Only the best %d of %s are shown.", shown, count(all, "scheme"))
}

// series has one value for each scheme; it reports whether any is known.
func (r shownSchemes) series(name string, style chart.Style, of func(scheme int) chart.Value) (chart.Series, bool) {
	series := chart.Series{Name: name, Style: style}
	for _, i := range r.schemes {
		series.Values = append(series.Values, of(i))
	}
	return series, anyKnown(series)
}

func anyKnown(series chart.Series) bool {
	return slices.ContainsFunc(series.Values, func(v chart.Value) bool { return finite(v.Mean) })
}

func (s *study) schemeSection() section {
	out := section{ID: "schemes", Title: "Schemes", Intro: s.at(s.focus)}
	r := s.bestSchemes(maxRows)
	if len(r.schemes) == 0 {
		return out
	}
	out.Terms = s.explain(r.names)
	if s.score != metric.HitRatio {
		out.Figures = append(out.Figures, r.bars(s.score))
	}
	out.Figures = append(out.Figures, r.hits(), r.behindBest(s.score))
	for _, m := range ownCharts(r.Point) {
		if !isOfDownloads(m) {
			out.Figures = append(out.Figures, r.bars(m))
		}
	}
	out.Figures = nonNil(out.Figures...)
	return out
}

// explain has a line for each scheme. A last sentence that all share stands once.
func (s *study) explain(labels []string) (terms []term) {
	for _, label := range labels {
		name := s.schemeName(label)
		if text := s.Presentation.Schemes[name]; name != label {
			terms = append(terms, term{label, clip(name+". "+text, 400)})
		} else if text != "" {
			terms = append(terms, term{label, clip(text, 400)})
		}
	}
	if len(terms) < 3 {
		return terms
	}
	shared := terms[0].Meaning[strings.LastIndex(terms[0].Meaning, ". ")+1:]
	if slices.ContainsFunc(terms, func(t term) bool { return !strings.HasSuffix(t.Meaning, shared) }) {
		return terms
	}
	for i := range terms {
		terms[i].Meaning = strings.TrimSuffix(terms[i].Meaning, shared)
	}
	return append(terms, term{"All of them", strings.TrimSpace(shared)})
}

// ownCharts lists the metrics that tell more at this point than the hit ratio does.
func ownCharts(p result.Point) []*metric.Metric {
	var charted []*metric.Metric
	for _, m := range metric.All(p) {
		if (m.Role == metric.Plain || m.Role == metric.Collected) && m.Caption != "" && m.ShownAt(p) {
			charted = append(slices.DeleteFunc(charted, func(other *metric.Metric) bool { return other == m.Replaces }), m)
		}
	}
	return charted[:min(len(charted), maxOwnCharts)]
}

func (r shownSchemes) hits() *figure {
	f := r.bars(metric.HitRatio)
	bars, ok := f.chart.(chart.Bars)
	if !ok {
		return f
	}
	bars.Parts = []string{r.study.label(metric.HardHitRatio.Info), r.study.label(metric.SoftHitRatio.Info)}
	for row, i := range r.schemes {
		bars.Bars[row].First = mean(r.Point, i, metric.HardHitRatio)
	}
	f.chart = bars
	return f
}

// bars is nil if no scheme has the metric.
func (r shownSchemes) bars(m *metric.Metric) *figure {
	series, ok := r.series("", chart.Style{}, func(i int) chart.Value { return value(r.Estimate(i, m.ForDisplay)) })
	if !ok {
		return nil
	}
	having := slices.DeleteFunc(sequence(len(r.names)), func(row int) bool { return !finite(series.Values[row].Mean) })
	return r.study.barFigure(m.Info, chartName(m), pick(r.names, having), pick(series.Values, having), m.Caption+intervals(r.Point, overReplications)+r.leftOut)
}

// barFigure has dots on a log axis, where a bar would have no start.
func (s *study) barFigure(m metric.Info, name string, labels []string, values []chart.Value, caption string) *figure {
	bars := chart.Bars{Axis: s.metricAxis(m)}
	if series := (chart.Series{Values: values}); bars.Axis.Log {
		caption += positiveOnly(bars.Axis, series)
		return &figure{Name: name, Title: capital(s.label(m)), Caption: caption, chart: chart.Dots{Axis: bars.Axis, Labels: labels, Series: []chart.Series{series}}}
	}
	for row, v := range values {
		text := number(v.Mean)
		if m.IsShare() {
			text = percent(v.Mean)
		} else if v.Mean >= 1e9 && v.Mean < 1e15 { // as on the axis
			unit := math.Pow10(int(math.Log10(v.Mean)) - 2)
			text = chart.Short(unit * math.Round(v.Mean/unit))
		}
		bars.Bars = append(bars.Bars, chart.Bar{Label: labels[row], Text: text, Total: v})
	}
	return &figure{Name: name, Title: capital(s.label(m)), Caption: caption, chart: bars}
}

func (r shownSchemes) behindBest(score *metric.Metric) *figure {
	if len(r.schemes) < 2 {
		return nil
	}
	series, _ := r.series("paired difference", chart.Nth(0), func(i int) chart.Value { return value(inPoints(r.Difference(i, r.best, score.Of))) })
	return &figure{
		Name: "differences", Title: "Difference from " + r.names[slices.Index(r.schemes, r.best)],
		Caption: "All schemes of a run see the same cells, paths and requests, so they are compared run by run." +
			intervals(r.Point, "A 95% interval that crosses 0 leaves the order open.") + r.leftOut,
		chart: chart.Dots{Axis: chart.Axis{Label: r.study.label(score.Info) + " minus the best (percentage points)"}, Labels: r.names, Series: []chart.Series{series}, ZeroLine: true},
	}
}
