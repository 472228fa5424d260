package text

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/softhit-sim/softhit/internal/unit"
)

var errNoNumber = errors.New("is not a number")

// Float reads a field as a finite number, in metres, seconds or bytes if the
// heading gives another unit. A file has one decimal mark: a number such as
// 1,234 is read by the key or by the file's other numbers, or else refused.
func (t *Table) Float(col int) (float64, error) {
	c := &t.columns[col]
	c.numeric = true
	b := t.row.numeric(c.place)
	v, err := t.number(b)
	if err == nil && b[len(b)-1] != '%' {
		v, err = c.unit.Convert(v)
	}
	if err != nil {
		return 0, t.badValue(col, b, err)
	}
	return v, nil
}

func (t *Table) badValue(col int, b []byte, err error) error {
	if len(b) == 0 {
		return t.Errorf("%s is empty: fill it in, or remove the row", t.wanted[col].Name)
	}
	return t.Errorf("%s %s %w", t.wanted[col].Name, Quote(b), err)
}

func (t *Table) number(b []byte) (float64, error) {
	if v, ok := ParseFloat(b); ok && (t.mark == '.' || bytes.IndexByte(b, '.') < 0) {
		return v, nil
	}
	if t.mark != 0 {
		if v, ok := parseLocal(b, t.mark); ok {
			return v, nil
		}
		if impliedMark(b) != 0 {
			return 0, fmt.Errorf(`does not fit the decimal mark %q, which decimal or the file's other numbers give: use one mark throughout, and set decimal = "point" or "comma"`, string(t.mark))
		}
		return 0, errNoNumber
	}
	withPoint, point := parseLocal(b, '.')
	withComma, comma := parseLocal(b, ',')
	switch {
	case !point && !comma:
		return 0, errNoNumber
	case point && comma && withPoint == withComma:
		return withPoint, nil
	case point != comma:
		t.mark = impliedMark(b)
	case t.row.separator == ',' && bytes.IndexByte(b, '.') >= 0:
		t.mark = '.' // commas between the columns imply it, until a number says otherwise
	default:
		if t.lookAhead(t.findDecimalMark); t.mark == 0 {
			return 0, fmt.Errorf(`may be %v or %v, and no other number in the file tells: set decimal = "point" or "comma"`, withPoint, withComma)
		}
	}
	return t.number(b)
}

// findDecimalMark passes over the columns read as text: an id may look like 1.5.
func (t *Table) findDecimalMark(ahead *Table) bool {
	for _, c := range t.columns {
		if t.mark == 0 && (c.numeric || !c.text) {
			t.mark = impliedMark(ahead.row.numeric(c.place))
		}
	}
	return t.mark != 0
}

// lookAhead passes the rows to done, through a second reader, until it returns
// true. Faults in them are left for the first reader to report.
func (t *Table) lookAhead(done func(ahead *Table) bool) {
	if t.file.reopen == nil {
		return
	}
	f, err := t.file.reopen()
	if err != nil {
		return
	}
	defer f.Close()
	ahead := NewHeaderlessTable(f, t.row.separator, t.wanted...)
	if !t.headerless {
		ahead, err = NewTable(f, t.wanted...)
	}
	for err == nil && ahead.Next() && !done(ahead) {
	}
}

// Time reads a field as seconds, or as a date in seconds since 1970. A time of
// day takes its date from a column named date, and without one counts from
// midnight. A date such as 01/02/2024 is read by the key or by the file's other
// dates, or else refused.
func (t *Table) Time(col int) (seconds float64, isDate bool, err error) {
	c := &t.columns[col]
	b := t.row.numeric(c.place)
	if seconds, isDate, err = t.time(col, b); err != nil {
		return 0, false, t.badValue(col, b, err)
	}
	if !c.seconds {
		c.low, c.high = seconds, seconds
	}
	if seconds < c.low {
		c.low = seconds
	} else if seconds > c.high {
		c.high = seconds
	}
	if c.dates, c.seconds = c.dates || isDate, c.seconds || !isDate; c.dates && c.seconds {
		return 0, false, t.badValue(col, b, errors.New("mixes dates and seconds in one column: use one of them throughout"))
	}
	return seconds, isDate, nil
}

// looksLikeDays reports whether the times, as days since 1900, would lie within
// three years or so between 1995 and 2050. A spreadsheet saves dates so when
// their cells lose their format.
func (c *column) looksLikeDays() bool {
	return c.seconds && c.numeric && c.unit.Of == "" && c.low >= 34_700 && c.high <= 55_000 && c.high-c.low < 1000
}

func (t *Table) time(col int, b []byte) (seconds float64, isDate bool, err error) {
	c := &t.columns[col]
	if clock, ok := isoClock(b); ok && c.day.iso == [isoDateLength]byte(b) { // as in most rows
		return float64(c.day.midnight + int64(clock)), true, nil
	}
	if !c.dates && bytes.IndexByte(b, ':') < 0 {
		c.numeric = true
		if seconds, err = t.number(b); err == nil && c.unit.Of != "" && c.unit.Of != unit.Seconds {
			return 0, false, fmt.Errorf("is under the heading %q, whose unit is no time: write s, ms, min or h", t.Heading(col))
		} else if err == nil {
			seconds, err = c.unit.Convert(seconds)
			return seconds, false, err
		} else if err != errNoNumber {
			return 0, false, err
		}
		c.numeric = c.seconds
	}
	s, ok := t.timestamp(col)
	switch {
	case !ok && isNumber(b):
		return 0, false, nil // Time reports the mix
	case !ok:
		return 0, false, errors.New("is neither seconds nor a date such as 2024-01-31 12:00:00")
	case s.parts == 0:
		return float64(s.clock) + s.fraction, false, nil
	}
	if s.date != c.day.date {
		if err := t.cacheDate(col, &s); err != nil {
			return 0, true, err
		}
	}
	if _, ok := isoClock(b); ok {
		c.day.iso = [isoDateLength]byte(b)
	}
	return s.after(c.day.midnight), true, nil
}

// cacheDate makes the timestamp's date the one that the column remembers.
func (t *Table) cacheDate(col int, s *timestamp) error {
	t.narrowOrders(s)
	midnight, err := s.resolve(t.orders)
	if err == errAmbiguousDate {
		t.lookAhead(func(ahead *Table) bool {
			if other, ok := ahead.timestamp(col); ok && other.parts > 0 {
				t.narrowOrders(&other)
			}
			return t.orders.single()
		})
		midnight, err = s.resolve(t.orders)
	}
	if err == nil {
		t.columns[col].day = cachedDate{date: s.date, midnight: midnight}
	}
	return err
}

func (t *Table) narrowOrders(s *timestamp) {
	if _, certain := s.usualOrders(); !certain && !t.orders.single() {
		if left := t.orders & s.validOrders(); left != 0 {
			t.orders = left
		}
	}
}

// timestamp scans the field, joined with the row's date if it is a time of day.
func (t *Table) timestamp(col int) (timestamp, bool) {
	s, ok := scanTimestamp(t.row.numeric(t.columns[col].place))
	if !ok || s.parts > 0 {
		return s, ok
	}
	place := slices.IndexFunc(t.header.headings, func(h heading) bool { return h.name == "date" })
	if place < 0 || place == t.columns[col].place {
		return s, true
	}
	dated, ok := scanTimestamp(t.row.numeric(place))
	dated.clock, dated.fraction = s.clock, s.fraction
	return dated, ok && dated.parts > 0
}
