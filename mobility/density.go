package mobility

import (
	"math"

	"github.com/golang/geo/r2"
)

// Density is uniform, per m², if the users stand at random, and nil if any has
// a position given.
func (s Static) Density(area Area) func(r2.Point) float64 {
	if len(s.Positions) > 0 {
		return nil
	}
	return uniformDensity(area)
}

// Density is the stationary density per m², which is uniform.
func (RandomDirection) Density(area Area) func(r2.Point) float64 { return uniformDensity(area) }

// Density is the stationary density per m², which is uniform.
func (GaussMarkov) Density(area Area) func(r2.Point) float64 { return uniformDensity(area) }

// Density is the stationary density per m², which is uniform.
func (Levy) Density(area Area) func(r2.Point) float64 { return uniformDensity(area) }

// Density is the exact stationary density per m². It is uniform on a torus, and
// for users at rest. For moving users in a box it is
//
//	∫ a·b·(a + b) dθ / (mean leg · area²)
//
// over directions θ in [0, π), with a and b the distances to the border both ways.
func (m RandomWaypoint) Density(area Area) func(r2.Point) float64 {
	if area.Torus {
		return uniformDensity(area)
	}
	size, paused := area.Width*area.Height, m.pausedShare(area)
	scale := (1 - paused) / (area.meanDistance() * size * size)
	return func(p r2.Point) float64 {
		left, right, below, above := p.X, area.Width-p.X, p.Y, area.Height-p.Y
		switch margin := min(left, right, below, above); {
		case margin < 0:
			return 0
		case margin*margin < 1e-24*size: // moving users never touch the border
			return paused / size
		}
		return paused/size + scale*(chordIntegral(right, above, left, below)+chordIntegral(left, above, right, below))
	}
}

// chordIntegral is ∫ a·b·(a + b) dθ over a quarter turn, for chords that end in
// the corner (x1, y1) away on one side and (x2, y2) away on the other:
// a = min(x1/cos θ, y1/sin θ), and b likewise.
func chordIntegral(x1, y1, x2, y2 float64) float64 {
	if y1*x2 > y2*x1 {
		x1, y1, x2, y2 = x2, y2, x1, y1
	}
	a, b := newAngle(x1, y1), newAngle(x2, y2)
	sideToSide := x1 * x2 * (x1 + x2) * (a.sec*a.tan + a.asinhTan) / 2
	topToSide := y1*y1*x2*(b.asinhTan-b.csc-a.asinhTan+a.csc) + y1*x2*x2*(b.sec-b.asinhCot-a.sec+a.asinhCot)
	topToBottom := y1 * y2 * (y1 + y2) * (b.csc/b.tan + b.asinhCot) / 2
	return sideToSide + topToSide + topToBottom
}

// An angle holds the terms of the antiderivatives in chordIntegral.
type angle struct{ tan, sec, csc, asinhTan, asinhCot float64 }

func newAngle(x, y float64) angle {
	d := math.Sqrt(x*x + y*y)
	return angle{y / x, d / x, d / y, math.Log((y + d) / x), math.Log((x + d) / y)}
}

func uniformDensity(area Area) func(r2.Point) float64 {
	box, density := r2.RectFromPoints(r2.Point{}, r2.Point{X: area.Width, Y: area.Height}), 1/(area.Width*area.Height)
	return func(p r2.Point) float64 {
		if area.Torus || box.ContainsPoint(p) {
			return density
		}
		return 0
	}
}
