package validation

import (
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// lineWidth is the most that Write uses.
const lineWidth = 100

// Write prints a point's figures, the number of cells in range and, last, its
// Sentences, for lines of width columns; the figures need 80. It prints nothing
// if the point has no verdict.
func Write(w io.Writer, p result.Point, width int) error {
	width = min(width, lineWidth)
	var out strings.Builder
	writeFigures(&out, Table(p), width < lineWidth)
	writeCounts(&out, Counts(p), width)
	for i, sentence := range Sentences(p) {
		if i == 0 {
			out.WriteString("\nVerdict\n")
		}
		writeBullet(&out, sentence, width)
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func writeFigures(out *strings.Builder, sections []Section, narrow bool) {
	valueEnd, gutter := 68, "   "
	if narrow {
		valueEnd, gutter = 56, "  " // the few longer labels push their figures along
	}
	line := func(label, value, interval string) {
		text := fmt.Sprintf("%s %*s%s%s", label, max(valueEnd-1-utf8.RuneCountInString(label), 0), value, gutter, interval)
		out.WriteString(strings.TrimRight(text, " ") + "\n")
	}
	for s, section := range sections {
		if s > 0 {
			line(section.Title, "", "")
		} else if n := section.Rows[0].Estimate.N; n > 1 && narrow {
			line(section.Title, "mean", "95% interval")
		} else if n > 1 {
			line(section.Title, "mean", fmt.Sprintf("95%% over %d replications", n))
		} else {
			line(section.Title, "value", "95% over users")
		}
		for _, row := range section.Rows {
			e, interval := row.Estimate, ""
			if !math.IsNaN(e.Low) {
				interval = row.Format(e.Low) + " to " + row.Format(e.High)
			}
			line("  "+row.Label, row.Format(e.Mean), interval)
		}
	}
}

func writeCounts(out *strings.Builder, counts []result.Count, width int) {
	if len(counts) == 0 {
		return
	}
	lines := [...]string{"Cells in range", "  measured    ", "  independent ", "  Poisson     "}
	room := (width - len(lines[0])) / 8 // columns, of which two are the first and the last
	for _, c := range columnsOf(counts, max(room-2, 1)) {
		for i, text := range [...]string{c.head, percent(c.Measured), percent(c.Independent), percent(c.Poisson)} {
			lines[i] += fmt.Sprintf(" %7s", text)
		}
	}
	out.WriteString("\n" + strings.Join(lines[:], "\n") + "\n")
}

type column struct {
	head string
	result.Count
}

// columnsOf has a column for no cell, one for each number of cells or for each
// run of numbers if they are many, and one for all that is left.
func columnsOf(counts []result.Count, mostRuns int) []column {
	const thin = 0.005
	end := len(counts) // of the counts that are not in the thin tail
	for tail := (result.Count{}); end > 1; end-- {
		tail = addCount(tail, counts[end-1], 1)
		if tail.Measured > thin || tail.Independent > thin || tail.Poisson > thin {
			break
		}
	}
	columns := []column{{"0", counts[0]}}
	step := (end - 1 + mostRuns - 1) / mostRuns
	for from := 1; from < end; from += step {
		to := min(from+step, end)
		c := column{head: fmt.Sprintf("%d-%d", from, to-1)}
		if to == from+1 {
			c.head = fmt.Sprint(from)
		} else if len(c.head) > 7 {
			c.head = fmt.Sprintf("<%d", to)
		}
		for _, n := range counts[from:to] {
			c.Count = addCount(c.Count, n, 1)
		}
		columns = append(columns, c)
	}
	rest := result.Count{Measured: 1, Independent: 1, Poisson: 1}
	for _, c := range columns {
		rest = addCount(rest, c.Count, -1)
	}
	return append(columns, column{fmt.Sprintf("%d+", end), result.Count{
		Measured: max(rest.Measured, 0), Independent: max(rest.Independent, 0), Poisson: max(rest.Poisson, 0),
	}})
}

func percent(share float64) string {
	if math.IsNaN(share) {
		return "-"
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}

func writeBullet(out *strings.Builder, sentence string, width int) {
	line := "  -"
	for word := range strings.FieldsSeq(sentence) {
		if utf8.RuneCountInString(line)+1+utf8.RuneCountInString(word) > width {
			out.WriteString(line + "\n")
			line = "   "
		}
		line += " " + word
	}
	out.WriteString(line + "\n")
}
