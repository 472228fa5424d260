package text

import (
	"bytes"
	"io"
	"math"
	"slices"
	"strings"
)

// A Sample is the first rows of a table, split without the help of a header.
type Sample struct {
	Rows      [][]string // without empty rows and comments; each has a field
	Width     int        // of most rows
	Separator byte

	lines    []int    // for each row, the number of lines above it
	comments []string // those above the first row, without their mark
}

// These separators are no characters of the file.
const (
	doubleColon = '\x01' // stands for "::"
	oneColumn   = '\n'
)

const sampleRows = 1000

// NewSample looks at the start of f, without using up any of it.
func NewSample(f *File) *Sample {
	s := &Sample{}
	var lines [][]byte
	for number, line := range bytes.Split(sampleText(f), []byte("\n")) {
		switch trimmed := Trim(line); {
		case len(bytes.Trim(trimmed, ",;\t ")) == 0, declaredSeparator(line) != 0, len(lines) == sampleRows:
		case !isCommentLine(trimmed):
			lines, s.lines = append(lines, line), append(s.lines, number)
		case lines == nil:
			s.comments = append(s.comments, strings.TrimLeft(string(trimmed), "#% \t"))
		}
	}
	if s.Separator = f.dialect.separator(); s.Separator == 0 {
		s.Separator = findSeparator(lines[max(0, len(lines)-headerLines):])
	}
	s.Rows, s.Width, _ = splitLines(lines, s.Separator)
	// A separator at the end of every row makes no column.
	for s.Width > 1 && !slices.ContainsFunc(s.Rows, func(row []string) bool { return len(row) >= s.Width && row[s.Width-1] != "" }) {
		s.Width--
	}
	for i, row := range s.Rows {
		if len(row) > s.Width && strings.Join(row[s.Width:], "") == "" {
			s.Rows[i] = row[:s.Width]
		}
	}
	return s
}

// WithoutTitles leaves out the first rows that have a text in their first field alone.
func (s *Sample) WithoutTitles() *Sample {
	rest := *s
	for s.Width > 1 && len(rest.Rows) > 1 && !isValue(rest.Rows[0][0]) && strings.Join(rest.Rows[0][1:], "") == "" {
		rest.Rows, rest.lines = rest.Rows[1:], rest.lines[1:]
	}
	return &rest
}

// LinesAbove counts the file's lines above one of the Rows.
func (s *Sample) LinesAbove(row int) int { return s.lines[row] }

// sampleText is whole lines, and at least a few of them unless they are very long.
func sampleText(f *File) []byte {
	for size := headerBytes; ; size *= 4 {
		head := f.Peek(size)
		if len(head) < size {
			return head
		}
		if bytes.Count(head, []byte("\n")) > 4 || size > 4<<20 {
			return head[:bytes.LastIndexByte(head, '\n')+1]
		}
	}
}

func isCommentLine(line []byte) bool {
	return (line[0] == '#' || line[0] == '%') && !IsErrorValue(line[:bytes.IndexAny(append(line[:len(line):len(line)], ' '), ",;|\t ")])
}

// splitLines also gives the commonest number of fields, and how many lines have it.
func splitLines(lines [][]byte, separator byte) (rows [][]string, width, agreeing int) {
	r, widths := record{separator: separator}, map[int]int{}
	for _, line := range lines {
		row := []string{string(line)} // if its quotes are amiss
		if ok, _ := r.read(&File{buf: line, stop: io.EOF}); ok {
			row = row[:0]
			for i := range r.fields {
				row = append(row, string(r.field(i)))
			}
		}
		rows = append(rows, row)
		if widths[len(row)]++; widths[len(row)] >= agreeing {
			width, agreeing = len(row), widths[len(row)]
		}
	}
	return rows, width, agreeing
}

// findSeparator takes a tab, semicolon or bar if it splits most lines alike. The other
// separators also occur within fields, so the one that leaves the simplest wins.
func findSeparator(lines [][]byte) byte {
	best, bestShare := byte(oneColumn), -1.0
	for i, separator := range []byte{'\t', ';', '|', doubleColon, ',', ' '} {
		rows, width, agreeing := splitLines(lines, separator)
		even := 3*agreeing >= 2*len(rows)
		if width < 2 || separator == ' ' && !even {
			continue
		}
		if i < 3 && even {
			return separator
		}
		fields, simple := slices.Concat(rows...), 0
		for _, field := range fields {
			if !strings.ContainsAny(field, " ,") || isValue(field) {
				simple++
			}
		}
		if share := float64(simple) / float64(len(fields)); share > bestShare {
			best, bestShare = separator, share
		}
	}
	return best
}

// Number reads a field of a Sample, which may have a decimal comma. It is NaN if
// the field is no number.
func Number(field string) float64 {
	if v, ok := ParseFloat([]byte(strings.Replace(field, ",", ".", 1))); ok {
		return v
	}
	return math.NaN()
}

// IsNumber, IsWhole and IsDate classify a field of a Sample.
func IsNumber(field string) bool { return !math.IsNaN(Number(field)) }

// IsWhole is true for digits alone.
func IsWhole(field string) bool { return field != "" && strings.Trim(field, "0123456789") == "" }

// IsDate is also true for a time of day, but not for a number.
func IsDate(field string) bool {
	_, ok := scanTimestamp([]byte(field))
	return ok && !IsNumber(field)
}

// isValue is true for what no header holds.
func isValue(field string) bool {
	return IsNumber(field) || IsDate(field) || IsNoValue([]byte(field))
}

// All reports whether a column's fields pass a test, but for one in twenty and
// for those that stand for no value.
func (s *Sample) All(place int, test func(field string) bool) bool {
	passed, failed := 0, 0
	for _, row := range s.Rows {
		switch {
		case place < len(row) && IsNoValue([]byte(row[place])):
		case place < len(row) && test(row[place]):
			passed++
		default:
			failed++
		}
	}
	return passed > 0 && 19*failed <= passed
}

// Within reports whether All of a column's fields are numbers from low to high.
func (s *Sample) Within(place int, low, high float64) bool {
	return s.All(place, func(field string) bool { return Number(field) >= low && Number(field) <= high })
}

// Ascending reports whether All of a column's numbers are at least the one before.
func (s *Sample) Ascending(place int) bool {
	last := math.Inf(-1)
	return s.All(place, func(field string) bool {
		before := last
		last = Number(field)
		return !math.IsNaN(last) && !(last < before)
	})
}

// Distinct reports whether All of a column's fields differ from those before.
func (s *Sample) Distinct(place int) bool {
	seen := map[string]bool{}
	return s.All(place, func(field string) bool {
		before := seen[field]
		seen[field] = true
		return !before
	})
}

// UnixTimes reports whether a column holds seconds since 1970.
func (s *Sample) UnixTimes(place int) bool { return s.Within(place, earliestUnixTime, latestUnixTime) }

// titleRows counts the first rows that have only words, if the rest have values.
func (s *Sample) titleRows() int {
	hasValue := func(row []string) bool { return slices.ContainsFunc(row, isValue) }
	titles, without := max(0, slices.IndexFunc(s.Rows, hasValue)), 0
	for _, row := range s.Rows[titles:] {
		if !hasValue(row) {
			without++
		}
	}
	if 20*without > len(s.Rows) {
		return 0
	}
	return titles
}

// commentHeadings splits the last comment above the rows, if it has a name for
// each column: numpy and SNAP write their headers so.
func (s *Sample) commentHeadings() []string {
	for _, comment := range slices.Backward(s.comments) {
		for _, separator := range []byte{s.Separator, '\t', ',', ';', ' '} {
			if rows, width, _ := splitLines([][]byte{[]byte(comment)}, separator); width == s.Width && width > 0 {
				return rows[0]
			}
		}
		if strings.Trim(comment, "-=#* ") != "" { // a ruled line may follow the names
			break
		}
	}
	return nil
}
