package report

import (
	"fmt"
	"math"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

const (
	maxTableValues = 12 // along the axis
	maxSweepTables = 6
)

// sweepTables set schemes against the values along the axis: a table for each
// setting of the other keys.
func (s *study) sweepTables(w sweep, m *metric.Metric) []grid {
	names, leftOut := s.leadingSchemes(maxRows / 2)
	values, panels := spread(w.values, maxTableValues), spread(w.panels, maxSweepTables)
	caption := "Means ± half the 95% interval."
	if m.IsShare() {
		caption = "In per cent, ± half the 95% interval."
	}
	first, last := values[0], values[len(values)-1]
	ordered := w.numbers != nil && len(values) > 1
	if ordered {
		caption += fmt.Sprintf(" The change is from %s to %s, paired by replication.", w.spell(first), w.spell(last))
	}
	if len(values) < len(w.values) || len(panels) < len(w.panels) {
		leftOut += " summary.csv has the points that are left out."
	}
	var grids []grid
	cellOf := s.cellFormat(m)
	for i, p := range panels {
		g := grid{Name: "sweep-" + chartName(m), Title: capital(s.label(m.Info)) + " by " + w.label, Caption: caption + leftOut, Head: []string{w.labelWithUnit()}}
		if len(w.panels) > 1 {
			g.Name, g.Title = fmt.Sprintf("%s-%d", g.Name, i+1), g.Title+", with "+p.setting
		}
		for _, along := range values {
			g.Head = append(g.Head, w.spell(along))
		}
		if ordered {
			g.Head = append(g.Head, "change")
		}
		for _, name := range names {
			row := gridRow{Label: clipMiddle(name, nameLength)}
			for _, along := range values {
				row.Cells = append(row.Cells, cellOf(estimateOf(s.pointAt(p, along), name, m)))
			}
			if ordered {
				c := s.change(p, first, last, name, m)
				cell := cellOf(c.Estimate)
				row.Cells = append(row.Cells, gridCell{plus(c.Mean) + cell.Text, cell.Margin, "change"})
			}
			g.Rows = append(g.Rows, row)
		}
		grids = append(grids, g)
	}
	return grids
}

// cellFormat writes all cells of a metric alike: a share in per cent to one decimal,
// and other values to the decimals that give the greatest three or four digits.
func (s *study) cellFormat(m *metric.Metric) func(result.Estimate) gridCell {
	factor, decimals, greatest := 100.0, 1, 0.0
	for _, i := range spread(s.finished, 500) {
		for _, scheme := range ranking(s.Points[i], m) {
			greatest = max(greatest, math.Abs(mean(s.Points[i], scheme, m)))
		}
	}
	if !m.IsShare() {
		factor, decimals = 1, int(min(max(math.Ceil(2.5-math.Log10(greatest)), 0), 9))
	}
	write := func(v float64) string {
		switch {
		case !finite(v):
			return ""
		case decimals == 0:
			return number(math.Round(v))
		}
		return fixed(factor*v, decimals)
	}
	return func(e result.Estimate) gridCell {
		return gridCell{Text: write(e.Mean), Margin: write((e.High - e.Low) / 2)}
	}
}
