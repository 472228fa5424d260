package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

const (
	maxPanels      = 12  // charts of the first metric
	maxSidePanels  = 4   // charts of each other metric
	maxCurvePoints = 200 // along a numeric axis
	maxCategories  = 24  // along any other
)

// A curveFamily is one figure against the swept key, with a curve for each name.
type curveFamily struct {
	file, label string
	share, log  bool
	names       []string
	at          func(p result.Point, name string) result.Estimate
	axis        string // its label there, if another
	remark      string // added to the caption
}

// sweepSections gives the sweep's charts. If they are many, all but the first two
// families go to more, for further down the page.
func (s *study) sweepSections() (out, more section) {
	out, more = section{ID: "sweep", Title: "Sweep"}, section{ID: "sweep-more", Title: "More of the sweep"}
	if !s.swept() {
		return out, more
	}
	w := s.sweep()
	headline := ""
	if len(s.schemes) > 0 && len(w.panels) > 0 {
		out.Tables = s.sweepTables(w, s.score)
		if c, _ := s.headlineChange(w); c.N > 0 && c.metric != s.score {
			out.Tables, headline = append(s.sweepTables(w, c.metric), out.Tables...), chartName(c.metric)
		}
	}
	if len(s.labelled) > 0 {
		out.Intro = fmt.Sprintf("Each label stands for a setting of %s; summary.csv has the values. ", clip(text.AndList(s.labelled), 300))
	}
	if len(w.companion) > 0 {
		out.Intro += fmt.Sprintf("These keys change along with %s: %s. ", w.label, clip(strings.Join(w.companion, ", "), 300))
	}
	limit := maxCategories
	if w.numbers != nil {
		limit = maxCurvePoints
	}
	if len(w.values) > limit {
		out.Intro += fmt.Sprintf("Only %d of the %s of %s are drawn, evenly picked; summary.csv has them all. ", limit, count(len(w.values), "value"), w.label)
		w.values, w.numbers = spread(w.values, limit), spread(w.numbers, limit)
	}
	families := s.coverageFamilies()
	if len(s.schemes) > 0 {
		families = s.schemeFamilies()
	}
	if i := slices.IndexFunc(families, func(f curveFamily) bool { return f.file == headline }); i > 0 {
		families = slices.Concat(families[i:i+1], families[:i], families[i+1:])
	}
	for i, family := range families {
		limit := maxSidePanels
		if i == 0 {
			limit = maxPanels
		}
		figures, to := s.sweepFigures(w, family, limit), &out
		several := len(w.panels) > 1 && len(family.names) > 1
		if several {
			startOwnRows(figures)
		}
		if i >= 2 && (several || len(families) > 4) {
			to = &more
		}
		to.Figures = append(to.Figures, figures...)
	}
	if len(out.Figures) == 1 {
		out.Figures[0].Wide = true
	}
	return out, more
}

func (s *study) schemeFamilies() []curveFamily {
	shown := []*metric.Metric{s.score}
	add := func(m *metric.Metric) {
		if len(shown) < maxOwnCharts && !slices.ContainsFunc(shown, func(other *metric.Metric) bool { return other.Name == m.Name }) {
			shown = append(shown, m)
		}
	}
	add(metric.HitRatio)
	for _, i := range spread(s.finished, 500) {
		p := s.Points[i]
		if metric.SoftHitRatio.ShownAt(p) {
			add(metric.SoftHitRatio)
		}
		for _, m := range ownCharts(p) {
			add(m)
		}
		if metric.Gap.AppliesAt(p) {
			add(metric.Gap)
		}
	}
	names, leftOut := s.leadingSchemes(chart.Distinct)
	families := make([]curveFamily, len(shown))
	for i, m := range shown {
		axis := s.metricAxis(m.Info)
		families[i] = curveFamily{file: chartName(m), label: axis.Label, share: axis.Share, log: axis.Log, names: names, remark: leftOut, at: func(p result.Point, name string) result.Estimate {
			return estimateOf(p, name, m)
		}}
	}
	if s.compared > 0 {
		families = slices.Insert(families, 1, s.differences(s.winner(), names, leftOut))
	}
	return families
}

// differences pairs each scheme with one baseline, which shows gaps that the
// schemes' own intervals hide.
func (s *study) differences(baseline string, names []string, leftOut string) curveFamily {
	return curveFamily{
		file: "differences", label: "difference from " + clipMiddle(baseline, 24), axis: "minus " + clipMiddle(baseline, 24) + " (percentage points)", names: names,
		remark: " Each " + s.score.Label + " minus that of " + clipMiddle(baseline, 24) + ", paired run by run: below 0 is worse." + leftOut,
		at: func(p result.Point, name string) result.Estimate {
			here := p.SchemeNames()
			scheme, base := slices.Index(here, name), slices.Index(here, baseline)
			if scheme < 0 || base < 0 {
				return result.Mean(nil)
			}
			return inPoints(p.Difference(scheme, base, s.score.Of))
		},
	}
}

// leadingSchemes keeps the best few, by their mean score.
func (s *study) leadingSchemes(limit int) (names []string, leftOut string) {
	if len(s.schemes) <= limit {
		return s.schemes, ""
	}
	sum, n := map[string]float64{}, map[string]float64{}
	for _, i := range s.finished {
		for scheme, name := range s.Points[i].SchemeNames() {
			if v := mean(s.Points[i], scheme, s.score); finite(v) {
				sum[name] += v
				n[name]++
			}
		}
	}
	order := sequence(len(s.schemes))
	score := func(i int) float64 { return sum[s.schemes[i]] / n[s.schemes[i]] }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(score(b), score(a)) })
	order = order[:limit]
	slices.Sort(order)
	return pick(s.schemes, order), bestOf(limit, len(s.schemes))
}

// sweepFigures draws a family's panels on one common scale. A family of one
// curve has all its panels in one chart instead.
func (s *study) sweepFigures(w sweep, family curveFamily, limit int) []*figure {
	together := len(family.names) == 1 && len(w.panels) > 1
	if together {
		limit = chart.Distinct
	}
	panels := spread(w.panels, limit)
	fullest := slices.MaxFunc(s.Points, func(a, b result.Point) int { return a.CountFinished() - b.CountFinished() })
	caption := strings.TrimSpace(intervals(fullest, overReplications)) + family.remark
	if len(panels) < len(w.panels) {
		caption += fmt.Sprintf(" Only %d of the %s of the other keys are shown.", len(panels), count(len(w.panels), "setting"))
	}
	var groups [][]chart.Series
	axis := chart.Axis{Label: cmp.Or(family.axis, family.label), Share: family.share, Log: family.log}
	notPositive := ""
	for _, p := range panels {
		group := s.sweepSeries(w, p, family)
		notPositive = cmp.Or(positiveOnly(axis, group...), notPositive)
		for _, series := range group {
			for _, v := range series.Values {
				axis.Include = append(axis.Include, v.Mean, v.Low, v.High)
			}
		}
		groups = append(groups, group)
	}
	title := capital(family.label) + " by " + w.label
	if together {
		var all []chart.Series
		for i, group := range groups {
			for _, series := range group {
				series.Name, series.Style = panels[i].setting, chart.Nth(i)
				all = append(all, series)
			}
		}
		groups, title = [][]chart.Series{all}, title+": "+clipMiddle(family.names[0], nameLength)
	}
	var figures []*figure
	for i, group := range groups {
		f := &figure{Name: "sweep-" + family.file, Title: title, Caption: caption + notPositive, chart: w.chart(axis, group)}
		if len(w.panels) > 1 && !together {
			f.Name += fmt.Sprintf("-%d", i+1)
			f.Title = capital(family.label) + ", with " + panels[i].setting
		}
		if len(group) > 0 {
			figures = append(figures, f)
		}
	}
	return figures
}

// sweepSeries returns the curves of one panel that have any value.
func (s *study) sweepSeries(w sweep, p panel, family curveFamily) []chart.Series {
	var all []chart.Series
	for i, style := range s.styles(family.names) {
		series := chart.Series{Name: clipMiddle(family.names[i], nameLength), Style: style}
		for _, along := range w.values {
			v := chart.Exactly(math.NaN())
			if point, ok := p.points[along]; ok {
				v = value(family.at(s.Points[point], family.names[i]))
			}
			series.Values = append(series.Values, v)
		}
		if anyKnown(series) && !(family.file == chartName(metric.SoftHitRatio) && allZero(series)) {
			all = append(all, series)
		}
	}
	return all
}

func allZero(series chart.Series) bool {
	return !slices.ContainsFunc(series.Values, func(v chart.Value) bool { return v.Mean > 0 })
}

// chart joins numbers by lines. Other values have no order, and get a row each.
func (w sweep) chart(axis chart.Axis, series []chart.Series) chart.Chart {
	if w.numbers != nil {
		x, at := w.axis()
		if axis.Share {
			axis.Include = append([]float64{0}, axis.Include...)
		}
		return chart.Curves{X: x, Y: axis, At: at, Series: series}
	}
	labels := make([]string, len(w.values))
	for i, v := range w.values {
		labels[i] = clipMiddle(w.unit.Spell(v), 120)
	}
	return chart.Dots{Axis: axis, Labels: labels, Series: series, ZeroLine: !axis.Log && slices.ContainsFunc(axis.Include, func(v float64) bool { return v < 0 })}
}
