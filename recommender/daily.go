package recommender

import (
	"math"
	"slices"
	"sort"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/unit"
)

// Daily is a rate of requests that repeats every 24 hours, in equal steps from
// time 0, with mean 1. A nil *Daily is the constant rate 1.
//
// If x_1, x_2... is a Poisson process of constant rate, then Time(x_1),
// Time(x_2)... is one whose rate is multiplied by the profile.
type Daily struct {
	clock  float64   // the time of day at time 0
	step   float64   // seconds
	rates  []float64 // one a step
	before []float64 // the integral up to each step's start, and then over the day
}

// NewDaily takes the steps' rates in any scale. With none it returns nil.
func NewDaily(rates []float64) (*Daily, error) {
	if len(rates) == 0 {
		return nil, nil
	}
	for i, rate := range rates {
		if !(rate >= 0) || math.IsInf(rate, 0) {
			return nil, input.Errorf("step %d of the daily profile is %v; a rate must be a finite number, 0 or more", i+1, rate)
		}
	}
	if slices.Max(rates) == 0 {
		return nil, input.Errorf("the daily profile is 0 all day; give at least one step a rate above 0")
	}
	d := &Daily{step: unit.Day / float64(len(rates)), rates: Shares(rates), before: make([]float64, len(rates)+1)}
	for i, share := range d.rates {
		d.before[i+1] = d.before[i] + share*unit.Day
		d.rates[i] = share * float64(len(rates))
	}
	return d, nil
}

// From is the same profile for a clock whose time 0 is so many seconds after the
// start of its first step.
func (d *Daily) From(clock float64) *Daily {
	if d == nil {
		return nil
	}
	shifted := *d
	shifted.clock = clock
	return &shifted
}

// Integral is the integral of the rate over [from, to]: the seconds at the mean
// rate that would bring as many requests.
func (d *Daily) Integral(from, to float64) float64 {
	return d.sinceFirstStep(to) - d.sinceFirstStep(from)
}

func (d *Daily) sinceFirstStep(t float64) float64 {
	if d == nil {
		return t
	}
	t += d.clock
	days := math.Floor(t / unit.Day)
	t = max(0, t-days*unit.Day)
	i := min(int(t/d.step), len(d.rates)-1)
	return days*unit.Day + d.before[i] + d.rates[i]*(t-float64(i)*d.step)
}

// Time is the t at which Integral(0, t) reaches x. Where the rate is 0 for a
// while, it is the end of that pause, so that no request falls inside one.
func (d *Daily) Time(x float64) float64 {
	if d == nil || math.IsInf(x, 0) {
		return x
	}
	x += d.sinceFirstStep(0)
	days := math.Floor(x / unit.Day)
	// Rounding must not carry x past the last step that has a rate.
	x = max(0, min(x-days*unit.Day, d.before[len(d.rates)]*(1-0x1p-52)))
	i := sort.Search(len(d.rates)-1, func(i int) bool { return d.before[i+1] > x })
	return days*unit.Day + min(float64(i)*d.step+(x-d.before[i])/d.rates[i], float64(i+1)*d.step) - d.clock
}
