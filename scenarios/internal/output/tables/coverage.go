package tables

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
	"github.com/softhit-sim/softhit/scenarios/internal/validation"
)

func verdictFiles(e *result.Experiment) []store.File {
	return []store.File{
		pointFile(e, "in_range.csv", []string{"cells", "measured", "independent", "poisson"}, func(w pointWriter, point result.Point) {
			for cells, count := range validation.Counts(point) {
				w.startRow()
				w.Int(cells)
				w.endRow(count.Measured, count.Independent, count.Poisson)
			}
		}),
		{Path: "verdict.txt", Write: func(w io.Writer) error { return writeVerdicts(w, e) }},
	}
}

func writeVerdicts(w io.Writer, e *result.Experiment) error {
	for i := range e.Points {
		p := page{width: DefaultWidth}
		if len(e.Keys) > 0 {
			p.prose(fmt.Sprintf("Point %d: %s", i, Setting(e.Keys, e.Shown(i))))
		}
		p.verdict(validation.Sentences(e.Points[i]))
		p.figures(e, i)
		if _, err := fmt.Fprintln(w, p.String()); err != nil {
			return err
		}
	}
	return nil
}

// Setting spells out a point's swept values, as "key = value, …".
func Setting(keys, values []string) string {
	pairs := make([]string, len(keys))
	for i, key := range keys {
		pairs[i] = key + " = " + values[i]
	}
	return strings.Join(pairs, ", ")
}

// coverage ends with the verdict, which is what stays in view on a terminal.
func (p *page) coverage(e *result.Experiment, points []int) {
	if len(e.Points) == 1 {
		p.figures(e, 0)
		p.verdict(validation.Sentences(e.Points[0]))
		return
	}
	p.grid(pointLabels(e, points), runColumns(e, points))
	var judged []result.Point
	var labels []string
	for _, i := range points {
		judged, labels = append(judged, e.Points[i]), append(labels, label(strings.Join(e.Shown(i), ", ")))
	}
	all := validation.Assumptions(judged...)
	if len(all) == 0 {
		return
	}
	p.verdict(validation.Findings(judged, labels))
	var costs, errors []column
	for _, a := range all {
		if errors = append(errors, judgementColumn(label(a.Name)+" ≤ "+a.Limit, a.Judgements)); a.HasCost() {
			costs = append(costs, column{label(a.Name)})
			for _, j := range a.Judgements {
				costs[len(costs)-1] = append(costs[len(costs)-1], cmp.Or(j.CostText(), absent))
			}
		}
	}
	p.byPoint(e, points, "points of hit ratio lost", costs, validation.CostLegend)
	p.byPoint(e, points, "assumption and limit", errors, validation.Legend+" verdict.txt has each point in full.")
}

// byPoint takes a column for each assumption. If the points are few, it gives them the columns.
func (p *page) byPoint(e *result.Experiment, points []int, title string, columns []column, legend string) {
	const maxColumns = 8
	if len(columns) == 0 {
		return
	}
	if len(points) > maxColumns {
		p.grid(pointLabels(e, points), columns)
	} else {
		turned := []column{{title}}
		for _, point := range points {
			turned = append(turned, column{label(strings.Join(e.Shown(point), ", "))})
		}
		for _, c := range columns {
			for i := range c {
				turned[i] = append(turned[i], c[i])
			}
		}
		p.grid(turned[:1], turned[1:])
	}
	p.paragraph()
	p.prose(legend)
}

func judgementColumn(heading string, judgements []validation.Judgement) column {
	c := column{heading}
	for _, j := range judgements {
		c = append(c, cmp.Or(strings.TrimSpace(string(j.Answer)+" "+strings.ReplaceAll(j.Figure, " ", "")), absent))
	}
	return c
}

// runColumns has a column for each figure of whole runs, and a row for each of points.
func runColumns(e *result.Experiment, points []int) []column {
	var columns []column
	builtin := len(metric.Coverage())
	for i, m := range metric.OfRuns(e.Points...) {
		c := column{m.Name}
		if i >= builtin {
			c[0] = label(m.LabelWithUnit())
		}
		for _, point := range points {
			c = append(c, withInterval(m.Format, e.Points[point].Over(m.Of)))
		}
		columns = append(columns, c)
	}
	return columns
}
