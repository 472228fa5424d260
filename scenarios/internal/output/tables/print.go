package tables

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

const (
	maxRows     = 40 // of a sweep; the CSV files have the rest
	maxFullRows = 20 // a sweep with more points times schemes gets the compact form
)

// Text is the experiment as a person reads it on a terminal of so many columns.
func Text(e *result.Experiment, width int) string {
	e, _ = e.Labelled()
	p := page{width: width}
	p.heading(e)
	var finished []int
	for i, point := range e.Points {
		if point.First() != nil {
			finished = append(finished, i)
		}
	}
	shown := finished[:min(len(finished), maxRows)]
	if len(shown) == 0 {
		return p.String()
	}
	notesFirst := slices.ContainsFunc(e.Points, hasEmptyRun)
	if notesFirst {
		p.notes(e)
	}
	if e.CoverageOnly {
		p.coverage(e, shown)
	} else {
		p.schemes(e, shown)
	}
	if more := len(finished) - len(shown); more > 0 {
		p.prose(fmt.Sprintf("… and %s in summary.csv.", text.Count(more, "more point")))
	}
	if !notesFirst {
		p.notes(e)
	}
	p.caveats(e)
	return p.String()
}

// hasEmptyRun reports whether in some run nobody met a cell or made a request.
// The note that explains its zeros then comes before the table.
func hasEmptyRun(point result.Point) bool {
	return slices.ContainsFunc(point.Runs, func(run *result.Run) bool {
		return run != nil && (run.Coverage.Covered == 0 || len(run.Schemes) > 0 && run.Schemes[0].Requests == 0)
	})
}

// requests says how many a run has, or from how many to how many over a sweep's points.
func requests(e *result.Experiment) string {
	low, high := math.Inf(1), 0.0
	for _, point := range e.Points {
		if n := point.Over(requestsOf); n.N > 0 {
			low, high = min(low, n.Mean), max(high, n.Mean)
		}
	}
	switch {
	case len(e.Points) == 1 && len(e.Points[0].Runs) == 1:
		return text.Count(int(high), "request")
	case high > 1.1*low:
		return roughly(low) + " to " + roughly(high) + " requests a run"
	}
	return "about " + roughly((low+high)/2) + " requests a run"
}

// requestsOf counts those of a run, which all its schemes share.
func requestsOf(run *result.Run) float64 { return float64(run.Schemes[0].Requests) }

// roughly rounds a count to three digits.
func roughly(count float64) string {
	unit := math.Pow10(max(0, int(math.Log10(max(count, 1)))-2))
	return printed("%.0f", unit*math.Round(count/unit))
}

func (p *page) heading(e *result.Experiment) {
	title := e.Name
	if e.Description != "" {
		title += ": " + e.Description
	}
	p.prose(title)
	replications, finished := len(e.Points[0].Runs), 0
	for _, point := range e.Points {
		finished += point.CountFinished()
	}
	size := text.Count(replications, "replication")
	if len(e.Points) > 1 {
		size = text.Count(len(e.Points), "point") + " of " + size
	}
	if all := replications * len(e.Points); finished < all {
		size += fmt.Sprintf(", INCOMPLETE: %d of %d runs", finished, all)
	}
	if point := e.Points[0]; len(e.Points) == 1 && finished > 0 {
		users := point.Over(func(r *result.Run) float64 { return float64(r.Coverage.Users) }).Mean
		cells := point.Over(func(r *result.Run) float64 { return float64(r.Coverage.Cells) }).Mean
		size += "; " + text.Count(int(math.Round(users)), "user") + ", " + text.Count(int(math.Round(cells)), "cell")
		if !e.CoverageOnly {
			size += ", covered " + printed("%.3f", point.Over(metric.Covered.Of).Mean) + " of the time"
		}
	}
	if !e.CoverageOnly && finished > 0 {
		size += "; " + requests(e)
	}
	p.paragraph()
	p.prose(size + ".")
	if slices.ContainsFunc(e.Points, func(p result.Point) bool { return replications > 1 && !p.Identical() || p.Batched() }) {
		p.prose("± gives a 95% interval.")
	}
	if slices.ContainsFunc(e.Points, result.Point.Identical) {
		p.prose(result.IdenticalNote)
	}
}

// pointLabels has a column for each swept key, and a row for each of points.
func pointLabels(e *result.Experiment, points []int) []column {
	var labels []column
	for k, key := range e.Keys {
		c := column{label(key)}
		for _, point := range points {
			c = append(c, label(e.Shown(point)[k]))
		}
		labels = append(labels, c)
	}
	return labels
}

// briefLabels keeps labels that would crowd out the figures to the keys that tell
// the points apart. If that drops any, it first lists them all.
func (p *page) briefLabels(e *result.Experiment, points []int) []column {
	var brief, rest []column
	labels, distinguishing, width := pointLabels(e, points), e.DistinguishingKeys(), 0
	for key, c := range labels {
		if width += c.width(); slices.Contains(distinguishing, key) {
			brief = append(brief, c)
		} else {
			rest = append(rest, c)
		}
	}
	if width <= 2*p.width/5 || len(rest) == 0 {
		return labels
	}
	p.paragraph()
	p.prose("Points")
	p.tightGrid(brief, rest)
	return brief
}

// withInterval writes the mean in a format such as "%+.3f", and the half-width without its sign.
func withInterval(format string, e result.Estimate) string {
	if !e.HasInterval() {
		return printed(format, e.Mean)
	}
	return printed(format, e.Mean) + " ± " + printed(strings.Replace(format, "+", "", 1), (e.High-e.Low)/2)
}
