package text

import (
	"errors"
	"fmt"
	"time"
)

// orders is a set of the ways to read the three numbers of a date.
type orders uint8

const (
	dayFirst orders = 1 << iota
	monthFirst
	yearFirst
	anyOrder = dayFirst | monthFirst | yearFirst
)

func (o orders) single() bool { return o&(o-1) == 0 }

var errAmbiguousDate = errors.New(`can be read in more than one order: set date_order = "dmy", "mdy" or "ymd"`)

// ParseDate reads a date, perhaps with a time of day and a zone, as seconds
// since 1970; without a zone it is UTC. It takes ISO 8601 and the usual spellings
// with slashes, points or English month names, and refuses the likes of 01/02/2024.
func ParseDate(b []byte) (float64, error) {
	s, ok := scanTimestamp(b)
	if !ok || s.parts == 0 {
		return 0, fmt.Errorf("%s is not a date such as 2024-01-31 12:00:00", Quote(b))
	}
	midnight, err := s.resolve(anyOrder)
	if err != nil {
		return 0, fmt.Errorf("%s %w", Quote(b), err)
	}
	return s.after(midnight), nil
}

// ZoneOf is the offset from UTC, in seconds, with which a date is written.
func ZoneOf(b []byte) int {
	s, _ := scanTimestamp(b)
	return s.zone
}

// A date is as written, before the order of its parts is known.
type date struct {
	part, digits [3]int
	parts        int // 0 for a time of day alone
	namedMonth   int // 1 + the index of the part that was a word
	between      byte
}

// A timestamp is a date, a time of day, or both.
type timestamp struct {
	date
	clock    int     // whole seconds since midnight, less the zone's offset
	zone     int     // that offset
	fraction float64 // of a second
	hasClock bool
}

func (s *timestamp) after(midnight int64) float64 {
	return float64(midnight+int64(s.clock)) + s.fraction
}

// usualOrders are the orders in which the date's shape is ever written, and
// whether that is so whatever the file's other dates are.
func (s *date) usualOrders() (_ orders, certain bool) {
	switch {
	case s.digits[0] == 4:
		return yearFirst, true
	case s.namedMonth == 1:
		return monthFirst, true
	case s.namedMonth == 2:
		return dayFirst, true
	case s.between == '.':
		return dayFirst, false
	case s.between == '-' && s.digits[2] <= 2:
		return anyOrder, false
	}
	return dayFirst | monthFirst, false
}

// validOrders are the usual orders for its shape in which the date exists.
func (s *date) validOrders() orders {
	usual, _ := s.usualOrders()
	for o := dayFirst; o <= yearFirst; o <<= 1 {
		if _, ok := s.midnight(o); !ok {
			usual &^= o
		}
	}
	return usual
}

// resolve finds the date's midnight, on which the allowed orders must agree.
func (s *date) resolve(allowed orders) (int64, error) {
	usual, certain := s.usualOrders()
	if allowed.single() && !certain && (allowed != yearFirst || s.digits[2] <= 2) {
		usual = allowed
	} else if !certain {
		usual &= allowed
	}
	var midnight int64
	found := false
	for o := dayFirst; o <= yearFirst; o <<= 1 {
		if usual&o == 0 {
			continue
		}
		if m, ok := s.midnight(o); ok && found && m != midnight {
			return 0, errAmbiguousDate
		} else if ok {
			midnight, found = m, true
		}
	}
	if !found && !certain && allowed != anyOrder {
		return 0, errors.New("is no date in the order of date_order or of the file's other dates")
	} else if !found {
		return 0, errors.New("is a date that does not exist")
	}
	return midnight, nil
}

func (s *date) midnight(o orders) (int64, bool) {
	y, m, d := 2, 1, 0
	switch o {
	case monthFirst:
		m, d = 0, 1
	case yearFirst:
		y, d = 0, 2
	}
	year, month, day := s.part[y], s.part[m], s.part[d]
	if s.digits[y] == 2 { // 1969 to 2068, as POSIX has it
		year = 1969 + (year+31)%100
	} else if s.digits[y] != 4 {
		return 0, false
	}
	if month < 1 || month > 12 || day < 1 || day > 31 || s.namedMonth != 0 && s.namedMonth != m+1 {
		return 0, false
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return t.Unix(), day <= 28 || t.Day() == day
}
