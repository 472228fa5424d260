package text

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/unit"
)

// The size of a sheet, as the format sets it.
const sheetRows, sheetColumns = 1 << 20, 1 << 14

// A sheetReader gives one sheet of a workbook as CSV, a line a row. Numbers are
// as stored and not as shown, and dates are ISO 8601.
type sheetReader struct {
	*workbook
	scanner  *partScanner
	row      []string // keeps the widest width so far, so that no row looks cut short
	rowBytes int
	number   int // of the row, from 1
	column   int // of its last cell, from 1
	lines    bytes.Buffer
	out      *csv.Writer
	ended    bool
	// decimalComma is for the key decimal, which says how texts are written. Stored numbers follow suit.
	decimalComma bool
}

// useSheet makes f read the sheet that the key names, or else the first that is not hidden.
func (f *File) useSheet(s *Stream) error {
	if f.dialect.Encoding != "" || f.dialect.Separator != "" {
		return errors.New("is a workbook, so the keys encoding and separator have no meaning: remove them")
	}
	data, err := ReadWhole(s)
	if err != nil {
		return err
	}
	book, err := openWorkbook(data)
	if err != nil {
		return err
	}
	var names []string
	for _, sheet := range book.sheets {
		names = append(names, Quote([]byte(sheet.Name)))
	}
	i := slices.IndexFunc(book.sheets, func(sheet sheetEntry) bool {
		return f.dialect.Sheet == "" && !strings.HasSuffix(sheet.State, "idden") || strings.EqualFold(sheet.Name, f.dialect.Sheet)
	})
	if i < 0 {
		return fmt.Errorf("has no sheet %q: set sheet to one of %s", f.dialect.Sheet, Some(names))
	}
	if len(names) > 1 && f.dialect.Sheet == "" {
		f.Warn("read the sheet %s; the key sheet picks another of %s", names[i], Some(names))
	}
	r := &sheetReader{workbook: book, decimalComma: f.dialect.Decimal == "comma"}
	if r.scanner, err = book.scan(book.sheets[i].part); err != nil {
		return damaged(err)
	}
	r.out = csv.NewWriter(&r.lines)
	f.src = &unpacker{unpacked: byteCounter{r: r}, packed: func() int64 { return s.packed.bytes }, floor: limit.LineBytes}
	f.clean, f.dialect.Separator, f.sheet = &utf8Filter{}, ",", names[i]
	return nil
}

func (s *sheetReader) Read(p []byte) (int, error) {
	for s.lines.Len() < len(p) && !s.ended {
		element, err := s.scanner.next()
		switch {
		case err == io.EOF:
			s.ended, err = true, nil
			s.endRow()
		case element.Name.Local == "row":
			err = s.startRow(attribute(element, "r"))
		case element.Name.Local == "c":
			err = s.readCell(element)
		}
		if err != nil {
			return 0, err
		}
	}
	return s.lines.Read(p)
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (s *sheetReader) endRow() {
	if s.number > 0 {
		s.out.Write(s.row)
		s.out.Flush()
	}
	clear(s.row)
	s.column, s.rowBytes = 0, 0
}

// startRow writes an empty line for each row that the sheet leaves out.
func (s *sheetReader) startRow(label string) error {
	s.endRow()
	number, err := strconv.Atoi(label)
	if label == "" {
		number, err = s.number+1, nil
	}
	if err != nil || number <= s.number || number > sheetRows {
		return fmt.Errorf("row %.20q is out of order", label)
	}
	s.lines.WriteString(strings.Repeat("\n", number-s.number-1))
	s.number = number
	return nil
}

func (s *sheetReader) readCell(cell xml.StartElement) error {
	column := 0
	for _, letter := range strings.TrimRight(attribute(cell, "r"), "0123456789") {
		column = min(26*column+int(letter-'A')+1, sheetColumns+1)
	}
	if column == 0 {
		column = s.column + 1
	}
	if column <= s.column || column > sheetColumns || s.number == 0 {
		return fmt.Errorf("cell %.20q is out of order", attribute(cell, "r"))
	}
	value, err := s.scanner.text()
	if s.column = column; err != nil || value == "" {
		return err
	}
	style, _ := strconv.Atoi(attribute(cell, "s"))
	switch kind := attribute(cell, "t"); {
	case kind == "s":
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(s.strings) {
			return fmt.Errorf("cell %.20q names a text that the workbook lacks", attribute(cell, "r"))
		}
		value = s.strings[i]
	case kind != "" && kind != "n":
	case style >= 0 && style < len(s.dateStyles) && s.dateStyles[style]:
		if days, ok := ParseFloat([]byte(value)); ok && days >= 0 && days < 1e6 {
			value = s.spellDate(days)
		}
	case s.decimalComma:
		value = strings.Replace(value, ".", ",", 1)
	}
	if s.rowBytes += len(value); s.rowBytes > limit.LineBytes {
		return errLongLine()
	}
	s.row = append(s.row, make([]string, max(0, column-len(s.row)))...)
	s.row[column-1] = value
	return nil
}

// spellDate takes a count of under a year's days for a time of day or a duration.
func (s *sheetReader) spellDate(days float64) string {
	const msPerDay, from1900To1970, from1900To1904 = 1000 * unit.Day, 25_569, 1462
	if days < 366 {
		ms := int64(math.Round(days * msPerDay))
		return fmt.Sprintf("%d:%02d:%02d.%03d", ms/3_600_000, ms/60_000%60, ms/1000%60, ms%1000)
	}
	if s.from1904 {
		days += from1900To1904
	}
	return time.UnixMilli(int64(math.Round((days - from1900To1970) * msPerDay))).UTC().Format("2006-01-02 15:04:05.999")
}
