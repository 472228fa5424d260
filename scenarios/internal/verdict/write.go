package verdict

import (
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

const (
	lineWidth  = 100
	labelWidth = 56
)

// Write prints a point's figures, the number of cells in range and, last, its
// Sentences. It prints nothing if the point has no verdict.
func Write(w io.Writer, p result.Point) error {
	var out strings.Builder
	writeFigures(&out, Table(p))
	writeCounts(&out, Counts(p))
	for i, sentence := range Sentences(p) {
		if i == 0 {
			out.WriteString("\nVerdict\n")
		}
		writeBullet(&out, sentence)
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func writeFigures(out *strings.Builder, sections []Section) {
	line := func(label, value, interval string) {
		text := fmt.Sprintf("%-*s %11s   %s", labelWidth, label, value, interval)
		out.WriteString(strings.TrimRight(text, " ") + "\n")
	}
	for s, section := range sections {
		if s > 0 {
			line(section.Title, "", "")
		} else if n := section.Rows[0].Estimate.N; n > 1 {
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

// writeCounts has a column for each number of cells, or for each run of numbers
// if they are many. The last column takes the thin tail.
func writeCounts(out *strings.Builder, counts []result.Count) {
	const mostColumns, thin = 10, 0.005
	if len(counts) == 0 {
		return
	}
	shown, tail := len(counts), result.Count{}
	for ; shown > 1; shown-- {
		tail = addCount(tail, counts[shown-1], 1)
		if tail.Measured > thin || tail.Independent > thin || tail.Poisson > thin {
			break
		}
	}
	step := max(1, (shown-1+mostColumns-2)/(mostColumns-1))
	lines := [...]string{"Cells in range", "  measured", "  independent", "  Poisson"}
	for i := range lines {
		lines[i] = fmt.Sprintf("%-14s", lines[i])
	}
	for from, to := 0, 1; from < shown; from, to = to, to+step {
		head := fmt.Sprint(from)
		if to >= shown && from < len(counts)-1 {
			head, to = head+"+", len(counts)
		} else if to = min(to, len(counts)); to > from+1 {
			head += fmt.Sprintf("-%d", to-1)
			if len(head) > 7 {
				head = fmt.Sprintf("<%d", to)
			}
		}
		var sum result.Count
		for _, n := range counts[from:to] {
			sum = addCount(sum, n, 1)
		}
		for i, text := range [...]string{head, percent(sum.Measured), percent(sum.Independent), percent(sum.Poisson)} {
			lines[i] += fmt.Sprintf(" %7s", text)
		}
	}
	out.WriteString("\n" + strings.Join(lines[:], "\n") + "\n")
}

func percent(share float64) string {
	if math.IsNaN(share) {
		return "-"
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}

func writeBullet(out *strings.Builder, sentence string) {
	line := "  -"
	for word := range strings.FieldsSeq(sentence) {
		if utf8.RuneCountInString(line)+1+utf8.RuneCountInString(word) > lineWidth {
			out.WriteString(line + "\n")
			line = "   "
		}
		line += " " + word
	}
	out.WriteString(line + "\n")
}
