package analytic

import (
	"math"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
)

// A Spread is an assumption on where users are in the long run.
type Spread struct {
	Area mobility.Area
	// Origin is the lower left corner of Area, which need not be (0, 0) for real sites.
	Origin r2.Point
	// Density is per m² at a point measured from Origin; nil means uniform.
	Density func(r2.Point) float64
}

// Stationary is the spread of a model's users. If the model states no density
// it is uniform, and known is false.
func Stationary(area mobility.Area, model mobility.Model) (s Spread, known bool) {
	s.Area = area
	if m, ok := model.(interface {
		Density(mobility.Area) func(r2.Point) float64
	}); ok {
		s.Density = m.Density(area)
	}
	if m, ok := model.(interface{ Origin() r2.Point }); ok {
		s.Origin = m.Origin()
	}
	return s, s.Density != nil
}

// Within spreads users uniformly over a rectangle.
func Within(bounds r2.Rect) Spread {
	size := bounds.Size()
	return Spread{Area: mobility.Area{Width: size.X, Height: size.Y}, Origin: bounds.Lo()}
}

// UniformQ is πr²/area, at most 1: the q of a model with no edges.
func (s Spread) UniformQ(c mobility.Cell) float64 { return min(1, math.Pi*c.Range*c.Range/s.size()) }

// ClippedQ is the exact share of the area that the cell covers, which is q for
// uniform users.
func (s Spread) ClippedQ(c mobility.Cell) float64 {
	box := s.areaAround(c)
	if !(box.ClampPoint(r2.Point{}).Norm() < c.Range) {
		return 0
	}
	part := func(x, y float64) float64 { return discCorner(x, y, c.Range) }
	covered := part(box.X.Hi, box.Y.Hi) - part(box.X.Lo, box.Y.Hi) - part(box.X.Hi, box.Y.Lo) + part(box.X.Lo, box.Y.Lo)
	return min(max(covered/s.size(), 0), 1)
}

// Q is the integral of the density over the cell's disc. It is exact if Density
// is nil, and for random waypoint good to about 1e-5.
func (s Spread) Q(c mobility.Cell) float64 {
	if s.Density == nil {
		return s.ClippedQ(c)
	}
	centre := c.Position.Sub(s.Origin)
	return min(1, overDisc(c.Range, s.areaAround(c), func(p r2.Point) float64 { return s.Density(s.Area.Wrap(centre.Add(p))) }))
}

func (s Spread) size() float64 { return s.Area.Width * s.Area.Height }

// areaAround is the area with the cell at (0, 0). A torus is cut open opposite the
// cell, so that a disc that reaches round to itself counts once.
func (s Spread) areaAround(c mobility.Cell) r2.Rect {
	size := r2.Point{X: s.Area.Width, Y: s.Area.Height}
	if s.Area.Torus {
		return r2.RectFromCenterSize(r2.Point{}, size)
	}
	corner := s.Origin.Sub(c.Position)
	return r2.RectFromPoints(corner, corner.Add(size))
}
