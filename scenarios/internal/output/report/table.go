package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/validation"
)

// What the tables may add to the page, and an upper estimate of one figure's
// markup. One byte of a user's text is escaped to at most escapedBytes.
const (
	tableBytes   = 1_100_000
	figureBytes  = 220
	escapedBytes = 5
)

// A table holds the figures of one point.
type table struct {
	Point   int
	Setting string // empty without a sweep
	Open    bool
	Columns []column
	Rows    []tableRow // one for each scheme
	Groups  []group    // the figures of no scheme
}

type group struct {
	Title string
	Rows  []tableRow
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
		}
	}
	if math.IsNaN(half) {
		out.Margin = ""
	}
	return out
}

// tables returns as many points' tables as fit, and says what is left out.
func (s *study) tables() (tables []table, leftOut string) {
	room := tableBytes
	for _, i := range s.finished {
		t := s.table(i)
		t.Open = len(s.finished) <= 3 || len(tables) == 0
		room -= 1500 + escapedBytes*len(t.Setting)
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
			tables = append(tables, t)
		case len(tables) > 0:
			return tables, fmt.Sprintf("Only the first %s of %s are listed here; summary.csv has them all.", whole(len(tables)), count(len(s.finished), "point"))
		default:
			leftOut = fmt.Sprintf("Only the first %s of %s, at one point, are listed here; summary.csv has them all.", whole(fitting), count(len(t.Rows), "scheme"))
			t.Rows = t.Rows[:fitting]
			return []table{t}, leftOut
		}
	}
	return tables, ""
}

func (s *study) table(point int) table {
	p := s.Points[point]
	t := table{Point: point}
	if s.swept() {
		t.Setting = s.describe(point)
	}
	for _, name := range p.SchemeNames() {
		t.Rows = append(t.Rows, tableRow{Label: clip(name, 200)})
	}
	for _, metric := range result.Metrics {
		q := quantityOf(metric)
		if !q.appliesAt(p) {
			continue
		}
		t.Columns = append(t.Columns, column{q.label, q.Name})
		for i := range t.Rows {
			t.Rows[i].Entries = append(t.Rows[i].Entries, newEntry(q.Name, p.Estimate(i, metric), q.share))
		}
	}
	if len(t.Rows) == 0 {
		t.Groups = coverageGroups(p)
	}
	return t
}

func coverageGroups(p result.Point) []group {
	groups := []group{{Title: "Coverage"}}
	for _, g := range []gauge{covered, meanCells, independentCovered, presentHours} {
		groups[0].Rows = append(groups[0].Rows, tableRow{g.label, []entry{newEntry(g.name, p.Over(g.of), g.share)}})
	}
	for _, section := range validation.Table(p) {
		g := group{Title: section.Title}
		for _, row := range section.Rows {
			e := newEntry(row.Name, row.Estimate, false)
			e.Text, e.Margin = row.Format(row.Estimate.Mean), strings.TrimPrefix(row.Format((row.Estimate.High-row.Estimate.Low)/2), "+")
			e.Text = strings.Replace(e.Text, "-", "−", 1)
			g.Rows = append(g.Rows, tableRow{row.Label, []entry{e}})
		}
		groups = append(groups, g)
	}
	return groups
}
