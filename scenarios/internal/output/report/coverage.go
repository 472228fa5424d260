package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/validation"
)

const (
	maxPairs      = 400 // in the scatter plot
	maxCounts     = 200 // cells in range
	maxVerdicts   = 8   // points whose verdict is spelt out
	maxHeatCells  = 50
	maxUsersShown = 60 // in the heat map and the replay
)

func (s *study) coverageSection() section {
	p := s.Points[s.focus]
	return section{
		ID: "coverage", Title: "Coverage",
		Intro:     s.at(s.focus) + "The share of its time that user i is in range of cell j is q_ij, or q for short.",
		Sentences: validation.Sentences(p),
		Figures:   nonNil(scatter(p), cellsInRange(p), s.heatMap(), s.coverageLevels()),
	}
}

// verdictSections gives a few more points of a sweep a section like the focus's.
func (s *study) verdictSections() []section {
	sections := []section{s.coverageSection()}
	if !s.swept() || len(sections[0].Sentences) == 0 {
		return sections
	}
	if len(s.finished) > maxVerdicts {
		sections[0].Intro += fmt.Sprintf(" Only %s have a section here; verdict.txt judges them all.", someOf(maxVerdicts, len(s.finished), "point"))
	}
	sections[0].Title = s.pointTitle(s.focus)
	for _, i := range s.judged() {
		if i == s.focus {
			continue
		}
		p, suffix := s.Points[i], "-"+strconv.Itoa(i)
		one := section{
			ID: "coverage" + suffix, Title: s.pointTitle(i), Intro: s.at(i),
			Sentences: validation.Sentences(p), Figures: nonNil(scatter(p), cellsInRange(p)),
		}
		for _, f := range one.Figures {
			f.Name += suffix
		}
		sections = append(sections, one)
	}
	return sections
}

// judged lists the points whose verdict is shown: the focus and a few others.
func (s *study) judged() []int {
	others := slices.DeleteFunc(slices.Clone(s.finished), func(i int) bool { return i == s.focus })
	return slices.Sorted(slices.Values(append(spread(others, maxVerdicts-1), s.focus)))
}

func (s *study) pointTitle(point int) string {
	return fmt.Sprintf("Point %d: %s", point, clipMiddle(strings.Join(s.Shown(point), ", "), 40))
}

func (s *study) coverageFamilies() []curveFamily {
	laws := append(validation.OwnNames(s.Points...), "uniform", "clipped", "stationary", "survey")
	families := []curveFamily{
		runFamily("covered", "time with a cell in range", []string{"measured", "if cells were independent"}, metric.Covered, metric.IndependentCovered),
		runFamily("mean-cells", metric.MeanCells.Label, []string{"measured"}, metric.MeanCells),
		{file: "q-error", label: "RMS error of a cell’s mean q", names: laws, at: func(p result.Point, law string) result.Estimate {
			return validation.Estimate(p, law+"_q_cell_rms")
		}},
	}
	families = append(families, curveFamily{file: "hits-lost", label: "points of hit ratio lost", names: append(slices.Clone(laws), "independent"),
		at: func(p result.Point, law string) result.Estimate {
			return inPoints(validation.Estimate(p, law+"_hits_lost")) // a share's axis would cut off a negative cost
		}})
	for _, m := range chartedOfRuns(s.Points...) {
		families = append(families, runFamily(collectedChartName(m.Info), s.label(m.Info), []string{"measured"}, m))
	}
	return families
}

func chartedOfRuns(points ...result.Point) []metric.RunMetric {
	all := metric.CollectedOfRuns(points...)
	return all[:min(len(all), maxOwnCharts)]
}

// collectedSection has the metrics of collectors under `softhit coverage`, which has no schemes.
func (s *study) collectedSection() section {
	out, p := section{ID: "collected", Title: "From collectors", Intro: s.at(s.focus)}, s.Points[s.focus]
	for _, m := range chartedOfRuns(p) {
		if e := p.Over(m.Of); e.N > 0 {
			caption := metric.CollectedCaption + intervals(p, overReplications)
			out.Figures = append(out.Figures, s.barFigure(m.Info, collectedChartName(m.Info), []string{"measured"}, []chart.Value{value(e)}, caption))
		}
	}
	return out
}

func runFamily(file, label string, names []string, metrics ...metric.RunMetric) curveFamily {
	return curveFamily{file: file, label: label, share: metrics[0].IsShare(), names: names, at: func(p result.Point, name string) result.Estimate {
		return p.Over(metrics[slices.Index(names, name)].Of)
	}}
}

func (s *study) coverageLevels() *figure {
	p := s.Points[s.focus]
	measured, independent := p.Over(metric.Covered.Of), p.Over(metric.IndependentCovered.Of)
	if measured.N == 0 {
		return nil
	}
	return &figure{
		Name: "covered", Title: "Time with a cell in range",
		Caption: "As measured, and as predicted from each user’s q by taking cells as independent: 1 − Π(1 − q)." + intervals(p, overReplications),
		chart: chart.Bars{Axis: chart.Axis{Label: "share of time", Share: true, Include: []float64{1}}, Bars: []chart.Bar{
			{Label: "measured", Text: percent(measured.Mean), Total: value(measured)},
			{Label: "if independent", Text: percent(independent.Mean), Total: value(independent)},
		}},
	}
}

func scatter(p result.Point) *figure {
	var pairs []result.Pair
	identical := p.Identical()
	for run := range p.Finished() {
		if run.Verdict != nil && (len(pairs) == 0 || !identical) {
			pairs = append(pairs, run.Verdict.Pairs...)
		}
	}
	pairs = spread(pairs, maxPairs)
	curves := chart.Curves{
		X:       chart.Axis{Label: "measured q of a cell, as a mean over users", Share: true, Include: []float64{0}},
		Y:       chart.Axis{Label: "analytic q", Share: true, Include: []float64{0}},
		Scatter: true,
	}
	series := []chart.Series{{Name: "uniform", Style: chart.Nth(0)}, {Name: "clipped by the area", Style: chart.Nth(1)}, {Name: "stationary density", Style: chart.Nth(2)}}
	for i, name := range validation.OwnNames(p) {
		series = append(series, chart.Series{Name: clip(name, nameLength), Style: chart.Nth(3 + i)})
	}
	for _, pair := range pairs {
		curves.At = append(curves.At, pair.Measured)
		for i, q := range append([]float64{pair.Uniform, pair.Clipped, pair.Stationary}, pair.Own...) {
			series[i].Values = append(series[i].Values, chart.Exactly(q))
		}
	}
	if !slices.ContainsFunc(pairs, func(pair result.Pair) bool { return !(math.Abs(pair.Clipped-pair.Stationary) < 1e-4) }) {
		series[1].Name, series = "clipped, and stationary density", slices.Delete(series, 2, 3) // one would hide the other
	}
	if curves.Series = known(series); len(curves.Series) == 0 {
		return nil
	}
	return &figure{Name: "q-analytic", Title: "Measured against analytic q", chart: curves,
		Caption: fmt.Sprintf("Each formula has a mark for each of %s, from the first replications. One that holds lies on the diagonal.", count(len(pairs), "cell"))}
}

func known(series []chart.Series) []chart.Series {
	return slices.DeleteFunc(series, func(one chart.Series) bool { return !anyKnown(one) })
}

func cellsInRange(p result.Point) *figure {
	last := 0
	for _, run := range p.Runs {
		if run != nil && run.Verdict != nil {
			for n, c := range run.Verdict.Counts {
				if c.Measured > 1e-3 || c.Independent > 1e-3 || c.Poisson > 1e-3 {
					last = max(last, n)
				}
			}
		}
	}
	curves := chart.Curves{X: chart.Axis{Label: "cells in range", Step: 1}, Y: chart.Axis{Label: "share of time", Share: true, Include: []float64{0}}}
	series := []chart.Series{{Name: "measured", Style: chart.Style{Colour: chart.Ink}}, {Name: "independent cells", Style: chart.Nth(1)}, {Name: "Poisson field", Style: chart.Nth(2)}}
	for _, n := range spread(sequence(last+1), maxCounts) {
		curves.At = append(curves.At, float64(n))
		for i := range series {
			series[i].Values = append(series[i].Values, value(p.Over(func(run *result.Run) float64 { return shareWith(run.Verdict, n)[i] })))
		}
	}
	if curves.Series = known(series); len(curves.Series) == 0 {
		return nil
	}
	return &figure{Name: "cells-in-range", Title: "Number of cells in range", chart: curves,
		Caption: "As measured, if cells were independent given q, and in a Poisson field without edges." + intervals(p, overReplications+" Errors in single fields can cancel in these means.")}
}

// shareWith is the share of time with n cells in range: measured, independent
// and Poisson. Past the end of a run's list, a law that it has gives 0.
func shareWith(v *result.Verdict, n int) [3]float64 {
	if v == nil || len(v.Counts) == 0 {
		return [3]float64{math.NaN(), math.NaN(), math.NaN()}
	}
	if n >= len(v.Counts) {
		c := v.Counts[0]
		return [3]float64{0 * c.Measured, 0 * c.Independent, 0 * c.Poisson}
	}
	c := v.Counts[n]
	return [3]float64{c.Measured, c.Independent, c.Poisson}
}

func (s *study) heatMap() *figure {
	if s.sample == nil {
		return nil
	}
	users := s.sample.Users[:min(len(s.sample.Users), maxUsersShown)]
	total := make([]float64, len(s.sample.Cells))
	for _, user := range users {
		for _, q := range user.Q {
			total[q.Cell] += q.Q
		}
	}
	if !slices.ContainsFunc(total, func(q float64) bool { return q > 0 }) {
		return nil
	}
	cells := sequence(len(total))
	slices.SortStableFunc(cells, func(a, b int) int { return cmp.Compare(total[b], total[a]) })
	cells = cells[:min(len(cells), maxHeatCells)]
	slices.Sort(cells)

	heat := chart.HeatMap{Label: "q", RowLabel: "user", ColumnLabel: "cell"}
	for _, cell := range cells {
		heat.Columns = append(heat.Columns, strconv.Itoa(s.sample.Cells[cell].Number))
	}
	for _, user := range users {
		row := make([]float64, len(cells))
		for _, q := range user.Q {
			if column, ok := slices.BinarySearch(cells, q.Cell); ok {
				row[column] = q.Q
			}
		}
		heat.Rows, heat.Shares = append(heat.Rows, clipMiddle(user.ID, idLength)), append(heat.Shares, row)
	}
	all := s.Points[s.focus].Runs[s.sampled].Coverage
	caption := fmt.Sprintf("Replication %d, over the measured window, for %s.", s.sampled, someOf(len(users), max(all.Users, len(users)), "user"))
	if len(cells) < max(all.Cells, len(total)) {
		caption += fmt.Sprintf(" Only the %d cells that they meet most are shown.", len(cells))
	}
	return &figure{Name: "q-heat-map", Title: "q by user and cell", Caption: caption + " White means never in range.", chart: heat}
}
