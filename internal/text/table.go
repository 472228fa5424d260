package text

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/tally"
	"github.com/softhit-sim/softhit/internal/unit"
)

// A Table reads the rows under a header, without allocating. Its methods take
// a column by its position in the call to NewTable.
type Table struct {
	// Counts has the rows that were dropped or mended, by cause.
	Counts tally.Tally

	file    *File
	wanted  []Column
	header  header
	columns []column
	row     record
	err     error
	fixed   bool // made by NewHeaderlessTable
	style   timeStyle

	mark   byte   // the decimal mark; 0 until the key or a number shows it
	orders orders // those that the key and the dates so far leave open

	titles, repeats, comments, short, long lineCount
}

type column struct {
	place                int // in the row; -1 if the file lacks the column
	unit                 unit.Multiple
	hasUnit, unknownUnit bool
	text, numeric        bool    // how it has been read
	dates, seconds       bool    // what Time has found in it
	redundant            bool    // it is not read, but says nothing new
	low, high            float64 // of the seconds
	day                  cachedDate
}

func (c *column) wasRead() bool { return c.text || c.numeric || c.dates || c.seconds }

// NewTable finds the separator and the header, and reads up to the first row.
func NewTable(f *File, columns ...Column) (*Table, error) {
	m, err := newMatcher(f.name, columns, f.dialect.Columns)
	if err != nil {
		return nil, err
	}
	h := m.find(f)
	if err := m.accept(f, h); err != nil {
		return nil, err
	}
	t := newTable(f, h.separator, columns)
	for range h.skip {
		if line, _ := f.Line(); len(Trim(bytes.Trim(line, ",;|\t\" "))) > 0 && declaredSeparator(line) == 0 && !(h.absent && isCommentLine(Trim(line))) {
			t.titles.add(f.line)
		}
	}
	if t.header = h; !h.absent {
		if _, err := t.row.read(f); err != nil {
			return nil, err
		}
		t.header = m.match(&t.row) // again, since it may be longer than what was searched
	}
	for _, place := range t.header.places {
		c := column{place: place}
		if place >= 0 {
			u, known := unit.InHeading(t.header.headings[place].unit)
			c.unit, c.hasUnit, c.unknownUnit = u, u != unit.Multiple{}, !known
		}
		t.columns = append(t.columns, c)
	}
	return t, m.accept(f, t.header)
}

func newTable(f *File, separator byte, columns []Column) *Table {
	return &Table{file: f, wanted: columns, row: record{separator: separator}, mark: f.dialect.decimalMark(), orders: f.dialect.dateOrders()}
}

// NewHeaderlessTable reads a table with no header, whose columns come in the given
// order. A space as separator stands for any run of blanks.
func NewHeaderlessTable(f *File, separator byte, columns ...Column) *Table {
	t := newTable(f, separator, columns)
	t.fixed, t.header.absent = true, true
	for place, c := range columns {
		t.header.headings = append(t.header.headings, newHeading([]byte(c.Name)))
		t.columns = append(t.columns, column{place: place})
	}
	return t
}

// HasHeader reports, without using up any text, whether f starts with a table
// that has the required columns and at least one column.
func HasHeader(f *File, columns ...Column) bool { return Headings(f, columns...) != nil }

// Headings gives the file's name for each column, or "" for one that it lacks,
// without using up any text. It is nil unless HasHeader.
func Headings(f *File, columns ...Column) []string {
	m, err := newMatcher(f.name, columns, f.dialect.Columns)
	if err != nil {
		return nil
	}
	h := m.find(f)
	if !h.complete {
		return nil
	}
	names := make([]string, len(columns))
	for c, place := range h.places {
		if place >= 0 {
			names[c] = h.headings[place].written
		}
	}
	return names
}

func (m *matcher) accept(f *File, h header) error {
	line := f.line + h.skip + 1
	switch {
	case h.ambiguity != nil && h.complete:
		return input.At(f.name, line, "%w", h.ambiguity)
	case h.complete:
		return nil
	}
	for f.stop != nil && f.err == nil { // a fault in the text may be what hides the header
		if _, ok := f.Line(); !ok {
			break
		}
	}
	switch {
	case f.err != nil:
		return f.err
	case h.headings == nil:
		return input.At(f.name, 0, "holds no table: it needs a header with the columns %s, and rows", m.list(m.isTypical))
	}
	if first := h.headings[0].written; h.found == 0 && (strings.HasPrefix(first, "{") || strings.HasPrefix(first, "<")) {
		return input.At(f.name, 0, "is JSON or XML, but must be a table with the columns %s: save it as CSV", m.list(m.isTypical))
	}
	return input.At(f.name, line, "%w", m.missing(h))
}

// Next moves to the next row, past empty rows, comments and repeats of the
// header. After false, see Err.
func (t *Table) Next() bool {
	for t.err == nil {
		var ok bool
		if ok, t.err = t.row.read(t.file); !ok {
			break
		}
		fields, width := len(t.row.fields), len(t.header.headings)
		switch {
		case fields == width && t.isPlainRow():
			return true
		case t.row.emptyFrom(0):
		case t.isComment():
			t.comments.add(t.row.line)
		case t.header.absent:
			if fields > width && !t.fixed && !t.row.emptyFrom(width) {
				t.long.add(t.row.line)
			}
			return true
		case t.repeatsHeader():
			t.repeats.add(t.row.line)
		case t.err != nil:
		case fields > width && !t.row.emptyFrom(width):
			t.err = t.Errorf("the row has %d fields, but the header has %d: put quotes round any text or number that holds %q", fields, width, string(t.row.separator))
		default:
			if fields < width && t.header.headings[fields].written != "" {
				t.short.add(t.row.line)
			}
			return true
		}
	}
	return false
}

// isPlainRow is the quick test that nearly every row passes: a digit starts a
// column that we read, so the row is not empty and no header, and no # starts the row.
func (t *Table) isPlainRow() bool {
	if first := t.row.text; len(first) == 0 || !isGraphicASCII(first[0]) || first[0] == '#' {
		return false
	}
	for i := range t.columns {
		if place := t.columns[i].place; place >= 0 {
			if s := t.row.fields[place]; s.end > s.start && isDigit(t.row.text[s.start]) {
				return true
			}
		}
	}
	return false
}

// isComment is false for a row with separators, whose id may start with #.
func (t *Table) isComment() bool {
	first := t.row.field(0)
	return len(first) > 0 && first[0] == '#' && !t.row.fields[0].quoted && !IsErrorValue(first) &&
		(t.row.separator == ' ' || t.row.separator == oneColumn || len(t.header.headings) > 1 && t.row.emptyFrom(1))
}

// repeatsHeader notices where files were joined, and fails if the order of the
// columns changes there.
func (t *Table) repeatsHeader() bool {
	same := true
	for _, c := range t.columns {
		if c.place < 0 {
			continue
		}
		field := Trim(t.row.field(c.place))
		i := -1
		if len(field) > 0 && !isDigit(field[0]) {
			i = slices.IndexFunc(t.header.headings, func(h heading) bool { return len(h.written) == len(field) && bytes.EqualFold(field, []byte(h.written)) })
		}
		if i < 0 {
			return false
		}
		same = same && i == c.place
	}
	if !same && t.header.found > 1 {
		t.err = t.Errorf("the header comes again with its columns in another order: keep the parts in files of their own")
	}
	return same
}

// Each calls read for each row, until it fails. Rows for which it returns a
// BadRow or a Fault are dropped with a count. If they are all rows, the first is the error.
func (t *Table) Each(read func() error) error {
	var first error
	good := 0
	for t.Next() {
		err := read()
		if err == nil {
			good++
			continue
		}
		row, ok := errors.AsType[*badRow](err)
		if !ok {
			return err
		}
		if !row.isFault {
			t.Drop(row.cause)
		} else if err := t.Counts.Fault(DroppedBecause+row.cause, t.file.name, t.row.line, good, row.error); err != nil {
			return err
		}
		first = cmp.Or(first, row.error)
	}
	if t.err == nil && good == 0 {
		return first
	}
	return cmp.Or(t.err, t.Counts.Check(good))
}

type badRow struct {
	error
	cause   string
	isFault bool
}

func (b *badRow) Unwrap() error { return b.error }

// BadRow marks an error as one that need not end the reading; see Each.
func (t *Table) BadRow(cause string, err error) error { return &badRow{err, cause, false} }

// Fault is BadRow for what only a few rows may have; with more, err ends the reading.
func (t *Table) Fault(cause string, err error) error { return &badRow{err, cause, true} }

func (t *Table) emptyField(col int) error {
	name := t.wanted[col].Name
	return t.Fault("their "+name+" is empty", t.Errorf("%s is empty: fill it in, or remove the row", name))
}

// DroppedBecause is what a cause completes.
const DroppedBecause = "rows dropped because "

// Drop counts the current row as left out.
func (t *Table) Drop(cause string) {
	t.Counts.Drop(DroppedBecause+cause, t.file.name, t.row.line)
}

// Count counts the current row for a warning, and keeps it.
func (t *Table) Count(what string) { t.Counts.At(what, t.file.name, t.row.line) }

// Err is the input error that ended the rows early, if any.
func (t *Table) Err() error { return t.err }

// Has reports whether the file has the column.
func (t *Table) Has(col int) bool { return t.columns[col].place >= 0 }

// Heading is the file's name for a column that it has.
func (t *Table) Heading(col int) string { return t.header.headings[t.columns[col].place].written }

// Unused lists the file's names for the columns that match none of the reader's.
func (t *Table) Unused() []string {
	var names []string
	for place, h := range t.header.headings {
		if h.written != "" && !slices.Contains(t.header.places, place) {
			names = append(names, h.written)
		}
	}
	return names
}

// UnusedDate is the file's name for an unused column that holds a date or a
// time of day in the current row, or else "".
func (t *Table) UnusedDate() string {
	for _, isDate := range [...]bool{true, false} {
		if place := t.unusedTimestamp(isDate); place >= 0 {
			return t.header.headings[place].written
		}
	}
	return ""
}

// Place is the column's position in the row, from 0, or -1 if the file lacks it.
func (t *Table) Place(col int) int { return t.columns[col].place }

// Mapped reports whether the key columns, or a Guess, says where a column is.
func (t *Table) Mapped(col int) bool {
	return t.file.dialect.Maps(t.wanted[col].Name, t.wanted[col].AlsoMappedAs)
}

// Unit is the one that Float converts the column to: metres for the heading "x (km)".
func (t *Table) Unit(col int) unit.Unit { return t.columns[col].unit.Of }

// LineNumber is where the current row starts.
func (t *Table) LineNumber() int { return t.row.line }

// Bytes is the field without padding, quotes or one leading apostrophe. It is
// empty if the file lacks the column, and valid until Next.
func (t *Table) Bytes(col int) []byte {
	t.columns[col].text = true
	return t.value(t.columns[col].place)
}

func (t *Table) value(place int) []byte {
	b := t.row.field(place)
	if len(b) > 0 && b[0] == '\'' {
		return b[1:]
	}
	return b
}

// Width counts the row's fields, up to the last that is not empty.
func (t *Table) Width() int {
	n := len(t.row.fields)
	for n > 0 && len(t.row.field(n-1)) == 0 {
		n--
	}
	return n
}

// Field is like Bytes, but takes a position in the row.
func (t *Table) Field(place int) []byte { return t.value(place) }

// Text is Bytes as a string of its own.
func (t *Table) Text(col int) string { return string(t.Bytes(col)) }

// Errorf makes an input error at the current row.
func (t *Table) Errorf(format string, args ...any) error {
	return input.At(t.file.name, t.row.line, format, args...)
}
