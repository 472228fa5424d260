package tables

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A row is one scheme at one point.
type row struct {
	point  result.Point
	number int // of the point
	scheme int
	name   string
}

func (r row) estimate(m *metric.Metric) result.Estimate {
	return r.point.Estimate(r.scheme, m.ForDisplay)
}

type rows []row

func (rs rows) column(heading string, field func(row) string) column {
	c := column{heading}
	for _, r := range rs {
		c = append(c, field(r))
	}
	return c
}

func (rs rows) points() []result.Point {
	var points []result.Point
	for _, r := range rs {
		if r.scheme == 0 {
			points = append(points, r.point)
		}
	}
	return points
}

// shown lists the metrics with any of the roles that tell something in these rows, role by role.
func (rs rows) shown(roles ...metric.Role) []*metric.Metric {
	var shown []*metric.Metric
	points := rs.points()
	for _, role := range roles {
		for _, m := range metric.All(points...) {
			if m.Role == role && m.ShownAt(points...) {
				shown = append(shown, m)
			}
		}
	}
	return shown
}

// scores is the hit ratio, after satisfaction if that ranks the schemes.
func (rs rows) scores() []*metric.Metric {
	return slices.Compact([]*metric.Metric{metric.ScoreAt(rs.points()...), metric.HitRatio})
}

// formats rounds counted ratios to what the number of requests supports. Small hit
// ratios get one more digit.
func (rs rows) formats() (counted, computed string) {
	decimals, most := 4, 0.0
	for _, r := range rs {
		if r.estimate(metric.HitRatio).Mean >= 0.1 {
			decimals = 3
		}
		n := r.point.Over(requestsOf)
		most = max(most, n.Mean*float64(n.N))
	}
	digits := len(printed("%.0f", most))
	return fmt.Sprintf("%%.%df", min(decimals, max(digits, 2))), fmt.Sprintf("%%.%df", decimals)
}

func (p *page) schemes(e *result.Experiment, points []int) {
	var all rows
	var numbers []int
	for _, i := range points {
		for scheme, name := range e.Points[i].SchemeNames() {
			all, numbers = append(all, row{e.Points[i], i, scheme, name}), append(numbers, i)
		}
	}
	if len(points) > 1 && len(all) > max(maxFullRows, len(points)) {
		p.compact(e, points, all)
		return
	}
	labels := append(pointLabels(e, numbers), all.column("scheme", func(r row) string { return label(r.name) }))
	p.tightGrid(labels, all.figures())
}

// figures makes the columns that apply to these rows and add something.
func (rs rows) figures() []column {
	ratio, formula := rs.formats()
	var columns []column
	add := func(metrics []*metric.Metric) {
		for _, m := range metrics {
			if m.Heading != "" {
				columns = append(columns, rs.column(label(m.Heading), func(r row) string { return field(m, r.estimate(m), ratio, formula) }))
			}
		}
	}
	add(rs.scores())
	add(rs.shown(metric.HitPart, metric.Formula))
	if slices.ContainsFunc(rs, func(r row) bool { return r.scheme > 0 }) {
		columns = append(columns, rs.gains(ratio))
	}
	add(rs.shown(metric.BoundGap, metric.Plain, metric.Collected))
	return columns
}

// field writes an estimate of a metric, given the results of formats.
func field(m *metric.Metric, e result.Estimate, ratio, formula string) string {
	switch {
	case m.Role == metric.Score:
		return withInterval(ratio, e)
	case m.Role == metric.Formula:
		return printed(formula, e.Mean)
	case m.Role == metric.BoundGap:
		return withinOptimal(e)
	case m.Role == metric.Collected:
		return printed(metric.CollectedFormat, e.Mean)
	case m.IsShare():
		return printed(ratio, e.Mean)
	case m.Unit == metric.Seconds:
		return printed("%.1f s", e.Mean)
	}
	return rounded(e.Mean)
}

// withinOptimal rounds up, so that the claim stays true.
func withinOptimal(gap result.Estimate) string {
	return printed("within %.1f%%", max(0, math.Ceil(1000*gap.Mean-1e-6))/10)
}

// gains is each scheme's paired difference from the first, in the score that ranks them.
func (rs rows) gains(ratio string) column {
	heading, score := "gain over ", metric.ScoreAt(rs.points()...)
	if score != metric.HitRatio {
		heading = score.Heading + " over "
	}
	baseline := label(rs[0].name)
	if slices.ContainsFunc(rs, func(r row) bool { return r.scheme == 0 && r.name != rs[0].name }) {
		baseline = "first"
	}
	return rs.column(heading+baseline, func(r row) string {
		if r.scheme == 0 {
			return ""
		}
		return withInterval("%+"+ratio[1:], r.point.Difference(r.scheme, 0, score.Of))
	})
}

// compact gives each metric that matters one table, of points against schemes.
func (p *page) compact(e *result.Experiment, points []int, all rows) {
	ratio, _ := all.formats()
	labels := p.briefLabels(e, points)
	table := func(m *metric.Metric) {
		if m.Title != "" {
			p.paragraph()
			p.prose(m.Title)
			p.tightGrid(labels, all.bySchemes(points, compactFormat(m, ratio), m))
		}
	}
	scores, others := all.scores(), all.shown(metric.BoundGap, metric.Plain)
	slices.Reverse(others) // the gap comes last
	table(scores[0])
	p.pairedGains(labels, points, all, ratio)
	for _, m := range slices.Concat(scores[1:], others, all.shown(metric.Collected)) {
		table(m)
	}
}

// compactFormat leaves out the unit, which the table's title gives.
func compactFormat(m *metric.Metric, ratio string) string {
	switch {
	case m.Role == metric.BoundGap:
		return "%.3f"
	case m.Role == metric.Collected:
		return metric.CollectedFormat
	case m.IsShare():
		return ratio
	}
	return "%.1f"
}

// pairedGains shows the differences that the schemes' own intervals hide. With
// no intervals it would only repeat the table above it.
func (p *page) pairedGains(labels []column, points []int, all rows, ratio string) {
	if !slices.ContainsFunc(all, func(r row) bool { return r.scheme > 0 && r.estimate(metric.HitRatio).HasInterval() }) {
		return
	}
	gains := all.gains(ratio)
	columns := all.pivot(points, func(i int) string { return gains[1+i] })
	p.paragraph()
	p.prose(strings.ToUpper(gains[0][:1]) + gains[0][1:] + ", paired by replication")
	p.grid(labels, slices.DeleteFunc(columns, func(c column) bool { return strings.Join(c[1:], "") == "" }))
}

// pivot has a column for each scheme and a line for each point; field takes a place in rs.
func (rs rows) pivot(points []int, field func(i int) string) []column {
	var names []string
	var columns []column
	for i, r := range rs {
		c := slices.Index(names, r.name)
		if c < 0 {
			blank := append(column{label(r.name)}, slices.Repeat([]string{absent}, len(points))...)
			c, names, columns = len(names), append(names, r.name), append(columns, blank)
		}
		columns[c][1+slices.Index(points, r.number)] = field(i)
	}
	return columns
}

// bySchemes has a column for each scheme, then one for the widest interval in each row.
func (rs rows) bySchemes(points []int, format string, m *metric.Metric) []column {
	widest := slices.Repeat([]float64{math.NaN()}, len(points))
	columns := rs.pivot(points, func(i int) string {
		line, e := slices.Index(points, rs[i].number), rs[i].estimate(m)
		if half := (e.High - e.Low) / 2; half > widest[line] || math.IsNaN(widest[line]) {
			widest[line] = half
		}
		return printed(format, e.Mean)
	})
	if !slices.ContainsFunc(widest, func(half float64) bool { return !math.IsNaN(half) }) {
		return columns
	}
	intervals := column{"± max"}
	for _, half := range widest {
		intervals = append(intervals, printed(format, half))
	}
	return append(columns, intervals)
}
