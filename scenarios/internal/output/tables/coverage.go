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
		p.verdict(e, i)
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

func (p *page) coverage(e *result.Experiment, points []int) {
	if len(e.Points) == 1 {
		p.verdict(e, 0)
		return
	}
	p.grid(pointLabels(e, points), runColumns(e, points))
	var judged []result.Point
	for _, i := range points {
		judged = append(judged, e.Points[i])
	}
	if assumptions := validation.Assumptions(judged...); len(assumptions) > 0 {
		p.paragraph()
		p.prose("Verdict")
		p.judgements(e, points, assumptions)
		p.paragraph()
		p.prose(validation.Legend + " verdict.txt has each point in full.")
	}
}

// judgements gives a few points a column each, and many a row each.
func (p *page) judgements(e *result.Experiment, points []int, assumptions []validation.Assumption) {
	const maxColumns = 8
	var columns []column
	if len(points) > maxColumns {
		for _, a := range assumptions {
			columns = append(columns, judgementColumn(a.Name+" ≤ "+a.Limit, a.Judgements))
		}
		p.grid(pointLabels(e, points), columns)
		return
	}
	names, limits := column{"assumption"}, column{"limit"}
	for _, a := range assumptions {
		names, limits = append(names, a.Name), append(limits, a.Limit)
	}
	for i, point := range points {
		var judgements []validation.Judgement
		for _, a := range assumptions {
			judgements = append(judgements, a.Judgements[i])
		}
		columns = append(columns, judgementColumn(label(strings.Join(e.Shown(point), ", ")), judgements))
	}
	p.grid([]column{names, limits}, columns)
}

// judgementColumn lines up the figures, so that the answers line up too.
func judgementColumn(heading string, judgements []validation.Judgement) column {
	widest := 0
	for _, r := range judgements {
		widest = max(widest, len(r.Figure))
	}
	c := column{heading}
	for _, r := range judgements {
		c = append(c, fmt.Sprintf("%s %*s", r.Answer, widest, cmp.Or(r.Figure, absent)))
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
