package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// What the tables may add to the page, and an upper estimate of one figure's
// markup. One byte of a user's text is escaped to at most escapedBytes.
const (
	tableBytes   = 900_000
	figureBytes  = 220
	escapedBytes = 5
)

// A table is a tables.Summary as the template takes it.
type table struct {
	Point   int
	Name    string // of the LaTeX file of its schemes
	Setting string // empty without a sweep
	Open    bool
	Columns []column
	Rows    []tableRow // one for each scheme
	Groups  []group    // the figures of no scheme
}

type group struct {
	Name    string // of its LaTeX file
	Title   string
	Verdict bool
	Rows    []tableRow
}

type column struct{ Label, Metric string }

type tableRow struct {
	Label   string
	Entries []entry
}

// An entry is a row of summary.csv: rounded for the eye, and in full.
type entry struct {
	Metric          string
	Text, Margin    string
	Mean, Low, High string
	N               int
}

func newEntry(metric string, e result.Estimate, share bool) entry {
	out := entry{Metric: metric, Mean: exact(e.Mean), Low: exact(e.Low), High: exact(e.High), N: e.N}
	half := (e.High - e.Low) / 2
	if share {
		out.Text, out.Margin = fixed(100*e.Mean, 2)+"%", fixed(100*half, 2)
	} else {
		out.Text, out.Margin = number(e.Mean), number(half)
		if _, decimals, _ := strings.Cut(out.Text, "."); decimals != "" && !strings.Contains(decimals, "e") {
			out.Margin = fixed(half, len(decimals))
		} else if math.Abs(e.Mean) >= 100 && half >= 1 { // the mean was rounded to a whole number
			out.Margin = number(math.Round(half))
		}
	}
	if math.IsNaN(half) {
		out.Margin = ""
	}
	return out
}

// tables returns as many points' tables as fit, and says what is left out.
func (s *study) tables() (shown []table, leftOut string) {
	room := tableBytes
	for _, i := range s.finished {
		t := s.table(i)
		t.Open = len(s.finished) <= 3 || len(shown) == 0
		room -= 1500 + escapedBytes*len(t.Setting)
		for _, c := range t.Columns {
			room -= escapedBytes * len(c.Label)
		}
		for _, g := range t.Groups {
			room -= 2 * figureBytes * len(g.Rows)
		}
		fitting := 0
		for _, row := range t.Rows {
			if room -= 100 + escapedBytes*len(row.Label) + figureBytes*len(row.Entries); room >= 0 {
				fitting++
			}
		}
		switch {
		case room >= 0:
			shown = append(shown, t)
		case len(shown) > 0:
			return shown, fmt.Sprintf("Only the first %s of %s are listed here; summary.csv has them all.", whole(len(shown)), count(len(s.finished), "point"))
		default:
			leftOut = fmt.Sprintf("Only the first %s of %s, at one point, are listed here; summary.csv has them all.", whole(fitting), count(len(t.Rows), "scheme"))
			t.Rows = t.Rows[:fitting]
			return []table{t}, leftOut
		}
	}
	return shown, ""
}

func (s *study) table(point int) table {
	summary := tables.Summarize(s.Points[point])
	t, suffix := table{Point: point}, ""
	if s.swept() {
		t.Setting, suffix = s.describe(point), "-"+strconv.Itoa(point)
	}
	t.Name = "schemes" + suffix
	for _, c := range summary.Columns {
		t.Columns = append(t.Columns, column{s.label(c.Info), c.Name})
	}
	for i, name := range summary.Schemes {
		row := tableRow{Label: clip(name, 200)}
		for _, c := range summary.Columns {
			row.Entries = append(row.Entries, newEntry(c.Name, c.Estimates[i], c.IsShare()))
		}
		t.Rows = append(t.Rows, row)
	}
	for i, from := range summary.Groups {
		g := group{Name: "coverage" + suffix + "-" + strconv.Itoa(i+1), Title: from.Title, Verdict: from.Verdict}
		for _, row := range from.Rows {
			e := newEntry(row.Name, row.Estimate, row.IsShare())
			if from.Verdict {
				e.Text = strings.Replace(row.Format(row.Estimate.Mean), "-", "−", 1)
				e.Margin = strings.TrimPrefix(row.Format((row.Estimate.High-row.Estimate.Low)/2), "+")
			}
			g.Rows = append(g.Rows, tableRow{s.label(row.Info), []entry{e}})
		}
		t.Groups = append(t.Groups, g)
	}
	return t
}

// grids are the point's tables for a paper.
func (t table) grids() (all []grid) {
	const caption = "Means ± half the 95% interval."
	add := func(g grid, rows []tableRow) {
		for _, row := range rows {
			to := gridRow{Label: row.Label}
			for _, e := range row.Entries {
				if e.N == 0 {
					e = entry{}
				}
				to.Cells = append(to.Cells, gridCell{Text: e.Text, Margin: e.Margin})
			}
			g.Rows = append(g.Rows, to)
		}
		if len(rows) > 0 {
			all = append(all, g)
		}
	}
	head := []string{"scheme"}
	for _, c := range t.Columns {
		head = append(head, c.Label)
	}
	add(grid{Name: t.Name, Title: t.Setting, Caption: caption, Head: head}, t.Rows)
	for _, g := range t.Groups {
		add(grid{Name: g.Name, Title: t.Setting, Caption: caption, Head: []string{g.Title, "mean"}}, g.Rows)
	}
	return all
}
