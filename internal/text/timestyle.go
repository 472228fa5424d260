package text

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/internal/unit"
)

// findTimeStyle decides at a table's first time how all are read. Digits may be
// seconds, a date or a time of day, and may or may not need the row's day.
func (t *Table) findTimeStyle(col int, first []byte) error {
	t.style = timeStyle{date: -1, known: !IsMissing(first)}
	c := &t.columns[col]
	date := slices.IndexFunc(t.wanted, func(c Column) bool { return c.Name == DateColumn.Name })
	if date >= 0 && !t.Has(date) {
		date = -1
	}
	value, err := t.number(first)
	if err != nil {
		switch s, ok := scanTime(first, true); {
		case ok && s.parts == 0 && date < 0:
			t.warnOfUnreadDate()
		case ok && s.parts == 0:
			t.useDate(date)
		default:
			if t.findUnreadClock(col); date >= 0 {
				t.columns[date].redundant = true
			}
		}
		return nil
	}
	unitless := c.unit.Of == ""
	if unitless && t.hasCompactDates(col, first) {
		t.style.compactDate = true
		t.file.Warn("read column %q as dates with no separators, such as %s; if they are seconds, set %s", t.Heading(col), first, t.adviseUnit(col, "s"))
		t.findUnreadClock(col)
	}
	if place := t.unusedPlace("minute", "minutes", "min"); place >= 0 && value == math.Trunc(value) && slices.Contains(hourNames, t.header.headings[c.place].name) {
		t.file.Warn("column %q is not read, so all times are whole hours; join it with the hours, as in 08:30:00", t.header.headings[place].written)
	}
	if name := t.header.headings[c.place].name; name == "date" && unitless && value <= 366 && value == math.Trunc(value) {
		return fmt.Errorf(`is under the heading %q, so it seems a day and not seconds: map the column of the times with %s, or count days with %s`,
			t.Heading(col), t.Advice(t.wanted[col].Name, "NAME"), t.adviseUnit(col, "d"))
	}
	if value, _ = c.unit.Convert(value); date >= 0 && (t.style.compactDate || value >= earliestUnixTime) {
		t.columns[date].redundant, date = true, -1
	}
	if date >= 0 || unitless && len(first) >= len("HMM") && len(first) <= len("HHMMSS") {
		t.chooseClock(col, date, t.surveyTimes(col, date))
	}
	return nil
}

var hourNames = []string{"hour", "hours", "hr", "hourofday"}

// unusedPlace finds an unused column by its folded name. It is -1 if there is none.
func (t *Table) unusedPlace(names ...string) int {
	for place, h := range t.header.headings {
		if slices.Contains(names, h.name) && !slices.Contains(t.header.places, place) {
			return place
		}
	}
	return -1
}

// unusedTimestamp finds an unused column that holds, in the current row, a date
// or else a time of day alone. It is -1 if there is none.
func (t *Table) unusedTimestamp(isDate bool) int {
	for place := range t.header.headings {
		field := t.row.field(place)
		if s, ok := scanTime(field, true); ok && isDate == (s.parts > 0) && !isNumber(field) && !slices.Contains(t.header.places, place) {
			return place
		}
	}
	return -1
}

// findUnreadClock is for a column of dates, beside which another may hold the time of day.
func (t *Table) findUnreadClock(col int) {
	place, suffix := t.unusedTimestamp(false), ""
	if place < 0 {
		place, suffix = t.unusedPlace(hourNames...), " (h)"
	}
	if place >= 0 {
		name := t.header.headings[place].written
		t.style.unreadClock = fmt.Sprintf("%s: column %q is not read, so all rows of a day are at its midnight; if it holds the time of day, set %s",
			t.file.name, name, t.Advice(DateColumn.Name, t.Heading(col), t.wanted[col].Name, name+suffix))
	}
}

// warnOfUnreadDate is for times of day, beside which a column of any name may hold the date.
func (t *Table) warnOfUnreadDate() {
	if place := t.unusedTimestamp(true); place >= 0 && t.file.dialect.Columns[DateColumn.Name] == "" {
		name := t.header.headings[place].written
		t.file.Warn("column %q is not read, so all times are of one day; if it holds their dates, set %s", name, t.Advice(DateColumn.Name, name))
	}
}

func (t *Table) hasCompactDates(col int, first []byte) bool {
	_, all := parseCompactDate(first)
	rows := 0
	if all {
		t.lookAhead(func(ahead *Table) bool {
			b := ahead.row.numeric(t.columns[col].place)
			_, all = parseCompactDate(b)
			all, rows = all || !isNumber(b), rows+1
			return !all || rows == sampleRows
		})
	}
	return all
}

// useDate has times take their day from a column, if that holds dates or numbers.
func (t *Table) useDate(date int) {
	if date < 0 {
		return
	}
	b := t.row.numeric(t.columns[date].place)
	if IsMissing(b) {
		t.lookAhead(func(ahead *Table) bool {
			b = slices.Clone(ahead.row.numeric(t.columns[date].place))
			return !IsMissing(b)
		})
	}
	_, isDayNumber := parseDayNumber(b)
	if s, ok := scanTimestamp(b); !isDayNumber && (!ok || s.parts == 0) {
		return
	}
	t.style.date, t.style.dayNumbers, t.columns[date].text = date, isDayNumber, true
	if isDayNumber && !t.file.dialect.Maps(DateColumn.Name) {
		if place := t.unusedPlace("month"); place >= 0 {
			t.style.monthPlace, t.style.month = place, string(t.row.field(place))
		}
		t.file.Warn("read column %q as a count of days, with no month or year; if it is not, set %s", t.Heading(date), t.Advice(DateColumn.Name, Position(0)))
	}
}

// A timeSurvey sums up all the numbers of a column of times.
type timeSurvey struct {
	hhmm, hhmmss bool // each could be such a time of day
	padded       int  // the length of the longest that has a zero in front
	changes      int
	highest      float64
	byDay        map[string][2]float64 // the lowest and the highest
}

func (t *Table) surveyTimes(col, date int) timeSurvey {
	s, last := timeSurvey{hhmm: true, hhmmss: true, byDay: map[string][2]float64{}}, 0.0
	t.lookAhead(func(ahead *Table) bool {
		b := ahead.row.numeric(t.columns[col].place)
		v, err := t.number(b)
		if err != nil {
			return false
		}
		_, hhmm := parseCompactTime(b, len("HHMM"))
		_, hhmmss := parseCompactTime(b, len("HHMMSS"))
		s.hhmm, s.hhmmss, s.highest = s.hhmm && hhmm, s.hhmmss && hhmmss, max(s.highest, v)
		if b[0] == '0' && IsWhole(string(b)) {
			s.padded = max(s.padded, len(b))
		}
		if v != last {
			s.changes, last = s.changes+1, v
		}
		if date >= 0 && !IsMissing(ahead.row.numeric(t.columns[date].place)) {
			day := string(ahead.row.numeric(t.columns[date].place))
			span, seen := s.byDay[day]
			if !seen {
				span = [2]float64{v, v}
			}
			s.byDay[day] = [2]float64{min(span[0], v), max(span[1], v)}
		}
		return date < 0 && !s.hhmm && !s.hhmmss
	})
	return s
}

// clockDigits is 6 or 4 if the numbers seem times of day, and else 0. To be sure of it takes
// a zero in front, or a column of days beside them.
func (s timeSurvey) clockDigits() (digits int, sure bool) {
	// A number of seconds passes for a time of day with a chance of 0.6 at most, so thirty hardly ever do.
	hasDays, many := len(s.byDay) > 0, s.changes >= 30
	switch {
	case s.hhmmss && (s.padded == 6 || s.highest >= 1_00_00 && (many || hasDays)):
		return 6, s.padded == 6 || hasDays && (many || s.highest > unit.Day)
	case s.hhmm && (s.padded == 4 || s.highest >= 6_00 && (many || hasDays)):
		return 4, s.padded == 4 || hasDays && many
	}
	return 0, false
}

// restarts reports whether the times of two days overlap, so that they cannot run on through the days.
func (s timeSurvey) restarts() bool {
	spans := slices.SortedFunc(maps.Values(s.byDay), func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) })
	for i := 1; i < len(spans); i++ {
		if spans[i][0] <= spans[i-1][1] {
			return true
		}
	}
	return false
}

func (t *Table) chooseClock(col, date int, s timeSurvey) {
	switch digits, sure := s.clockDigits(); {
	case digits == 0 || t.columns[col].unit.Of != "":
	case !sure:
		t.file.Warn("read column %q as seconds, but its numbers look like times of day, %s; if they are, write them as 08:10:00; else set %s", t.Heading(col), "HHMMSS"[:digits], t.adviseUnit(col, "s"))
	default:
		t.style.clockDigits = digits
		t.file.Warn("read column %q as times of day with no colons, %s; if they are seconds, set %s", t.Heading(col), "HHMMSS"[:digits], t.adviseUnit(col, "s"))
	}
	switch {
	case date < 0:
	case t.style.clockDigits > 0, t.file.dialect.Maps(DateColumn.Name):
		t.useDate(date)
	case s.restarts():
		if t.useDate(date); t.style.date >= 0 {
			t.file.Warn("read column %q as the time since the start of the day in column %q; if it is not, set %s", t.Heading(col), t.Heading(date), t.Advice(DateColumn.Name, Position(0)))
		}
	case len(s.byDay) == 1:
		t.columns[date].redundant = true
	}
}
