package mobility_test

import (
	"math"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
)

// plainChords is ∫ a·b·(a + b) dθ by the midpoint rule.
func plainChords(area mobility.Area, p r2.Point) float64 {
	toBorder := func(d r2.Point) float64 {
		return min(max((area.Width-p.X)/d.X, -p.X/d.X), max((area.Height-p.Y)/d.Y, -p.Y/d.Y))
	}
	const steps = 200_000
	sum := 0.0
	for i := range steps {
		sin, cos := math.Sincos((float64(i) + 0.5) * math.Pi / steps)
		a, b := toBorder(r2.Point{X: cos, Y: sin}), toBorder(r2.Point{X: -cos, Y: -sin})
		sum += a * b * (a + b)
	}
	return sum * math.Pi / steps
}

func TestWaypointDensityIsTheChordIntegral(t *testing.T) {
	area := mobility.Area{Width: 900, Height: 200}
	density, centre := mobility.RandomWaypoint{Speed: between(1, 2)}.Density(area), r2.Point{X: 450, Y: 100}
	scale := density(centre) / plainChords(area, centre)
	for _, p := range []r2.Point{{X: 1, Y: 1}, {X: 90, Y: 20}, {X: 700, Y: 30}, {X: 30, Y: 170}, {X: 899, Y: 100}} {
		if got, want := density(p), scale*plainChords(area, p); math.Abs(got/want-1) > 1e-5 {
			t.Errorf("at %v: %v, want %v", p, got, want)
		}
	}
	for _, p := range []r2.Point{{}, {X: 900, Y: 50}, {X: -1, Y: 50}, {X: 50, Y: 201}} {
		if got := density(p); got != 0 {
			t.Errorf("at %v: %v, want 0", p, got)
		}
	}
}

func TestWaypointDensityInTheUnitSquare(t *testing.T) {
	density := mobility.RandomWaypoint{Speed: between(1, 2)}.Density(mobility.Area{Width: 1, Height: 1})
	const steps = 200
	var total, central, variance float64
	for i := range steps * steps {
		x, y := (float64(i/steps)+0.5)/steps-0.5, (float64(i%steps)+0.5)/steps-0.5
		share := density(r2.Point{X: x + 0.5, Y: y + 0.5}) / (steps * steps)
		total, variance = total+share, variance+share*x*x
		central += share * oneIf(max(math.Abs(x), math.Abs(y)) < 0.25)
	}
	for _, c := range []struct {
		name              string
		got, want, within float64
	}{
		{"integral", total, 1, 2e-4},
		{"centre", density(r2.Point{X: 0.5, Y: 0.5}), 2.201, 1e-3},
		{"central quarter", central, 0.4545, 1e-4},
		{"deviation of x", math.Sqrt(variance), 0.231, 5e-4},
	} {
		t.Logf("%s = %.6f", c.name, c.got)
		if !(math.Abs(c.got-c.want) <= c.within) {
			t.Errorf("%s = %v, want %v", c.name, c.got, c.want)
		}
	}
}

func TestPlacedUsersHaveNoDensity(t *testing.T) {
	if (mobility.Static{Positions: []r2.Point{{}}}).Density(kilometre) != nil {
		t.Error("got a density")
	}
}
