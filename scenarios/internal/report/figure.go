package report

import (
	"html/template"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/report/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// Text is 10 points high in every chart, so a chart is drawn anew for each
// width at which it is shown: scaled, it would be too small on a phone.
const (
	phoneWidth  = 300
	columnWidth = 380 // in the files too
	pageWidth   = 790
)

const (
	chartBytes = 1_800_000 // what charts may add to the page
	maxRows    = 60        // schemes in a chart with a row for each
)

// A section is a part of the page under one heading.
type section struct {
	ID, Title, Intro string
	Sentences        []string
	Figures          []*figure
	Replay           template.JS
}

// A figure is a chart with its words.
type figure struct {
	Name           string // of its files
	Title, Caption string
	Wide           bool
	Desk, Phone    template.HTML // empty if the page had no room
	chart          chart.Chart
}

// embed draws the figure for the page if it fits, and returns the bytes taken.
func (f *figure) embed(column []byte, room int) int {
	desk, phone := column, chart.SVG(f.chart, phoneWidth, f.Title)
	if f.Wide {
		desk = chart.SVG(f.chart, pageWidth, f.Title)
	}
	if len(desk)+len(phone) > room {
		return 0
	}
	f.Desk, f.Phone = template.HTML(desk), template.HTML(phone) // package chart escapes all text
	return len(desk) + len(phone)
}

// present drops the figures that do not apply.
func present(figures ...*figure) []*figure {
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
	switch {
	case len(s.schemes) == 0:
		all = slices.Concat([]section{s.sweepSection()}, s.verdictSections(), []section{replay})
	case s.dynamic():
		all = []section{s.sweepSection(), s.timelineSection(), s.schemeSection(), replay, s.formulaSection(), s.coverageSection()}
	default:
		all = []section{s.sweepSection(), s.schemeSection(), replay, s.formulaSection(), s.timelineSection(), s.coverageSection()}
	}
	return slices.DeleteFunc(all, func(one section) bool { return len(one.Figures)+len(one.Sentences)+len(one.Replay) == 0 }), nil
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
	if finishedRuns(p) < 2 {
		return " One replication gives no intervals."
	}
	return " " + explanation
}

const overReplications = "Intervals are 95%, over replications."

func value(e result.Estimate) chart.Value { return chart.Value{Mean: e.Mean, Low: e.Low, High: e.High} }

func inPoints(e result.Estimate) chart.Value {
	return chart.Value{Mean: 100 * e.Mean, Low: 100 * e.Low, High: 100 * e.High}
}

// fileName turns a metric's name into a chart's.
func fileName(metric string) string { return strings.ReplaceAll(metric, "_", "-") }

// styles tells schemes apart. Names such as the presets' X, XSCH and XSCH* share
// a colour and a shape for X, and a fill and dashes for the ending.
func styles(names []string) []chart.Style {
	var families []string
	byFamily, byPlace := make([]chart.Style, len(names)), make([]chart.Style, len(names))
	for i, name := range names {
		family, step := name, 2
		if stem, ok := strings.CutSuffix(name, "SCH*"); ok {
			family, step = stem, 0
		} else if stem, ok := strings.CutSuffix(name, "SCH"); ok {
			family, step = stem, 1
		}
		if !slices.Contains(families, family) {
			families = append(families, family)
		}
		colour := slices.Index(families, family)
		byFamily[i], byPlace[i] = chart.Style{Colour: colour, Shape: colour + 4*[...]int{0, 2, 1}[step], Dashes: step}, chart.Nth(i)
	}
	if len(families) < len(names) && len(families) > 1 && len(families) <= 4 {
		return byFamily
	}
	return byPlace
}
