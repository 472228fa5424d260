package tables

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A row is one scheme at one point.
type row struct {
	point  result.Point
	number int // of the point
	scheme int
	name   string
}

func (r row) estimate(metric result.Metric) result.Estimate {
	return r.point.Estimate(r.scheme, metric)
}

type rows []row

func (rs rows) column(heading string, field func(row) string) column {
	c := column{heading}
	for _, r := range rs {
		c = append(c, field(r))
	}
	return c
}

// adds reports whether a metric says anything that another does not.
func (rs rows) adds(metric result.Metric, known func(*result.Scheme) float64) bool {
	return slices.ContainsFunc(rs, func(r row) bool {
		return slices.ContainsFunc(r.point.Runs, func(run *result.Run) bool {
			return run != nil && math.Abs(metric.Of(&run.Schemes[r.scheme])-known(&run.Schemes[r.scheme])) > 1e-9
		})
	})
}

func (rs rows) has(metric result.Metric) bool {
	return slices.ContainsFunc(rs, func(r row) bool { return r.estimate(metric).N > 0 })
}

func (rs rows) delivers() bool { return rs.adds(result.Satisfaction, result.HitRatio.Of) }

func zero(*result.Scheme) float64     { return 0 }
func misses(s *result.Scheme) float64 { return float64(s.Misses) }

// formats gives small hit ratios one more digit. A ratio of counts gets no more
// digits than the count of its requests has.
func (rs rows) formats() (counted, computed string) {
	decimals, most := 4, 0.0
	for _, r := range rs {
		if r.estimate(result.HitRatio).Mean >= 0.1 {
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
	if len(points) > 1 && len(all) > max(fullRows, len(points)) {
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
	add := func(wanted bool, heading string, metric result.Metric, show func(result.Estimate) string) {
		if wanted {
			columns = append(columns, rs.column(heading, func(r row) string { return show(r.estimate(metric)) }))
		}
	}
	interval := func(e result.Estimate) string { return withInterval(ratio, e) }
	mean := func(format string) func(result.Estimate) string {
		return func(e result.Estimate) string { return printed(format, e.Mean) }
	}
	amount := func(e result.Estimate) string { return rounded(e.Mean) }
	soft, delivers := rs.adds(result.SoftHitRatio, zero), rs.delivers()
	sized := rs.adds(result.ByteHitRatio, result.HitRatio.Of)

	add(delivers, "satisfaction", result.Satisfaction, interval) // first, since any substitute at all counts as a hit
	add(true, "hit ratio", result.HitRatio, interval)
	add(soft, "hard", result.HardHitRatio, mean(ratio))
	add(soft, "soft", result.SoftHitRatio, mean(ratio))
	add(rs.has(result.Expected), "expected", result.Expected, mean(formula))
	add(rs.has(result.PaperExpected), "paper_expected", result.PaperExpected, mean(formula))
	add(rs.has(result.Che), "Che", result.Che, mean(formula))
	if slices.ContainsFunc(rs, func(r row) bool { return r.scheme > 0 }) {
		columns = append(columns, rs.gains(ratio))
	}
	add(rs.has(result.Gap), "of optimal", result.Gap, withinOptimal)
	add(rs.adds(result.MeanWait, zero), "wait", result.Wait, mean("%.1f s"))
	add(sized, "byte hit ratio", result.ByteHitRatio, mean(ratio))
	add(rs.adds(result.Backhaul, misses), "backhaul", result.Backhaul, amount)
	add(sized && rs.has(result.BackhaulBytes), "backhaul bytes", result.BackhaulBytes, amount)
	return columns
}

// withinOptimal rounds up, so that the claim stays true.
func withinOptimal(gap result.Estimate) string {
	return printed("within %.1f%%", max(0, math.Ceil(1000*gap.Mean-1e-6))/10)
}

// gains go by satisfaction under delivery, where any substitute at all counts as a hit.
func (rs rows) gains(ratio string) column {
	heading, metric := "gain over ", result.HitRatio
	if rs.delivers() {
		heading, metric = "satisfaction over ", result.Satisfaction
	}
	baseline := label(rs[0].name)
	if slices.ContainsFunc(rs, func(r row) bool { return r.scheme == 0 && r.name != rs[0].name }) {
		baseline = "first"
	}
	return rs.column(heading+baseline, func(r row) string {
		if r.scheme == 0 {
			return ""
		}
		return withInterval("%+"+ratio[1:], r.point.Difference(r.scheme, 0, metric))
	})
}

// compact gives each metric that matters one table, of points against schemes.
func (p *page) compact(e *result.Experiment, points []int, all rows) {
	ratio, _ := all.formats()
	labels := p.briefLabels(e, points)
	table := func(wanted bool, title, format string, metric result.Metric) {
		if wanted {
			p.paragraph()
			p.prose(title)
			p.tightGrid(labels, all.bySchemes(points, format, metric))
		}
	}
	delivers := all.delivers()
	table(delivers, "Satisfaction", ratio, result.Satisfaction)
	table(!delivers, "Hit ratio", ratio, result.HitRatio)
	p.pairedGains(labels, points, all, ratio)
	table(delivers, "Hit ratio", ratio, result.HitRatio)
	table(all.adds(result.ByteHitRatio, result.HitRatio.Of), "Byte hit ratio", ratio, result.ByteHitRatio)
	table(all.adds(result.MeanWait, zero), "Mean wait, in seconds", "%.1f", result.Wait)
	table(all.has(result.Gap), "Within this share of optimal", "%.3f", result.Gap)
}

// pairedGains shows the differences that the schemes' own intervals hide. With
// no intervals it would only repeat the table above it.
func (p *page) pairedGains(labels []column, points []int, all rows, ratio string) {
	if !slices.ContainsFunc(all, func(r row) bool { return r.scheme > 0 && r.estimate(result.HitRatio).N > 1 }) {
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
func (rs rows) bySchemes(points []int, format string, metric result.Metric) []column {
	widest := slices.Repeat([]float64{math.NaN()}, len(points))
	columns := rs.pivot(points, func(i int) string {
		line, e := slices.Index(points, rs[i].number), rs[i].estimate(metric)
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
