package mobility

import (
	"math"
	"math/rand/v2"
)

// A powerLaw has density proportional to x^(power-1) on its range. Power 1 is
// the uniform law, and weighting a law by x raises its power by 1. Low must be
// above 0.
type powerLaw struct {
	Range
	power float64
}

// anchor is the end of the range where x^power is greatest. Working from there
// keeps every term at most 1, so that nothing overflows.
func (p powerLaw) anchor() float64 {
	if p.power > 0 {
		return p.High
	}
	return p.Low
}

// mass is the integral of x^(power-1), over anchor^power.
func (p powerLaw) mass() float64 {
	width, steepness := math.Log(p.High)-math.Log(p.Low), math.Abs(p.power)
	if steepness == 0 {
		return width
	}
	return -math.Expm1(-steepness*width) / steepness
}

// draw inverts the distribution function.
func (p powerLaw) draw(src rand.Source) float64 {
	if p.power == 1 || p.Low == p.High {
		return p.Draw(src)
	}
	logRatio := uniform(src) * p.mass()
	if p.power != 0 {
		logRatio = math.Log1p(-math.Abs(p.power)*logRatio) / p.power
	}
	return min(max(p.anchor()*math.Exp(logRatio), p.Low), p.High)
}

// weighted is the law of the value in force at a random instant, if each lasts
// in proportion to itself.
func (p powerLaw) weighted() powerLaw { return powerLaw{p.Range, p.power + 1} }

func (p powerLaw) mean() float64 {
	w := p.weighted()
	if p.mass() == 0 {
		return p.Low
	}
	return math.Exp(w.power*math.Log(w.anchor())-p.power*math.Log(p.anchor())) * w.mass() / p.mass()
}
