package trace

import (
	"math"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
	"github.com/golang/geo/s2"

	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

// A Projection maps degrees to metres, x to the east and y to the north, with
// Centre at Origin. It is the azimuthal equidistant projection of a sphere: at
// a distance d from the centre it stretches lengths by at most (d/R)²/6, which
// is 0.004% at 100 km. It has no seam at the date line or the poles. Data in
// metres is never projected or moved.
type Projection struct {
	Centre s2.LatLng
	Origin r2.Point
}

// plane is a Projection with its axes worked out.
type plane struct {
	east, north, up r3.Vector
	origin          r2.Point
}

func (p Projection) plane() plane {
	sin, cos := math.Sincos(p.Centre.Lng.Radians())
	up, east := s2.PointFromLatLng(p.Centre).Vector, r3.Vector{X: -sin, Y: cos}
	return plane{east: east, north: up.Cross(east), up: up, origin: p.Origin}
}

// project maps longitude and latitude in degrees.
func (p plane) project(degrees r2.Point) r2.Point {
	v := onSphere(degrees)
	x, y := v.Dot(p.east), v.Dot(p.north)
	sin := math.Sqrt(x*x + y*y)
	metres := track.EarthRadius * math.Atan2(sin, v.Dot(p.up))
	if sin == 0 { // the centre or its antipode, where any bearing will do
		return p.origin.Add(r2.Point{X: metres})
	}
	return p.origin.Add(r2.Point{X: x, Y: y}.Mul(metres / sin))
}

// projectAll maps count points in degrees.
func (p Projection) projectAll(count int, at func(i int) r2.Point) []r2.Point {
	plane := p.plane()
	points := make([]r2.Point, count)
	for i := range points {
		points[i] = plane.project(at(i))
	}
	return points
}

// onSphere is s2.PointFromLatLng, but takes each sine and cosine together, which is quicker.
func onSphere(degrees r2.Point) r3.Vector {
	angles := track.LatLng(degrees)
	sinLat, cosLat := math.Sincos(angles.Lat.Radians())
	sinLng, cosLng := math.Sincos(angles.Lng.Radians())
	return r3.Vector{X: cosLng * cosLat, Y: sinLng * cosLat, Z: sinLat}
}
