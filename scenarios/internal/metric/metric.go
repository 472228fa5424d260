// Package metric declares each figure of the results once: its name, label and
// unit, when it is worth showing, and where. The store, the CSV files, the
// terminal's tables and the report all follow these declarations.
package metric

import (
	"math"
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// Info is how a figure is named.
type Info struct {
	Name  string // in the CSV files and the store; it never changes
	Label string // in the report
	Unit  string // Share, Seconds, any other word, or empty
}

// The units that change how a figure is written.
const (
	Share   = "share" // from 0 to 1; the report gives it in per cent
	Seconds = "s"
)

// IsShare reports whether the unit is Share.
func (i Info) IsShare() bool { return i.Unit == Share }

// LabelWithUnit is, for example, "mean wait (s)".
func (i Info) LabelWithUnit() string {
	if i.Unit == "" || i.IsShare() {
		return i.Label
	}
	return i.Label + " (" + i.Unit + ")"
}

// A Role says which part of a table or report a metric belongs to.
type Role int

// The roles.
const (
	Plain     Role = iota // has a column and a chart of its own
	Score                 // ranks the schemes
	HitPart               // is a part of the hit ratio
	Formula               // predicts or bounds a score
	BoundGap              // says how far a placement may be from the best
	Collected             // comes from a collector, and is shown like a Plain one
)

// A Metric is a figure of one scheme in one run. It applies wherever a run sets
// it, and then always has a row in summary.csv and a column in the report's table.
type Metric struct {
	Info
	Role Role

	Column  int    // its place in runs.csv after the counts, from 1; 0 leaves it out
	Paired  bool   // differences.csv has it
	Heading string // of its column on the terminal; empty for none
	Title   string // of its table in a large sweep on the terminal; empty for none
	Caption string // of its chart; empty for none

	// Derive computes it from the scheme's other figures. If it is nil, a run calls Set.
	Derive func(*result.Scheme) float64
	// ShownIf keeps its terminal column and its chart to results in which some scheme
	// meets the condition. If it is nil, they appear wherever the metric applies.
	ShownIf func(*result.Scheme) bool

	ZeroIfUnset bool    // see ForDisplay
	Predicts    *Metric // for a Formula
	Replaces    *Metric // whose chart is left out where this one has a chart
}

// Of is the metric's value, or NaN where it does not apply.
func (m *Metric) Of(s *result.Scheme) float64 {
	if m.Derive != nil {
		return m.Derive(s)
	}
	return s.Value(m.Name)
}

// Set records the metric's value. NaN means that it does not apply.
func (m *Metric) Set(s *result.Scheme, value float64) { s.SetValue(m.Name, value) }

// ForDisplay is Of for setting points side by side. A ZeroIfUnset metric is then
// 0 where the CSV files leave it out, like the wait of users who have no patience.
func (m *Metric) ForDisplay(s *result.Scheme) float64 {
	value := m.Of(s)
	if m.ZeroIfUnset && math.IsNaN(value) && s.Requests > 0 {
		return 0
	}
	return value
}

// AppliesAt reports whether any scheme has the metric at any of the points.
func (m *Metric) AppliesAt(points ...result.Point) bool {
	return anyScheme(points, func(s *result.Scheme) bool { return !math.IsNaN(m.Of(s)) })
}

// ShownAt reports whether the metric tells a reader anything at any of the points.
func (m *Metric) ShownAt(points ...result.Point) bool {
	if m.ShownIf == nil {
		return m.AppliesAt(points...)
	}
	return anyScheme(points, m.ShownIf)
}

func anyScheme(points []result.Point, meets func(*result.Scheme) bool) bool {
	for _, point := range points {
		for run := range point.Finished() {
			for i := range run.Schemes {
				if meets(&run.Schemes[i]) {
					return true
				}
			}
		}
	}
	return false
}

var builtin []*Metric

func declare(m Metric) *Metric {
	builtin = append(builtin, &m)
	return &m
}

// All lists the built-in metrics in the order of summary.csv, and then those that
// collectors gave at any of the points.
func All(points ...result.Point) []*Metric {
	all := labelLengths(slices.Clone(builtin), points)
	lastColumn := slices.MaxFunc(builtin, byColumn).Column
	for i, c := range collectedAt(points) {
		info := infoOf(c)
		all = append(all, &Metric{
			Info: info, Role: Collected, Column: lastColumn + 1 + i,
			Heading: info.LabelWithUnit(), Title: info.LabelWithUnit(), Caption: CollectedCaption,
		})
	}
	return all
}

// RunColumns lists those of All that runs.csv has, in its order.
func RunColumns(points ...result.Point) []*Metric {
	columns := slices.DeleteFunc(All(points...), func(m *Metric) bool { return m.Column == 0 })
	slices.SortStableFunc(columns, byColumn)
	return columns
}

func byColumn(a, b *Metric) int { return a.Column - b.Column }
