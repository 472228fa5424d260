package tables

import (
	"math"
	"slices"
	"strconv"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/validation"
)

// A Summary is the table of one point's estimates. summary.csv, the verdict on
// the terminal and the report's table are three ways to write it.
type Summary struct {
	Schemes []string
	Columns []SchemeColumn // the metrics that some scheme has
	Groups  []Group        // the figures of no scheme; only for `softhit coverage`
}

// A SchemeColumn is a metric with its estimate for each scheme.
type SchemeColumn struct {
	metric.Info
	Estimates []result.Estimate
}

// A Group is some figures under one title.
type Group struct {
	Title   string
	Verdict bool // the figures judge an assumption
	Rows    []Row
}

// A Row is a figure of no scheme. In a verdict of one replication, its interval is over users.
type Row struct {
	metric.Info
	Style    metric.Style // only in a verdict
	Estimate result.Estimate
}

// Summarize makes the table of a point.
func Summarize(p result.Point) Summary {
	s := Summary{Schemes: p.SchemeNames()}
	for _, m := range metric.All(p) {
		if !m.AppliesAt(p) {
			continue
		}
		c := SchemeColumn{Info: m.Info}
		for scheme := range s.Schemes {
			c.Estimates = append(c.Estimates, p.Estimate(scheme, m.Of))
		}
		s.Columns = append(s.Columns, c)
	}
	if len(s.Schemes) == 0 {
		s.Groups = RunGroups(p)
	}
	return s
}

// RunGroups lists the figures of a point that belong to no scheme: its coverage,
// its verdict, and what collectors measured.
func RunGroups(p result.Point) []Group {
	ofRuns := func(title string, metrics []metric.RunMetric) Group {
		g := Group{Title: title}
		for _, m := range metrics {
			g.Rows = append(g.Rows, Row{Info: m.Info, Estimate: p.Over(m.Of)})
		}
		return g
	}
	groups := []Group{ofRuns("Coverage", metric.Coverage())}
	for _, declared := range metric.VerdictGroups(validation.OwnNames(p)...) {
		g := Group{Title: declared.Title, Verdict: true}
		for _, f := range declared.Figures {
			if e := validation.Estimate(p, f.Name); e.N > 0 {
				g.Rows = append(g.Rows, Row{f.Info, f.Style, e})
			}
		}
		groups = append(groups, g)
	}
	groups = append(groups, ofRuns("From collectors", metric.CollectedOfRuns(p)))
	return slices.DeleteFunc(groups, func(g Group) bool { return len(g.Rows) == 0 })
}

// Format writes the mean of a verdict's row, or an end of its interval, for a reader.
func (r Row) Format(value float64) string {
	if math.IsNaN(value) {
		return ""
	}
	decimals, unit, size := 4, "", math.Abs(r.Estimate.Mean)
	if half := r.Estimate.High - r.Estimate.Mean; half > size {
		size = half
	}
	if r.Style == metric.Relative {
		value, decimals, unit = 100*value, 1, "%"
	} else if size > 1e-7 {
		decimals = min(max(2-int(math.Floor(math.Log10(size))), 0), 7)
	}
	text := strconv.FormatFloat(math.Abs(value), 'f', decimals, 64) + unit
	switch {
	case math.Abs(value) < 0.5*math.Pow10(-decimals):
		return text
	case value < 0:
		return "-" + text
	case r.Style != metric.Unsigned:
		return "+" + text
	}
	return text
}
