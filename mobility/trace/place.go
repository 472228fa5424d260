package trace

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
	"github.com/golang/geo/s2"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

// A Place says where a trace, a table of sites or a map lies.
type Place struct {
	Name    string // of the file, for messages
	Degrees bool   // latitude and longitude; else metres
	// Centre is the median of positions in degrees, which strays do not move.
	Centre s2.LatLng

	format  string     // of a trace; else empty
	swap    string     // the key that would swap latitude and longitude, if there is one
	guessed bool       // it is a file's, and the key units is not set
	all     r2.Rect    // round all positions, in the file's units
	sample  []r2.Point // evenly spaced among the positions, in the file's units
}

const (
	sampleSize = 1000
	// citySize is the size of a large city, in metres.
	citySize = 50e3
	// projectionRadius is where the projection's stretch passes 0.1%, in metres.
	projectionRadius = 500e3
)

// PlaceOf is the Place of positions in metres that come from no file.
func PlaceOf(name string, positions []r2.Point) Place {
	return newPlace(name, false, len(positions), func(i int) r2.Point { return positions[i] })
}

func newPlace(name string, degrees bool, count int, at func(i int) r2.Point) Place {
	p := Place{Name: name, Degrees: degrees, sample: sampleOf(count, at), all: r2.EmptyRect()}
	for i := range count {
		if point := at(i); !p.all.ContainsPoint(point) {
			p.all = p.all.AddPoint(point)
		}
	}
	if degrees && count > 0 {
		p.Centre = s2.LatLngFromPoint(s2.Point{Vector: medianOnSphere(p.vectors())})
	}
	return p
}

func sampleOf(count int, at func(i int) r2.Point) []r2.Point {
	sample := make([]r2.Point, min(count, sampleSize))
	for i := range sample {
		sample[i] = at(int(int64(i) * int64(count) / int64(len(sample))))
	}
	return sample
}

// vectors places the sample in space, in metres, so that one measure of distance
// serves both units.
func (p Place) vectors() []r3.Vector {
	vectors := make([]r3.Vector, len(p.sample))
	for i, point := range p.sample {
		vectors[i] = r3.Vector{X: point.X, Y: point.Y}
		if p.Degrees {
			vectors[i] = onSphere(point).Mul(track.EarthRadius)
		}
	}
	return vectors
}

// medianOnSphere takes the median along each axis. Between two distant clusters
// that may lie where nothing is; the nearest of the points then stands for it.
func medianOnSphere(points []r3.Vector) r3.Vector {
	middle := r3.Vector{
		X: quantile(points, 0.5, func(v r3.Vector) float64 { return v.X }),
		Y: quantile(points, 0.5, func(v r3.Vector) float64 { return v.Y }),
		Z: quantile(points, 0.5, func(v r3.Vector) float64 { return v.Z }),
	}
	if point, distance := nearest(points, middle); distance > citySize {
		return point
	}
	return middle
}

func quantile[T any](items []T, q float64, value func(T) float64) float64 {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	slices.Sort(values)
	rank := q * float64(len(values)-1)
	return (values[int(rank)] + values[int(math.Ceil(rank))]) / 2
}

func nearest(points []r3.Vector, to r3.Vector) (best r3.Vector, distance float64) {
	least := math.Inf(1)
	for _, point := range points {
		if d := point.Sub(to).Norm2(); d < least {
			best, least = point, d
		}
	}
	return best, math.Sqrt(least)
}

// distance is the least between the two samples, in metres.
func (p Place) distance(other Place) float64 {
	least, theirs := math.Inf(1), other.vectors()
	for _, point := range p.vectors() {
		_, d := nearest(theirs, point)
		least = min(least, d)
	}
	if p.Degrees { // from the chord to the arc
		return 2 * track.EarthRadius * math.Asin(min(1, least/(2*track.EarthRadius)))
	}
	return least
}

func (p Place) swapped() Place {
	return newPlace(p.Name, p.Degrees, len(p.sample), func(i int) r2.Point {
		return r2.Point{X: p.sample[i].Y, Y: p.sample[i].X}
	})
}

// Match returns an input error if two places cannot share a projection: one is
// in degrees and the other in metres, or they lie far apart but meet once one's
// latitude and longitude are swapped.
func (p Place) Match(other Place) error {
	if p.Degrees != other.Degrees {
		if other.Degrees {
			p, other = other, p
		}
		return input.Errorf("%s is in degrees (latitude and longitude) but %s is in metres (x and y): give both in the same units%s", p.Name, other.Name, other.unitsHint())
	}
	if !p.Degrees || len(p.sample) == 0 || len(other.sample) == 0 {
		return nil
	}
	if apart := p.distance(other); apart > citySize && p.swapped().distance(other) < min(citySize, apart/10) {
		return input.Errorf("latitude and longitude seem swapped in %s or in %s: they lie %.0f km apart (%s and %s), but meet if swapped; %s", p.Name, other.Name, apart/1000, p.where(), other.where(), p.swapHint(other))
	}
	return nil
}

func (p Place) swapHint(other Place) string {
	var hints []string
	for _, place := range []Place{p, other} {
		if place.swap != "" {
			hints = append(hints, fmt.Sprintf("for %s, set %s", place.Name, place.swap))
		}
	}
	return cmp.Or(strings.Join(hints, "; or "), "correct the file")
}

// unitsHint says how a place in metres might come to match one in degrees.
func (p Place) unitsHint() string {
	onEarth := !slices.ContainsFunc(p.sample, func(point r2.Point) bool { return track.CheckPoint(point, true) != nil })
	switch {
	case onEarth && p.degreesHint() != "":
		return p.degreesHint()
	case p.format == "sumo":
		return "; SUMO writes degrees with --fcd-output.geo"
	case p.format == "csv", p.format == "ns2":
		return "; if softhit exported the trace, its cells in metres are in detail/0-0/cells.csv of the result folder"
	}
	return ""
}

// degreesHint says how to have x and y read as degrees, if the format allows it.
func (p Place) degreesHint() string {
	if !p.guessed || p.format == "ns2" || p.format == "bonnmotion" {
		return ""
	}
	return `; if x and y are longitude and latitude, set units = "degrees" beside ` + p.Name
}

// Apart words the warning that the users of p never meet the cells of sites.
// The two must Match.
func (p Place) Apart(sites Place) string {
	message := fmt.Sprintf("the users of %s never come within range of a cell", p.Name)
	if len(p.sample) == 0 || len(sites.sample) == 0 {
		return message
	}
	return fmt.Sprintf("%s: they are round %s, and the cells of %s round %s, about %s away at the nearest; "+
		"check the units, the order of the coordinates, the window of time and cells.range",
		message, p.where(), sites.Name, sites.where(), length(p.distance(sites)))
}

func length(metres float64) string {
	if metres < 10e3 {
		return fmt.Sprintf("%.0f m", metres)
	}
	return fmt.Sprintf("%.0f km", metres/1000)
}

func (p Place) where() string {
	if p.Degrees {
		return fmt.Sprintf("latitude %.4f, longitude %.4f", p.Centre.Lat.Degrees(), p.Centre.Lng.Degrees())
	}
	middle := middleOf(p.sample)
	return fmt.Sprintf("x = %.0f, y = %.0f", middle.X, middle.Y)
}

func middleOf(points []r2.Point) r2.Point {
	return r2.Point{
		X: quantile(points, 0.5, func(p r2.Point) float64 { return p.X }),
		Y: quantile(points, 0.5, func(p r2.Point) float64 { return p.Y }),
	}
}
