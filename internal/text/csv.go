package text

import (
	"bufio"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A CSVWriter writes UTF-8 CSV, field by field. Flush reports any error.
type CSVWriter struct {
	w       *bufio.Writer
	started bool // the row has a field
}

// NewCSVWriter buffers what it writes to w.
func NewCSVWriter(w io.Writer) *CSVWriter {
	return &CSVWriter{w: bufio.NewWriterSize(w, bufferBytes/4)}
}

func (c *CSVWriter) separate() {
	if c.started {
		c.w.WriteByte(',')
	}
	c.started = true
}

// Text writes a field that Table.Text reads back unchanged. Text that a
// spreadsheet would take for a formula gets an apostrophe before it.
func (c *CSVWriter) Text(s string) {
	c.separate()
	// A spreadsheet may pass over blanks before a formula.
	if first := strings.TrimLeftFunc(s, isBlank); first != "" && strings.IndexByte("=+-@'", first[0]) >= 0 && !isNumber([]byte(s)) {
		s = "'" + s
	}
	if !needsQuotes(s) {
		c.w.WriteString(s)
		return
	}
	c.w.WriteByte('"')
	c.w.WriteString(strings.ReplaceAll(s, `"`, `""`))
	c.w.WriteByte('"')
}

// needsQuotes includes semicolons and tabs, at which some spreadsheets split.
func needsQuotes(s string) bool {
	first, _ := utf8.DecodeRuneInString(s)
	last, _ := utf8.DecodeLastRuneInString(s)
	return first == '#' || isBlank(first) || isBlank(last) ||
		strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r == ',' || r == ';' || r == '"' })
}

// Int writes a whole number.
func (c *CSVWriter) Int(n int) {
	c.separate()
	c.w.Write(strconv.AppendInt(c.w.AvailableBuffer(), int64(n), 10))
}

// Float writes the shortest number that reads back as v, or nothing for NaN.
func (c *CSVWriter) Float(v float64) {
	c.separate()
	if math.IsNaN(v) {
		return
	}
	format := byte('f')
	if size := math.Abs(v); size != 0 && (size < 1e-6 || size >= 1e21) {
		format = 'e'
	}
	c.w.Write(strconv.AppendFloat(c.w.AvailableBuffer(), v, format, -1, 64))
}

// EndRow ends the row.
func (c *CSVWriter) EndRow() {
	c.w.WriteByte('\n')
	c.started = false
}

// Header writes a whole row of names.
func (c *CSVWriter) Header(names ...string) {
	for _, name := range names {
		c.Text(name)
	}
	c.EndRow()
}

// Flush writes what is buffered, and returns the first error of any write.
func (c *CSVWriter) Flush() error { return c.w.Flush() }
