package modeltest

import (
	"errors"
	"fmt"
	"math"

	"github.com/golang/geo/r2"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/softhit-sim/softhit/mobility"
)

// sigmas is how many standard errors a mean may be off. A right model fails one
// such comparison in 150,000.
const sigmas = 4.5

// meanIs compares the mean of a figure over users, who are independent, with want.
func meanIs(what string, users []history, want, slack float64, figure func(history) float64) error {
	values := make([]float64, len(users))
	for i, h := range users {
		values[i] = figure(h)
	}
	mean, deviation := stat.MeanStdDev(values, nil)
	tolerance := sigmas*stat.StdErr(deviation, float64(len(values))) + slack*math.Abs(want) + 1e-9
	if !(math.Abs(mean-want) <= tolerance) {
		return fmt.Errorf("%s is %.5g, want %.5g ± %.2g", what, mean, want, tolerance)
	}
	return nil
}

// scaled is the position at time t, with the bounds mapped to the unit square.
func (c Case) scaled(leg mobility.Leg, t float64) r2.Point {
	// A street may lie on the seam of a torus: rounding must not choose its side.
	nudged := leg.At(t).Add(r2.Point{X: 1e-6, Y: 1e-6})
	p, size := c.Area.Wrap(nudged).Sub(c.Bounds.Lo()), c.Bounds.Size()
	return r2.Point{X: p.X / size.X, Y: p.Y / size.Y}
}

// checkSteady compares each user's state at the end with that at time 0, and
// soon after, when a wrong start has had its effect on who has moved where.
func (c Case) checkSteady(users []history) error {
	centre := r2.Point{X: 0.5, Y: 0.5}
	type leg = mobility.Leg
	features := []struct {
		name string
		of   func(l leg, t float64) float64
	}{
		{"x", func(l leg, t float64) float64 { return c.scaled(l, t).X }},
		{"y", func(l leg, t float64) float64 { return c.scaled(l, t).Y }},
		{"distance from the centre", func(l leg, t float64) float64 { return c.scaled(l, t).Sub(centre).Norm() }},
		{"outward speed", func(l leg, t float64) float64 { return c.scaled(l, t).Sub(centre).Dot(l.Velocity) }},
		{"speed", func(l leg, _ float64) float64 { return l.Velocity.Norm() }},
		{"speed along x", func(l leg, _ float64) float64 { return math.Abs(l.Velocity.X) }},
		{"share paused", func(l leg, _ float64) float64 {
			if l.Velocity == (r2.Point{}) {
				return 1
			}
			return 0
		}},
		{"time left in the leg", func(l leg, t float64) float64 { return math.Sqrt(min(l.End-t, c.Seconds)) }},
	}
	var faults []error
	for _, f := range features {
		for _, early := range []float64{0, c.Seconds / 37} {
			what := fmt.Sprintf("not steady: the change in %s since %.3g s", f.name, early)
			faults = append(faults, meanIs(what, users, 0, 0, func(h history) float64 {
				return f.of(h.legAt(c.Seconds), c.Seconds) - f.of(h.legAt(early), early)
			}))
		}
	}
	return errors.Join(faults...)
}

func (c Case) checkRates(users []history) error {
	var faults []error
	if m, ok := c.Model.(interface{ LegRate(mobility.Area) float64 }); ok {
		faults = append(faults, meanIs("LegRate: legs a second", users, m.LegRate(c.Area), c.Slack, func(h history) float64 {
			return float64(len(h)-1) / c.Seconds
		}))
	}
	if m, ok := c.Model.(interface{ MeanSpeed(mobility.Area) float64 }); ok {
		faults = append(faults, meanIs("MeanSpeed: metres a second", users, m.MeanSpeed(c.Area), c.Slack, func(h history) float64 {
			metres := 0.0
			for _, leg := range h {
				metres += leg.Velocity.Norm() * (min(leg.End, c.Seconds) - leg.Start)
			}
			return metres / c.Seconds
		}))
	}
	return errors.Join(faults...)
}

// checkDensity is Pearson's test of the positions at the end, on a 5 × 5 grid.
func (c Case) checkDensity(users []history) error {
	m, ok := c.Model.(interface {
		Density(mobility.Area) func(r2.Point) float64
	})
	if !ok || m.Density(c.Area) == nil {
		return nil
	}
	const bins, steps = 5, 100
	var seen, expected [bins * bins]float64
	bin := func(p r2.Point) int { return min(int(p.X*bins), bins-1)*bins + min(int(p.Y*bins), bins-1) }
	density, size, total := m.Density(c.Area), c.Bounds.Size(), 0.0
	for i := range steps * steps {
		p := r2.Point{X: (float64(i/steps) + 0.5) / steps, Y: (float64(i%steps) + 0.5) / steps}
		share := density(c.Bounds.Lo().Add(r2.Point{X: p.X * size.X, Y: p.Y * size.Y})) * size.X * size.Y / (steps * steps)
		expected[bin(p)] += share * float64(len(users))
		total += share
	}
	if !(math.Abs(total-1) < 1e-3) {
		return fmt.Errorf("wrong Density: its integral is %g, want 1", total)
	}
	for _, h := range users {
		seen[bin(c.scaled(h.legAt(c.Seconds), c.Seconds))]++
	}
	chi := stat.ChiSquare(seen[:], expected[:])
	if p := (distuv.ChiSquared{K: bins*bins - 1}).Survival(chi); !(p > 1e-5) {
		return fmt.Errorf("wrong Density: users are spread otherwise (χ² = %.1f, p = %.2g)", chi, p)
	}
	return nil
}
