package mobility

import (
	"math"
	"math/rand/v2"

	"github.com/golang/geo/r2"
)

// flights is the route of trips in uniform directions with independent lengths,
// bouncing off walls. Place and direction stay uniform and independent of the
// rest of the state, so only the length left needs care at the start.
type flights struct {
	area   Area
	length powerLaw
	trips  trips
}

func newFlights(area Area, length powerLaw, speed, pause Range) *flights {
	return &flights{area, length, trips{speed, pause, length.mean()}}
}

func (f *flights) path(src rand.Source) Path { return f.trips.start(newWalk(f.area, true), f, src) }

func (f *flights) legRate() float64 {
	return f.trips.legRate() + bounceRate(f.area, f.trips.meanSpeed())
}

func (f *flights) rest(src rand.Source) r2.Point { return f.area.RandomPoint(src) }

func (f *flights) underway(src rand.Source) (at, way r2.Point) {
	left := uniform(src) * f.length.weighted().draw(src)
	return f.area.RandomPoint(src), polar(left, 2*math.Pi*uniform(src))
}

func (f *flights) depart(here r2.Point, src rand.Source) (at, way r2.Point) {
	return here, polar(f.length.draw(src), 2*math.Pi*uniform(src))
}
