package tables

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/softhit-sim/softhit/internal/termsafe"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/validation"
)

// figures writes a point's coverage and, if it has a verdict, its figures and the
// number of cells in range. They need 80 columns.
func (p *page) figures(e *result.Experiment, number int) {
	point := e.Points[number]
	p.grid(nil, runColumns(e, []int{number}))
	if groups := slices.DeleteFunc(RunGroups(point), func(g Group) bool { return !g.Verdict }); len(groups) > 0 {
		p.paragraph()
		p.verdictFigures(groups)
	}
	p.cellsInRange(validation.Counts(point))
}

func (p *page) verdict(sentences []string) {
	if len(sentences) > 0 {
		p.paragraph()
		p.prose("Verdict")
	}
	for _, sentence := range sentences {
		p.wrap("  - ", sentence)
	}
}

func (p *page) verdictFigures(groups []Group) {
	narrow := p.width < DefaultWidth
	valueEnd, gutter := 68, "   "
	if narrow {
		valueEnd, gutter = 56, "  " // the few longer labels push their figures along
	}
	line := func(label, value, interval string) {
		label = strings.ReplaceAll(termsafe.Text(label), "\n", " ")
		text := fmt.Sprintf("%s %*s%s%s", label, max(valueEnd-1-utf8.RuneCountInString(label), 0), value, gutter, interval)
		p.WriteString(strings.TrimRight(text, " ") + "\n")
	}
	for i, group := range groups {
		if i > 0 {
			line(group.Title, "", "")
		} else if n := group.Rows[0].Estimate.N; n > 1 && narrow {
			line(group.Title, "mean", "95% interval")
		} else if n > 1 {
			line(group.Title, "mean", fmt.Sprintf("95%% over %d replications", n))
		} else {
			line(group.Title, "value", "95% over users")
		}
		for _, row := range group.Rows {
			e, interval := row.Estimate, ""
			if e.HasInterval() {
				interval = row.Format(e.Low) + " to " + row.Format(e.High)
			}
			line("  "+row.Label, row.Format(e.Mean), interval)
		}
	}
}

func (p *page) cellsInRange(counts []result.Count) {
	if len(counts) == 0 {
		return
	}
	lines := [...]string{"Cells in range", "  measured    ", "  independent ", "  Poisson     "}
	room := (min(p.width, DefaultWidth) - len(lines[0])) / 8 // columns, of which two are the first and the last
	for _, c := range countColumns(counts, max(room-2, 1)) {
		for i, text := range [...]string{c.head, percent(c.Measured), percent(c.Independent), percent(c.Poisson)} {
			lines[i] += fmt.Sprintf(" %7s", text)
		}
	}
	p.WriteString("\n" + strings.Join(lines[:], "\n") + "\n")
}

type countColumn struct {
	head string
	result.Count
}

// countColumns has a column for no cell, one for each number of cells or for each
// range of numbers if they are many, and one for all that is left.
func countColumns(counts []result.Count, maxRanges int) []countColumn {
	const thin = 0.005
	end := len(counts) // of the counts that are not in the small tail
	for tail := (result.Count{}); end > 1; end-- {
		tail = tail.Plus(counts[end-1], 1)
		if tail.Measured > thin || tail.Independent > thin || tail.Poisson > thin {
			break
		}
	}
	columns := []countColumn{{"0", counts[0]}}
	step := (end - 1 + maxRanges - 1) / maxRanges
	for from := 1; from < end; from += step {
		to := min(from+step, end)
		c := countColumn{head: fmt.Sprintf("%d-%d", from, to-1)}
		if to == from+1 {
			c.head = fmt.Sprint(from)
		} else if len(c.head) > 7 {
			c.head = fmt.Sprintf("<%d", to)
		}
		for _, n := range counts[from:to] {
			c.Count = c.Count.Plus(n, 1)
		}
		columns = append(columns, c)
	}
	rest := result.Count{Measured: 1, Independent: 1, Poisson: 1}
	for _, c := range columns {
		rest = rest.Plus(c.Count, -1)
	}
	return append(columns, countColumn{fmt.Sprintf("%d+", end), result.Count{
		Measured: max(rest.Measured, 0), Independent: max(rest.Independent, 0), Poisson: max(rest.Poisson, 0),
	}})
}

func percent(share float64) string { return printed("%.1f%%", 100*share) }
