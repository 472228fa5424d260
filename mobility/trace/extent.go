package trace

import (
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/tally"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

// extent words the rectangle round all positions, and their units.
func (p Place) extent() string {
	if len(p.sample) == 0 {
		return "no positions"
	}
	low, high := p.all.Lo(), p.all.Hi()
	if !p.Degrees {
		return fmt.Sprintf("metres, x from %.7g to %.7g, y from %.7g to %.7g", low.X, high.X, low.Y, high.Y)
	}
	middle := (low.Y + high.Y) / 2
	return fmt.Sprintf("degrees, latitude from %.5f to %.5f, longitude from %.5f to %.5f (%s by %s)", low.Y, high.Y, low.X, high.X,
		length((high.X-low.X)*math.Cos(middle*math.Pi/180)*math.Pi/180*track.EarthRadius), length((high.Y-low.Y)*math.Pi/180*track.EarthRadius))
}

// sanityWarnings warns of positions far from all the rest, and of positions in
// metres that look like degrees.
func (p Place) sanityWarnings(count int, at func(i int) r2.Point) []string {
	if count == 0 {
		return nil
	}
	middle, reach := p.core()
	var strays, stretched int
	corners := p.all.Vertices()
	anyFar := slices.ContainsFunc(corners[:], func(corner r2.Point) bool {
		return track.Apart(corner, middle, p.Degrees, min(reach, projectionRadius))
	})
	for i := 0; i < count && (anyFar || p.Degrees && p.all.X.Length() > 180); i++ {
		switch point := at(i); {
		case !track.Apart(point, middle, p.Degrees, min(reach, projectionRadius)):
		case p.Degrees && track.FurtherThan(point, middle, projectionRadius):
			stretched++
		case track.Apart(point, middle, p.Degrees, reach):
			strays++
		}
	}
	var counts tally.Tally
	counts.Add(fmt.Sprintf("positions over %.0f km from the rest, where the projection stretches lengths", projectionRadius/1000), stretched)
	counts.Add(fmt.Sprintf("positions over %.0f km from the rest, which may be faults", reach/1000), strays)
	warnings := counts.Warnings(p.Name)
	if size := r2.RectFromPoints(p.sample...).Size(); p.looksLikeDegrees() {
		warnings = append(warnings, fmt.Sprintf(`%s: x and y are read as metres, but span only %.2g by %.2g%s; units = "metres" confirms them`, p.Name, size.X, size.Y, p.degreesHint()))
	}
	return warnings
}

// looksLikeDegrees is true for positions in metres that could be degrees, have
// fractions, and keep away from the origin, where a made-up area would start.
func (p Place) looksLikeDegrees() bool {
	bounds := r2.RectFromPoints(p.sample...)
	size, distance := bounds.Size().Norm(), bounds.Center().Norm()
	fractions := slices.ContainsFunc(p.sample, func(point r2.Point) bool { return point.X != math.Trunc(point.X) || point.Y != math.Trunc(point.Y) })
	corner := r2.Point{X: max(-bounds.X.Lo, bounds.X.Hi), Y: max(-bounds.Y.Lo, bounds.Y.Hi)}
	return !p.Degrees && p.guessed && fractions && size > 0 && distance > max(5, size) &&
		max(corner.X, corner.Y) <= 180 && min(corner.X, corner.Y) <= 90
}

// core is the middle of the positions, and how many metres from it a stray
// begins: further than both citySize and ten times most of the others.
func (p Place) core() (middle r2.Point, reach float64) {
	middle = middleOf(p.sample)
	distance := func(point r2.Point) float64 { return point.Sub(middle).Norm() }
	if p.Degrees {
		middle = r2.Point{X: p.Centre.Lng.Degrees(), Y: p.Centre.Lat.Degrees()}
		distance = func(point r2.Point) float64 { return track.Metres(point, middle) }
	}
	return middle, max(citySize, 10*quantile(p.sample, 0.75, distance))
}

// boundsOf is the rectangle round the points in metres that count, less the strays.
func boundsOf(count int, at func(i int) r2.Point, counts func(i int) bool) r2.Rect {
	if count == 0 {
		return r2.EmptyRect()
	}
	middle, reach := Place{sample: sampleOf(count, at)}.core()
	bounds := r2.EmptyRect()
	for i := range count {
		if p := at(i); !bounds.ContainsPoint(p) && !track.Apart(p, middle, false, reach) && counts(i) {
			bounds = bounds.AddPoint(p)
		}
	}
	if bounds.IsEmpty() {
		return r2.RectFromPoints(middle)
	}
	return bounds
}
