package recommender

import "math"

// A cutExponential is the law on (0, 1] whose density is in proportion to
// exp(-rate·u), or for a mean above 1/2 its mirror image.
type cutExponential struct {
	rate     float64
	mass     float64 // 1 - exp(-rate)
	mirrored bool
}

// newCutExponential solves mean = 1/rate - 1/(exp(rate) - 1), for a mean in (0, 1).
func newCutExponential(mean float64) cutExponential {
	low := min(mean, 1-mean)
	rate := math.Exp(bisect(-12, 700, 60, func(logRate float64) bool {
		rate := math.Exp(logRate)
		return 1/rate-1/math.Expm1(rate) > low
	}))
	return cutExponential{rate, -math.Expm1(-rate), mean > 0.5}
}

// draw maps 64 random bits to a value.
func (e cutExponential) draw(random uint64) float64 {
	uniform := (float64(random>>12) + 0.5) * 0x1p-52 // never 0 or 1
	u := -math.Log1p(-uniform*e.mass) / e.rate
	if e.mirrored {
		u = 1 - u
	}
	return max(math.SmallestNonzeroFloat64, min(u, 1))
}
