package text

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/unit"
)

// DateColumn gives the day of a table's times of day.
var DateColumn = Column{Name: "date", Aliases: []string{"day"}, Informative: true, IfUnread: "the times are taken as they stand, whatever their day"}

// Seconds in this range, from 1973 to 2100, are taken to count from 1970.
const (
	earliestUnixTime = 1e8
	latestUnixTime   = 4.1e9
)

// IsUnixTime reports whether a time is so large that it must count from 1970.
func IsUnixTime(seconds float64) bool {
	return seconds >= earliestUnixTime && seconds <= latestUnixTime
}

const secondsPerDay = 24 * 60 * 60

// A timeStyle is how a table writes its times. It is found at the first of them.
type timeStyle struct {
	known       bool
	compactDate bool // as 20210301080000
	compactTime bool // as 081050
	date        int  // the column of the day; -1 if none is read
	dayNumbers  bool // that column counts days
	zone        int  // of the first date, in seconds east of UTC
}

// Zone is the offset from UTC, in seconds, with which the first date was written.
func (t *Table) Zone() int { return t.style.zone }

// Time reads a field as seconds, or as a date in seconds since 1970. A time of
// day takes its day from the DateColumn, and without one counts from midnight. A
// date such as 01/02/2024 is read by the key or by the file's other dates, or else refused.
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
	if !isDate && math.Abs(seconds) > limit.Seconds {
		return 0, false, t.badValue(col, b, t.tooLate(col, seconds))
	}
	return seconds, isDate, nil
}

// tooLate names the unit in which a time would fall before the year 2286.
func (t *Table) tooLate(col int, seconds float64) error {
	units := [...]string{"ms", "us", "ns"}
	name := units[min(int(math.Log10(math.Abs(seconds)/limit.Seconds))/3, len(units)-1)]
	return fmt.Errorf("is past the limit of %g s: if it is in %s, set %s", limit.Seconds, name, t.adviseUnit(col, name))
}

// Duration reads a field as seconds or as h:mm:ss.
func (t *Table) Duration(col int) (float64, error) {
	b := t.row.numeric(t.columns[col].place)
	if s, ok := scanTimestamp(b); ok && s.parts == 0 {
		t.columns[col].seconds = true
		return s.after(0), nil
	}
	seconds, err := t.seconds(col, b)
	if err != nil {
		return 0, t.badValue(col, b, err)
	}
	return seconds, nil
}

func (t *Table) seconds(col int, b []byte) (float64, error) {
	c := &t.columns[col]
	seconds, err := t.number(b)
	if err != nil {
		return 0, err
	}
	if c.numeric = true; c.unit.Of != "" && c.unit.Of != unit.Seconds {
		return 0, fmt.Errorf("is under the heading %q, whose unit is no time: write s, ms, min or h", t.Heading(col))
	}
	return c.unit.Convert(seconds)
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
	if !t.style.known {
		if err := t.findTimeStyle(col, b); err != nil {
			return 0, false, err
		}
	}
	switch {
	case t.style.compactDate:
		if seconds, ok := parseCompactDate(b); ok {
			return seconds, true, nil
		}
		return 0, false, fmt.Errorf("is no date such as 20240131120000, as the first rows have; if they are seconds, set %s", t.adviseUnit(col, "s"))
	case t.style.compactTime:
		if clock, ok := parseCompactTime(b); ok {
			return t.onItsDay(clock)
		}
	case (!c.dates || t.style.date >= 0) && bytes.IndexByte(b, ':') < 0:
		if seconds, err = t.seconds(col, b); err == nil {
			return t.onItsDay(seconds)
		} else if err != errNoNumber {
			return 0, false, err
		}
	}
	s, ok := scanTimestamp(b)
	switch {
	case !ok && isNumber(b):
		return 0, false, nil // Time reports the mix
	case !ok:
		return 0, false, errors.New("is neither seconds nor a date such as 2024-01-31 12:00:00")
	case !c.dates:
		t.style.zone = s.zone
	}
	if s.parts == 0 {
		return t.onItsDay(s.after(0))
	}
	if err := t.cacheDate(col, &s); err != nil {
		return 0, true, err
	}
	if _, ok := isoClock(b); ok {
		c.day.iso = [isoDateLength]byte(b)
	}
	return s.after(c.day.midnight), true, nil
}

// onItsDay adds the row's day, if one is read, to the seconds since midnight.
func (t *Table) onItsDay(clock float64) (seconds float64, isDate bool, err error) {
	if t.style.date < 0 {
		return clock, false, nil
	}
	midnight, err := t.midnight(t.style.date, t.style.dayNumbers)
	if err != nil {
		return 0, false, fmt.Errorf("has the day %s, which %w", Quote(t.row.numeric(t.columns[t.style.date].place)), err)
	}
	return midnight + clock, !t.style.dayNumbers, nil
}

// midnight reads a column of dates, or of numbers of days.
func (t *Table) midnight(col int, dayNumbers bool) (float64, error) {
	b := t.row.numeric(t.columns[col].place)
	if dayNumbers {
		if days, ok := ParseFloat(b); ok && days == math.Trunc(days) && days >= 0 && days < 1e5 {
			return days * secondsPerDay, nil
		}
		return 0, errors.New("is no number of a day")
	}
	s, ok := scanTimestamp(b)
	if !ok || s.parts == 0 {
		return 0, errors.New("is no date such as 2024-01-31")
	}
	err := t.cacheDate(col, &s)
	return float64(t.columns[col].day.midnight), err
}

// cacheDate makes the timestamp's date the one that the column remembers.
func (t *Table) cacheDate(col int, s *timestamp) error {
	if s.date == t.columns[col].day.date {
		return nil
	}
	t.narrowOrders(s)
	midnight, err := s.resolve(t.orders)
	if err == errAmbiguousDate {
		t.lookAhead(func(ahead *Table) bool {
			if other, ok := scanTimestamp(ahead.row.numeric(t.columns[col].place)); ok && other.parts > 0 {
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

// parseCompactDate reads YYYYMMDD, perhaps with hours, minutes and seconds after it.
func parseCompactDate(b []byte) (float64, bool) {
	const layout = "20060102150405"
	if len(b) < len("20060102") || len(b) > len(layout) || len(b)%2 == 1 || !IsWhole(string(b)) {
		return 0, false
	}
	date, err := time.Parse(layout[:len(b)], string(b))
	return float64(date.Unix()), err == nil && date.Year() >= 1970 && date.Year() < 2100
}

// parseCompactTime reads HHMMSS, whose first zeros a spreadsheet may have dropped.
func parseCompactTime(b []byte) (float64, bool) {
	v, ok := ParseFloat(b)
	hours, minutes, seconds := math.Floor(v/10_000), math.Floor(math.Mod(v, 10_000)/100), math.Mod(v, 100)
	return 3600*hours + 60*minutes + seconds, ok && v >= 0 && hours < 24 && minutes < 60 && seconds < 60
}
