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
var DateColumn = Column{Name: "date", Aliases: []string{"day", "day_of_year", "doy"}, Informative: true, IfUnread: "the times are taken as they stand, whatever their day"}

// Seconds in this range, from 1973 to 2100, are taken to count from 1970.
const (
	earliestUnixTime = 1e8
	latestUnixTime   = 4.1e9
)

// IsUnixTime reports whether a time is so large that it must count from 1970.
func IsUnixTime(seconds float64) bool {
	return seconds >= earliestUnixTime && seconds <= latestUnixTime
}

// Databases write a day of the year 1 or 9999 for a date that they do not know.
const (
	startOfYear2    = -62_104_060_800
	startOfYear9999 = 253_370_764_800
)

// A timeStyle is how a table writes its times. It is found at the first of them.
type timeStyle struct {
	known       bool
	compactDate bool // as 20210301080000
	clockDigits int  // 6 for times such as 081050, 4 for 0810, else 0
	date        int  // the column of the day; -1 if none is read
	dayNumbers  bool // that column counts days
	zone        int  // of the first date, in seconds east of UTC
	// A day of the month counts days only while the month stays that of the first row.
	monthPlace int
	month      string // empty if there is none to watch
	// unreadClock is a warning that holds while all dates are at midnight.
	unreadClock string
}

// isPlain reports whether a number is seconds as it stands.
func (s *timeStyle) isPlain() bool { return !s.compactDate && s.clockDigits == 0 && s.date < 0 }

// HasDay reports whether the times take their day from the DateColumn.
func (t *Table) HasDay() bool { return t.style.known && t.style.date >= 0 }

// Zone is the offset from UTC, in seconds, with which the first date was written.
func (t *Table) Zone() int { return t.style.zone }

// Time reads a field as seconds, or as a date in seconds since 1970. A time of
// day takes its day from the DateColumn, and without one counts from midnight. A
// date such as 01/02/2024 is read by the key or by the file's other dates, or else refused.
func (t *Table) Time(col int) (seconds float64, isDate bool, err error) {
	c := &t.columns[col]
	if c.seconds && c.numeric && t.style.isPlain() {
		if seconds, ok := t.plainNumber(c); ok && math.Abs(seconds) <= limit.Seconds {
			c.widen(seconds)
			return seconds, false, nil
		}
	}
	b := t.row.numeric(c.place)
	switch seconds, isDate, err = t.time(col, b); {
	case err != nil && bytes.HasPrefix(b, []byte("0000-00-00")), isDate && (seconds < startOfYear2 || seconds >= startOfYear9999):
		return 0, false, t.badField(col, b, "is a database's stand-in for no date")
	case err != nil:
		return 0, false, t.badValue(col, b, err)
	case !isDate && !c.dates && math.Abs(seconds) > limit.Seconds:
		return 0, false, t.tooLate(col, b, seconds)
	}
	if t.style.unreadClock != "" && math.Mod(seconds+float64(t.style.zone), unit.Day) != 0 {
		t.style.unreadClock = ""
	}
	if !c.seconds {
		c.low, c.high = seconds, seconds
	}
	c.widen(seconds)
	if c.dates, c.seconds = c.dates || isDate, c.seconds || !isDate; c.dates && c.seconds {
		return 0, false, t.badValue(col, b, errors.New("mixes dates and seconds in one column: use one of them throughout"))
	}
	return seconds, isDate, nil
}

func (c *column) widen(seconds float64) {
	if seconds < c.low {
		c.low = seconds
	} else if seconds > c.high {
		c.high = seconds
	}
}

// tooLate explains a number of seconds that is past the limit. Unless the rows above
// or its digits speak against it, it names the unit in which that would fall before the year 2286.
func (t *Table) tooLate(col int, b []byte, seconds float64) error {
	if c := &t.columns[col]; c.seconds && IsUnixTime(c.low) && IsUnixTime(c.high) && math.Abs(seconds) > 10*limit.Seconds {
		return t.badField(col, b, "is far too large for seconds since 1970, which the rows above have")
	}
	units := [...]string{"ms", "us", "ns"}
	name := units[min(int(math.Log10(math.Abs(seconds)/limit.Seconds))/3, len(units)-1)]
	advice := fmt.Sprintf("if it is in %s, set %s", name, t.adviseUnit(col, name))
	if _, ok := parseCompactDate(b); ok {
		advice = "if it is a date, correct or remove the rows that hold another kind of number; " + advice
	} else if _, ok := parseCompactDate(append([]byte("20"), b...)); ok {
		advice = "if it is a date, write its year with four digits; " + advice
	}
	return t.badValue(col, b, fmt.Errorf("is past the limit of %g s: %s", limit.Seconds, advice))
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
	case t.style.clockDigits > 0:
		if clock, ok := parseCompactTime(b, t.style.clockDigits); ok {
			return t.onItsDay(clock)
		} else if isNumber(b) {
			return 0, false, fmt.Errorf("is no time of day, as the other rows have; correct it, or if all are seconds, set %s", t.adviseUnit(col, "s"))
		}
	case (!c.dates || t.style.date >= 0) && bytes.IndexByte(b, ':') < 0:
		if seconds, err = t.seconds(col, b); err == nil {
			return t.onItsDay(seconds)
		} else if err != errNoNumber {
			return 0, false, err
		}
	}
	s, ok := scanTime(b, t.style.date >= 0)
	switch {
	case !ok && isNumber(b):
		return 0, false, nil // Time reports the mix
	case !ok && lacksSeconds(b):
		return 0, false, errors.New("may be hours and minutes, or minutes and seconds: write it as h:mm:ss, or add or map a column date")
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

func lacksSeconds(b []byte) bool { return (len(b) == 4 || len(b) == 5) && b[len(b)-3] == ':' }

// scanTime is scanTimestamp, but takes 12:30 for hours and minutes if the row has a day.
func scanTime(b []byte, hasDay bool) (timestamp, bool) {
	if hasDay && lacksSeconds(b) {
		b = append(b[:len(b):len(b)], ":00"...)
	}
	return scanTimestamp(b)
}

// onItsDay adds the row's day, if one is read, to the seconds since midnight.
func (t *Table) onItsDay(clock float64) (seconds float64, isDate bool, err error) {
	if t.style.date < 0 {
		return clock, false, nil
	}
	midnight, err := t.midnight(t.style.date, t.style.dayNumbers)
	switch day := t.row.numeric(t.columns[t.style.date].place); {
	case err != nil && IsMissing(day):
		return 0, false, t.badValue(t.style.date, day, err)
	case err != nil:
		return 0, false, fmt.Errorf("has the day %s, which %w", Quote(day), err)
	case t.style.month != "" && t.style.month != string(t.row.field(t.style.monthPlace)):
		return 0, false, fmt.Errorf("is in another month than the first row, and months are not read: write whole dates such as 2024-01-31; if the days run on through the months, set %s",
			t.Advice(DateColumn.Name, t.Heading(t.style.date)))
	}
	return midnight + clock, !t.style.dayNumbers, nil
}

// midnight reads a column of dates, or of numbers of days.
func (t *Table) midnight(col int, dayNumbers bool) (float64, error) {
	b := t.row.numeric(t.columns[col].place)
	if dayNumbers {
		if days, ok := parseDayNumber(b); ok {
			return days * unit.Day, nil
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

func parseDayNumber(b []byte) (float64, bool) {
	days, ok := ParseFloat(b)
	return days, ok && days == math.Trunc(days) && days >= 0 && days < 1e5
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

// parseCompactDate reads YYYYMMDD, perhaps with hours, minutes, seconds and milliseconds after it.
func parseCompactDate(b []byte) (float64, bool) {
	const layout = "20060102150405"
	if len(b) > len(layout) {
		fraction, isDecimal := bytes.CutPrefix(b[len(layout):], []byte("."))
		seconds, ok := parseCompactDate(b[:len(layout)])
		return seconds + Number("0."+string(fraction)), ok && IsWhole(string(fraction)) && (isDecimal || len(fraction) == 3)
	}
	if len(b) < len("20060102") || len(b)%2 == 1 || !IsWhole(string(b)) {
		return 0, false
	}
	date, err := time.Parse(layout[:len(b)], string(b))
	return float64(date.Unix()), err == nil && date.Year() >= 1970 && date.Year() < 2100
}

// parseCompactTime reads HHMMSS, or with 4 digits HHMM. A spreadsheet may have dropped the first zeros.
func parseCompactTime(b []byte, digits int) (float64, bool) {
	v, ok := ParseFloat(b)
	if digits == len("HHMM") {
		v, ok = 100*v, ok && v == math.Trunc(v)
	}
	hours, minutes, seconds := math.Floor(v/10_000), math.Floor(math.Mod(v, 10_000)/100), math.Mod(v, 100)
	return 3600*hours + 60*minutes + seconds, ok && v >= 0 && v <= 24_00_00 && minutes < 60 && seconds < 60
}
