package text

import (
	"strings"
	"unicode/utf8"
)

// A timestampScanner takes a written date and time apart, without allocating.
type timestampScanner struct {
	timestamp
	rest         []byte
	hour         int
	pastMidnight bool // which only an elapsed time may be
	zoned        bool // by an offset, after which a name adds nothing
}

// scanTimestamp accepts a whole date, a time of day, or both.
func scanTimestamp(b []byte) (timestamp, bool) {
	s := timestampScanner{rest: b}
	for len(s.rest) > 0 {
		ok := true
		switch c := s.rest[0]; {
		case isDigit(c):
			ok = s.number()
		case isLetter(c):
			ok = s.word()
		case s.hasClock && (c == '+' || c == '-'):
			ok = s.offset()
		case c == '-' || c == '/' || c == '.':
			ok = s.parts > 0 || s.hasClock || c == '.'
			if s.parts == 1 {
				s.between = c
			}
			s.rest = s.rest[1:]
		case c == ' ' || c == ',' || c == '_':
			s.rest = s.rest[1:]
		default:
			r, size := utf8.DecodeRune(s.rest)
			ok, s.rest = isBlank(r) || strings.ContainsRune("年月日", r), s.rest[size:]
		}
		if !ok {
			return timestamp{}, false
		}
	}
	return s.timestamp, s.parts == 3 && !s.pastMidnight || s.parts == 0 && s.hasClock
}

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

// digitRun stops short of overflow; what it leaves makes the stamp invalid.
func (s *timestampScanner) digitRun() (value, length int) {
	for length < len(s.rest) && length < 9 && isDigit(s.rest[length]) {
		value = 10*value + int(s.rest[length]-'0')
		length++
	}
	s.rest = s.rest[length:]
	return value, length
}

func (s *timestampScanner) accept(c byte) bool {
	if len(s.rest) < 2 || s.rest[0] != c || !isDigit(s.rest[1]) {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

func (s *timestampScanner) number() bool {
	value, length := s.digitRun()
	switch {
	case s.accept(':'):
		return s.timeOfDay(value, ':')
	case s.parts == 3 && length <= 2 && s.accept('.'):
		return s.timeOfDay(value, '.')
	case s.parts == 3 && length == 6:
		return s.setClock(value/10000, value/100%100, value%100)
	case s.parts == 0 && length == 8:
		return s.addPart(value/10000, 4) && s.addPart(value/100%100, 2) && s.addPart(value%100, 2)
	}
	return length <= 4 && s.addPart(value, length)
}

func (s *timestampScanner) addPart(value, digits int) bool {
	if s.parts == 3 {
		return false
	}
	s.part[s.parts], s.digits[s.parts] = value, digits
	s.parts++
	return true
}

func (s *timestampScanner) timeOfDay(hour int, between byte) bool {
	minute, length := s.digitRun()
	if !s.accept(between) {
		// Alone, 12:30 may as well be minutes and seconds.
		return length == 2 && (s.parts > 0 || len(s.rest) > 0 && s.rest[0] == ' ') && s.setClock(hour, minute, 0) && s.fraction == 0
	}
	second, secondLength := s.digitRun()
	return length <= 2 && secondLength <= 2 && s.setClock(hour, minute, second)
}

func (s *timestampScanner) setClock(hour, minute, second int) bool {
	if s.hasClock || hour > 99_999 || minute > 59 || second > 60 {
		return false
	}
	s.hasClock, s.hour, s.clock = true, hour, 3600*hour+60*minute+second
	s.pastMidnight = hour >= 24 && s.clock > 24*3600
	if s.accept('.') || s.accept(',') {
		value, length := s.digitRun()
		s.fraction = float64(value) / exactPowersOfTen[length]
		for length > 0 {
			_, length = s.digitRun()
		}
	}
	return true
}

func (s *timestampScanner) offset() bool {
	sign := 1
	if s.rest[0] == '-' {
		sign = -1
	}
	s.rest = s.rest[1:]
	hours, length := s.digitRun()
	minutes := 0
	if length == 4 {
		hours, minutes = hours/100, hours%100
	} else if s.accept(':') {
		minutes, _ = s.digitRun()
	}
	s.zone = sign * (3600*hours + 60*minutes)
	s.clock -= s.zone
	s.zoned = true
	return length > 0 && hours <= 14 && minutes <= 59
}

func (s *timestampScanner) word() bool {
	var space [len("wednesday")]byte
	word := space[:0]
	for len(s.rest) > 0 && (isLetter(s.rest[0]) || s.hasClock && s.rest[0] == '.') {
		if len(word) == len(space) {
			return false
		}
		if s.rest[0] != '.' { // as in p.m.
			word = append(word, s.rest[0]|0x20)
		}
		s.rest = s.rest[1:]
	}
	switch string(word) {
	case "t", "at", "of", "st", "nd", "rd", "th":
		return s.parts > 0
	case "z", "utc", "gmt":
		return true
	case "am", "pm":
		if s.hour == 12 {
			s.clock -= 12 * 3600
		}
		if word[0] == 'p' {
			s.clock += 12 * 3600
		}
		return s.hasClock && s.hour <= 12
	}
	if hours, ok := zoneHours(string(word)); ok {
		if !s.zoned {
			s.zone = 3600 * hours
			s.clock -= s.zone
		}
		return s.hasClock
	}
	if month := abbreviates(word, months[:]); month > 0 {
		first := s.namedMonth == 0
		s.namedMonth = s.parts + 1
		return first && s.addPart(month, 0)
	}
	return abbreviates(word, weekdays[:]) > 0
}

var (
	months   = [...]string{"january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december"}
	weekdays = [...]string{"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}
)

// abbreviates finds the name that word begins, counting from 1; else it is 0.
func abbreviates(word []byte, names []string) int {
	for i, name := range names {
		if len(word) >= 3 && len(word) <= len(name) && name[:len(word)] == string(word) {
			return i + 1
		}
	}
	return 0
}

// zoneHours leaves out CST, IST and BST, which each name several zones.
func zoneHours(name string) (int, bool) {
	switch name {
	case "pst":
		return -8, true
	case "pdt", "mst":
		return -7, true
	case "mdt":
		return -6, true
	case "est", "cdt":
		return -5, true
	case "edt":
		return -4, true
	case "cet":
		return 1, true
	case "cest", "eet":
		return 2, true
	case "eest":
		return 3, true
	case "jst", "kst":
		return 9, true
	}
	return 0, false
}
