package tables

import (
	"math"
	"slices"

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

func zero(*result.Scheme) float64     { return 0 }
func misses(s *result.Scheme) float64 { return float64(s.Misses) }

// ratioFormat gives small hit ratios one more digit.
func (rs rows) ratioFormat() string {
	if slices.ContainsFunc(rs, func(r row) bool { return r.estimate(result.HitRatio).Mean >= 0.1 }) {
		return "%.3f"
	}
	return "%.4f"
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
	p.grid(labels, all.figures())
}

// figures makes the columns that apply to these rows and add something.
func (rs rows) figures() []column {
	ratio := rs.ratioFormat()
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
	soft, delivers := rs.adds(result.SoftHitRatio, zero), rs.adds(result.Satisfaction, result.HitRatio.Of)
	sized := rs.adds(result.ByteHitRatio, result.HitRatio.Of)

	add(true, "hit ratio", result.HitRatio, interval)
	add(soft, "hard", result.HardHitRatio, mean(ratio))
	add(soft, "soft", result.SoftHitRatio, mean(ratio))
	add(delivers, "satisfaction", result.Satisfaction, interval)
	add(rs.has(result.Expected), "expected", result.Expected, mean(ratio))
	add(rs.has(result.PaperExpected), "paper_expected", result.PaperExpected, mean(ratio))
	add(rs.has(result.Che), "Che", result.Che, mean(ratio))
	if slices.ContainsFunc(rs, func(r row) bool { return r.scheme > 0 }) {
		columns = append(columns, rs.gains(ratio, delivers))
	}
	add(rs.has(result.Gap), "of optimal", result.Gap, withinOptimal)
	add(rs.adds(result.MeanWait, zero), "wait", result.MeanWait, mean("%.1f s"))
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
func (rs rows) gains(ratio string, delivers bool) column {
	heading, metric := "gain over ", result.HitRatio
	if delivers {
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
	ratio := all.ratioFormat()
	table := func(wanted bool, title, format string, metric result.Metric) {
		if wanted {
			p.paragraph()
			p.prose(title)
			p.tightGrid(pointLabels(e, points), all.bySchemes(points, format, metric))
		}
	}
	table(true, "Hit ratio", ratio, result.HitRatio)
	table(all.adds(result.Satisfaction, result.HitRatio.Of), "Satisfaction", ratio, result.Satisfaction)
	table(all.adds(result.ByteHitRatio, result.HitRatio.Of), "Byte hit ratio", ratio, result.ByteHitRatio)
	table(all.adds(result.MeanWait, zero), "Mean wait, in seconds", "%.1f", result.MeanWait)
	table(all.has(result.Gap), "Within this share of optimal", "%.3f", result.Gap)
}

// bySchemes has a column for each scheme, then one for the widest interval in each row.
func (rs rows) bySchemes(points []int, format string, metric result.Metric) []column {
	blank := func(heading string) column {
		return append(column{heading}, slices.Repeat([]string{absent}, len(points))...)
	}
	var names []string
	var columns []column
	widest := slices.Repeat([]float64{math.NaN()}, len(points))
	for _, r := range rs {
		c := slices.Index(names, r.name)
		if c < 0 {
			c, names, columns = len(names), append(names, r.name), append(columns, blank(label(r.name)))
		}
		line, e := slices.Index(points, r.number), r.estimate(metric)
		columns[c][1+line] = printed(format, e.Mean)
		if half := (e.High - e.Low) / 2; half > widest[line] || math.IsNaN(widest[line]) {
			widest[line] = half
		}
	}
	if !slices.ContainsFunc(widest, func(half float64) bool { return !math.IsNaN(half) }) {
		return columns
	}
	intervals := column{"± max"}
	for _, half := range widest {
		intervals = append(intervals, printed(format, half))
	}
	return append(columns, intervals)
}
