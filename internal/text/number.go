package text

import (
	"bytes"
	"math"
	"strconv"
	"unicode/utf8"
)

var exactPowersOfTen = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// ParseFloat reads a finite decimal number with a point and perhaps an
// exponent, rounded as strconv rounds it.
func ParseFloat(b []byte) (float64, bool) { return parseFloat(b, true) }

func parseFloat(b []byte, allowPoint bool) (float64, bool) {
	digits := b
	if len(b) > 0 && (b[0] == '-' || b[0] == '+') {
		digits = b[1:]
	}
	mantissa, whole := appendDigits(0, digits)
	rest, decimals := digits[whole:], 0
	if len(rest) > 0 && rest[0] == '.' && allowPoint {
		mantissa, decimals = appendDigits(mantissa, rest[1:])
		rest = rest[1+decimals:]
	}
	switch {
	case whole+decimals == 0, len(rest) > 0 && rest[0] != 'e' && rest[0] != 'E':
		return 0, false
	case len(rest) > 0, whole+decimals >= len(exactPowersOfTen), mantissa >= 1<<53:
		return parseLongFloat(b)
	}
	// Both terms are exact, so their quotient is correctly rounded.
	v := float64(int64(mantissa))
	if decimals > 0 {
		v /= exactPowersOfTen[decimals]
	}
	if b[0] == '-' {
		v = -v
	}
	return v, true
}

// appendDigits extends a number by the digits that b starts with, and counts them.
func appendDigits(number uint64, b []byte) (_ uint64, count int) {
	for ; count < len(b) && isDigit(b[count]); count++ {
		number = 10*number + uint64(b[count]-'0')
	}
	return number, count
}

func parseLongFloat(b []byte) (float64, bool) {
	if bytes.IndexByte(b, '_') >= 0 {
		return 0, false
	}
	v, err := strconv.ParseFloat(string(b), 64)
	if err != nil || math.IsInf(v, 0) {
		return 0, false
	}
	return v, true
}

func isDigit(c byte) bool { return c-'0' <= 9 }

// parseLocal reads a number whose decimal mark is given. Its thousands may be
// set off by the other mark, a space or an apostrophe, and it may be a percentage.
func parseLocal(b []byte, mark byte) (float64, bool) {
	b, percent := bytes.CutSuffix(b, []byte("%"))
	if percent {
		b = Trim(b)
	}
	var space [48]byte
	plain := space[:0]
	if r, size := utf8.DecodeRune(b); r == '-' || r == '−' || r == '–' {
		plain, b = append(plain, '-'), b[size:]
	} else if r == '+' {
		b = b[size:]
	}
	plain, b, ok := appendWholePart(plain, b, mark)
	if !ok {
		return 0, false
	}
	if len(b) > 0 && b[0] == mark {
		plain, b = append(plain, '.'), b[1:]
	} else if len(b) > 0 && b[0] != 'e' && b[0] != 'E' {
		return 0, false
	}
	plain = append(plain, b...)
	if percent {
		plain = append(plain, "e-2"...)
	}
	return ParseFloat(plain)
}

// appendWholePart copies the digits before the decimal mark, if they are
// grouped as in 1,234,567 or India's 12,34,567, or not at all.
func appendWholePart(plain, b []byte, mark byte) (_, rest []byte, ok bool) {
	var between rune
	group, leadingZero := 0, len(b) > 0 && b[0] == '0'
	previous := 0
	for len(b) > 0 && b[0] != mark {
		if isDigit(b[0]) {
			plain, b, group = append(plain, b[0]), b[1:], group+1
			continue
		}
		r, size := utf8.DecodeRune(b)
		if r != '.' && r != ',' && r != '\'' && r != '’' && !isBlank(r) {
			break
		}
		if leadingZero || group == 0 || group > 3 || between != 0 && (r != between || group < 2 || group < previous) {
			return nil, nil, false
		}
		if between != 0 {
			previous = group
		}
		between, group, b = r, 0, b[size:]
	}
	return plain, b, between == 0 || group == 3
}

// impliedMark is the decimal mark with which alone b is a number, or else 0.
func impliedMark(b []byte) byte {
	_, point := parseLocal(b, '.')
	_, comma := parseLocal(b, ',')
	switch {
	case point && !comma:
		return '.'
	case comma && !point:
		return ','
	}
	return 0
}

func isNumber(b []byte) bool {
	_, ok := ParseFloat(b)
	return ok
}
