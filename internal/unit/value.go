package unit

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Parse reads the value of a scenario key, such as "1h 30m" or "2GB". Its arithmetic
// is exact, so that "1.1h" is 3960.
func (u Unit) Parse(s string) (float64, bool) {
	if u == Bytes && MayBeBits(s) {
		return 0, false
	}
	s, negative := strings.CutPrefix(strings.TrimSpace(s), "-")
	if s == "" || len(s) > 64 {
		return 0, false
	}
	var sum big.Rat
	for s != "" {
		rest := strings.TrimLeft(s, "0123456789.")
		term, ok := new(big.Rat).SetString(s[:len(s)-len(rest)])
		end := strings.IndexAny(rest+"0", "0123456789.")
		m, found := u.inKey(strings.TrimSpace(rest[:end]))
		if !ok || !found {
			return 0, false
		}
		sum.Add(&sum, term.Mul(term, big.NewRat(m.times, m.per)))
		s = rest[end:]
	}
	if negative {
		sum.Neg(&sum)
	}
	x, _ := sum.Float64()
	return x, true
}

func (u Unit) inKey(word string) (Multiple, bool) {
	for _, m := range multiples {
		for name := range strings.FieldsSeq(m.inKeys) {
			if m.Of == u && strings.EqualFold(name, word) && word != "M" { // months, or minutes?
				return m, true
			}
		}
	}
	return Multiple{}, false
}

// Split finds a whole number of some multiple that makes x, for a scenario key: 7200
// seconds are 2 and "h". A time is better left in seconds below five minutes or
// between whole minutes, and one day is 24 hours.
func (u Unit) Split(x float64) (count float64, name string, ok bool) {
	for _, m := range multiples {
		size := float64(m.times)
		if u == Seconds && (x < 300 || m.shown == "" || m.shown == "d" && x == size) {
			continue
		}
		if m.Of == u && m.inKeys != "" && math.Mod(x, size) == 0 {
			return x / size, strings.Fields(m.inKeys)[0], true
		}
	}
	return 0, "", false
}

// Spell gives a swept value its unit, and never rounds: 7200 seconds are "2 h",
// and 7201 are "7201 s". Words and 0 stay as they are.
func (u Unit) Spell(value string) string {
	v, err := strconv.ParseFloat(value, 64)
	if u == "" || err == nil && v == 0 || err != nil && !strings.HasPrefix(value, "[") {
		return value
	}
	for _, m := range multiples {
		size := float64(m.times)
		// People count up to two days in hours.
		if m.Of == u && m.shown != "" && v > 0 && math.Mod(v, size) == 0 && !(m.shown == "d" && v <= 2*size) {
			return strconv.FormatFloat(v/size, 'g', -1, 64) + " " + m.shown
		}
	}
	return value + " " + string(u)
}
