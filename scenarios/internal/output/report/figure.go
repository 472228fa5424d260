package report

import (
	"html/template"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// Text is 10 points high in every chart of the page, so a chart is drawn anew for each
// width at which it is shown: scaled, it would be too small on a phone.
const (
	thirdWidth  = 270
	phoneWidth  = 300
	columnWidth = 380
	pageWidth   = 790
)

const (
	chartBytes   = 1_800_000 // what charts may add to the page
	maxRows      = 60        // schemes in a chart with a row for each
	maxOwnCharts = 24        // metrics that get a chart, besides the scores and formulas
)

// A section is a part of the page under one heading.
type section struct {
	ID, Title, Intro string
	Sentences        []string
	Figures          []*figure
	Tables           []grid
	Terms            []term
	Replay           template.JS
}

// A term is a name that the charts use, with what it means.
type term struct{ Name, Meaning string }

// A figure is a chart with its words.
type figure struct {
	Name           string // of its files
	Title, Caption string
	Wide, Third    bool // it takes a whole row, or a third of one; else a half
	StartsRow      bool
	Desk, Phone    template.HTML // empty if the page had no room
	chart          chart.Chart
}

// embed draws the figure for the page if it fits, and returns the bytes taken.
func (f *figure) embed(room int) int {
	draw := func(width float64) []byte { return chart.SVG(f.chart, chart.Size{Width: width, FontSize: 10}, f.Title) }
	width := float64(columnWidth)
	if f.Wide {
		width = pageWidth
	} else if f.Third {
		width = thirdWidth
	}
	desk, phone := draw(width), draw(phoneWidth)
	if len(desk)+len(phone) > room {
		return 0
	}
	f.Desk, f.Phone = template.HTML(desk), template.HTML(phone) // package chart escapes all text
	return len(desk) + len(phone)
}

// startOwnRows keeps the panels of one family together, and apart from the charts before them.
func startOwnRows(panels []*figure) {
	for i, f := range panels {
		f.StartsRow, f.Third = i == 0, len(panels)%3 == 0
	}
}

// nonNil drops the figures that do not apply.
func nonNil(figures ...*figure) []*figure {
	return slices.DeleteFunc(figures, func(f *figure) bool { return f == nil })
}

// sections lists the parts of the page that have something to show, in order.
func (s *study) sections() ([]section, error) {
	if s.focus < 0 {
		return nil, nil
	}
	replay, err := s.replaySection()
	if err != nil {
		return nil, err
	}
	var all []section
	sweep, more := s.sweepSections()
	switch {
	case len(s.schemes) == 0:
		all = slices.Concat([]section{s.verdictSummary(), sweep, more}, s.verdictSections(), []section{s.collectedSection(), replay})
	case s.dynamic():
		all = []section{sweep, s.timelineSection(), s.schemeSection(), s.downloadSection(), s.loadSection(), replay, more, s.formulaSection(), s.coverageSection()}
	default:
		all = []section{sweep, s.schemeSection(), s.downloadSection(), s.loadSection(), replay, more, s.formulaSection(), s.timelineSection(), s.coverageSection()}
	}
	return slices.DeleteFunc(all, func(one section) bool {
		return len(one.Figures)+len(one.Tables)+len(one.Sentences)+len(one.Replay) == 0
	}), nil
}

// at says which point a section is about, if there are several.
func (s *study) at(point int) string {
	if !s.swept() {
		return ""
	}
	return "At " + s.describe(point) + ". "
}

// intervals explains a chart's intervals, if the point has any.
func intervals(p result.Point, explanation string) string {
	if p.Batched() {
		return " Intervals, where there are any, are 95%, over batches of the run."
	} else if p.Identical() {
		return " Identical replications give no intervals."
	} else if p.CountFinished() < 2 {
		return " One replication gives no intervals."
	}
	return " " + explanation
}

const overReplications = "Intervals are 95%, over replications."

func value(e result.Estimate) chart.Value { return chart.Value{Mean: e.Mean, Low: e.Low, High: e.High} }

// inPoints turns an estimate of a share into percentage points.
func inPoints(e result.Estimate) result.Estimate {
	e.Mean, e.Low, e.High = 100*e.Mean, 100*e.Low, 100*e.High
	return e
}

// chartName is the name of the files of a metric's chart.
func chartName(m *metric.Metric) string {
	if m.Role == metric.Collected {
		return collectedChartName(m.Info)
	}
	return strings.ReplaceAll(m.Name, "_", "-")
}

// collectedChartName cannot be that of another chart, whatever the metric is called.
func collectedChartName(m metric.Info) string { return "collected-" + m.Name }
