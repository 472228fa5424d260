package mobility

import (
	"math"
	"math/rand/v2"
)

// meanPace is E[1/v] for a speed drawn from r: seconds a metre.
func (r Range) meanPace() float64 {
	if r.Low == r.High {
		return 1 / r.Low
	}
	if r.High > 2*r.Low { // their ratio may overflow
		return (math.Log(r.High) - math.Log(r.Low)) / (r.High - r.Low)
	}
	return math.Log1p((r.High-r.Low)/r.Low) / (r.High - r.Low)
}

// drawSteadySpeed draws the speed seen at a random instant when each leg of a
// given length draws its own from r. Slow legs last longer: density ∝ 1/v.
func (r Range) drawSteadySpeed(src rand.Source) float64 {
	return min(r.High, r.Low*math.Pow(r.High/r.Low, uniform(src)))
}

// drawResidual draws what is left, at a random instant, of a duration from r:
// a uniform part of one picked in proportion to its length.
func (r Range) drawResidual(src rand.Source) float64 {
	whole := math.Sqrt(r.Low*r.Low + uniform(src)*(r.High*r.High-r.Low*r.Low))
	return whole * uniform(src)
}
