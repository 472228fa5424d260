package sim

import "math/bits"

// A sum adds numbers in fixed point, to 2^-63, so that their order does not matter.
type sum struct {
	high, whole, fraction uint64
	other                 float64 // whatever is negative, huge or no number
}

func (s *sum) add(x float64) {
	if !(x >= 0 && x < 0x1p62) {
		s.other += x
		return
	}
	whole := int64(x)
	s.merge(sum{whole: uint64(whole), fraction: uint64(int64((x-float64(whole))*0x1p63)) << 1})
}

func (s *sum) merge(t sum) {
	var carry uint64
	s.fraction, carry = bits.Add64(s.fraction, t.fraction, 0)
	s.whole, carry = bits.Add64(s.whole, t.whole, carry)
	s.high += t.high + carry
	s.other += t.other
}

func (s *sum) value() float64 {
	return float64(s.high)*0x1p64 + float64(s.whole) + float64(s.fraction)*0x1p-64 + s.other
}
