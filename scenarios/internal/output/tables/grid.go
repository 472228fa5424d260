package tables

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/softhit-sim/softhit/internal/termsafe"
)

const (
	// DefaultWidth is that of a line in a file or pipe, and the most that prose takes.
	DefaultWidth = 100

	labelWidth = 36 // of a name or swept value
	absent     = "-"
)

// label fits a user's text on part of one line. It cuts the middle, since names
// and paths tend to differ at their ends.
func label(s string) string {
	s = strings.ReplaceAll(termsafe.Text(s), "\n", `\n`)
	runes := []rune(s)
	for keep := min(labelWidth, len(runes)) / 2; screenWidth(s) > labelWidth; keep-- {
		s = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return s
}

func screenWidth(s string) int {
	n := 0
	for _, r := range s {
		switch {
		case r <= unicode.MaxASCII:
			n++
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case width.LookupRune(r).Kind() == width.EastAsianWide, width.LookupRune(r).Kind() == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

// A column is its heading, then a field for each row.
type column []string

func (c column) width() int {
	widest := 0
	for _, field := range c {
		widest = max(widest, screenWidth(field))
	}
	return widest
}

// A page is text in paragraphs, with an empty line between them.
type page struct {
	strings.Builder
	width int
}

func (p *page) paragraph() {
	if p.Len() > 0 {
		p.WriteByte('\n')
	}
}

// prose wraps text at the line width.
func (p *page) prose(text string) { p.wrap("", text) }

// wrap is prose after a mark, such as a bullet. Later lines are indented as far.
func (p *page) wrap(mark, text string) {
	p.WriteString(mark)
	used := 0
	for word := range strings.FieldsSeq(termsafe.Text(text)) {
		switch n := screenWidth(word); {
		case used == 0:
			used = n
		case len(mark)+used+1+n > min(p.width, DefaultWidth):
			p.WriteString("\n" + strings.Repeat(" ", len(mark)))
			used = n
		default:
			p.WriteByte(' ')
			used += 1 + n
		}
		p.WriteString(word)
	}
	p.WriteByte('\n')
}

// grid sets labels to the left and figures to the right. Figures that do not fit
// the line go on below, under the same labels.
func (p *page) grid(labels, figures []column) {
	const gutter = "  "
	margin := -len(gutter)
	for _, c := range labels {
		margin += len(gutter) + c.width()
	}
	for len(figures) > 0 {
		fit, used := 1, margin+len(gutter)+figures[0].width()
		for ; fit < len(figures); fit++ {
			if used += len(gutter) + figures[fit].width(); used > p.width {
				break
			}
		}
		p.paragraph()
		p.block(slices.Concat(labels, figures[:fit]), len(labels), gutter)
		figures = figures[fit:]
	}
}

// tightGrid sets the columns closer if that saves a second block.
func (p *page) tightGrid(labels, figures []column) {
	columns, tight := slices.Concat(labels, figures), -1
	for _, c := range columns {
		tight += 1 + c.width()
	}
	if tight > p.width || tight+len(columns)-1 <= p.width {
		p.grid(labels, figures)
		return
	}
	p.paragraph()
	p.block(columns, len(labels), " ")
}

func (p *page) block(columns []column, labels int, gutter string) {
	widths := make([]int, len(columns))
	for i, c := range columns {
		widths[i] = c.width()
	}
	fields := make([]string, len(columns))
	for row := range columns[0] {
		for i, c := range columns {
			padding := strings.Repeat(" ", widths[i]-screenWidth(c[row]))
			if fields[i] = padding + c[row]; i < labels {
				fields[i] = c[row] + padding
			}
		}
		p.WriteString(strings.TrimRight(strings.Join(fields, gutter), " "))
		p.WriteByte('\n')
	}
}

func printed(format string, value float64) string {
	if math.IsNaN(value) {
		return absent
	}
	return fmt.Sprintf(format, value)
}

// rounded writes a quantity to three digits, with k, M, G and so on.
func rounded(value float64) string {
	prefixes := []string{"", "k", "M", "G", "T", "P", "E"}
	for len(prefixes) > 1 && math.Abs(value) >= 999.5 {
		value, prefixes = value/1000, prefixes[1:]
	}
	return printed("%.3g"+prefixes[0], value)
}

// Grouped puts commas between the thousands of a whole number.
func Grouped(digits string) string {
	for i := len(digits) - 3; i > 0 && digits[i-1] >= '0' && digits[i-1] <= '9'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Whole writes 1234567 as "1,234,567".
func Whole(n int64) string { return Grouped(strconv.FormatInt(n, 10)) }
