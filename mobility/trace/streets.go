package trace

import (
	"math"
	"math/rand/v2"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace/internal/street"
)

// A Map is the largest connected part of a street map, in degrees.
type Map struct {
	Place
	Summary  string   // what was read, on one line
	Warnings []string // what was dropped

	router *street.Router
}

// Read loads the map. It depends on File and Highways alone.
func (s Streets) Read() (*Map, error) {
	if err := needFile(s.File, "an OpenStreetMap file"); err != nil {
		return nil, err
	}
	router, format, warnings, err := street.Read(s.File, strings.Fields(strings.ReplaceAll(s.Highways, ",", " ")))
	if err != nil {
		return nil, err
	}
	points := router.Points()
	place := newPlace(s.File, true, len(points), func(i int) r2.Point { return points[i] })
	summary := text.Summary(s.File, "streets, format "+format, text.Count(len(points), "node")+" kept", place.extent())
	return &Map{Place: place, Summary: summary, Warnings: warnings, router: router}, nil
}

// A StreetModel is the [mobility.Model] of [Streets]. A user picks another node
// uniformly, takes a shortest way there at one speed, pauses, and picks again.
// It is in its steady state from time 0.
type StreetModel struct {
	// Bounds holds the map's nodes, but for strays.
	Bounds r2.Rect

	router       *street.Router
	points       []r2.Point
	speed, pause mobility.Range
}

// Model projects the map. The speed must be above 0.
func (m *Map) Model(p Projection, speed, pause mobility.Range) *StreetModel {
	degrees := m.router.Points()
	points := p.projectAll(len(degrees), func(i int) r2.Point { return degrees[i] })
	bounds := boundsOf(len(points), func(i int) r2.Point { return points[i] }, func(int) bool { return true })
	return &StreetModel{Bounds: bounds, router: m.router, points: points, speed: speed, pause: pause}
}

// meanInverseSpeed is the mean of 1/speed.
func (m *StreetModel) meanInverseSpeed() float64 {
	spread := m.speed.High - m.speed.Low
	if spread == 0 {
		return 1 / m.speed.Low
	}
	return math.Log1p(spread/m.speed.Low) / spread
}

// cycle is the mean time of a trip and its pause.
func (m *StreetModel) cycle() float64 {
	metres, _ := m.router.MeanTrip()
	return metres*m.meanInverseSpeed() + m.pause.Mean()
}

// LegRate is the mean number of legs a second.
func (m *StreetModel) LegRate(mobility.Area) float64 {
	_, legs := m.router.MeanTrip()
	if m.pause.High > 0 {
		legs++
	}
	return legs / m.cycle()
}

// MeanSpeed is the average over time, pauses included. On a map of more than 500
// nodes it is estimated from a sample of trips.
func (m *StreetModel) MeanSpeed(mobility.Area) float64 {
	metres, _ := m.router.MeanTrip()
	return metres / m.cycle()
}

// Path starts a user in the steady state. It is not clipped to the area.
//
// A user is paused or travelling in proportion to the mean time of each. Trips
// are proposed by a bound on their length, and one that turns out too short
// starts the whole choice again. That weighs travelling by the true mean length
// without knowing it.
func (m *StreetModel) Path(_ mobility.Area, _ int, src rand.Source) mobility.Path {
	p := &streetPath{model: m, src: src}
	pausing, travelling := m.pause.Mean(), m.router.MeanBound()*m.meanInverseSpeed()
	for {
		if p.uniform()*(pausing+travelling) < pausing {
			p.startPaused()
			return p
		}
		if p.startTravelling() {
			return p
		}
	}
}

type streetPath struct {
	model *StreetModel
	src   rand.Source
	route []int32
	next  int // the node of the route that lies ahead
	at    r2.Point
	now   float64
	speed float64
	pause float64 // at the route's end
}

func (p *streetPath) uniform() float64 { return stream.Unit(p.src.Uint64()) }

// startPaused takes a uniform share of a length-biased pause.
func (p *streetPath) startPaused() {
	node := p.model.router.RandomNode(p.src)
	low, high := p.model.pause.Low, p.model.pause.High
	p.route, p.next, p.at = append(p.route[:0], node), 1, p.model.points[node]
	p.pause = math.Sqrt(low*low+p.uniform()*(high*high-low*low)) * p.uniform()
}

// startTravelling takes a uniform point of a length-biased trip, and a speed
// whose density is in proportion to 1/v. It fails if the proposal is refused.
func (p *streetPath) startTravelling() bool {
	m := p.model
	from, to, metres := m.router.Propose(p.src)
	p.route = m.router.Route(from, to, p.route)
	for p.next = 1; p.next < len(p.route); p.next++ {
		a, b := p.route[p.next-1], p.route[p.next]
		length := m.router.Length(a, b)
		if metres < length {
			p.at = m.points[a].Add(m.points[b].Sub(m.points[a]).Mul(metres / length))
			p.speed = m.speed.Low * math.Pow(m.speed.High/m.speed.Low, p.uniform())
			p.pause = m.pause.Draw(p.src)
			return true
		}
		metres -= length
	}
	return false
}

func (p *streetPath) Next() (mobility.Leg, bool) {
	m := p.model
	for {
		switch {
		case p.next < len(p.route):
			from := p.at
			p.at = m.points[p.route[p.next]]
			p.next++
			if step := p.at.Sub(from); step != (r2.Point{}) {
				seconds := step.Norm() / p.speed
				return p.leg(from, step.Mul(1/seconds), seconds), true
			}
		case p.pause > 0:
			seconds := p.pause
			p.pause = 0
			return p.leg(p.at, r2.Point{}, seconds), true
		default:
			from := p.route[len(p.route)-1]
			p.route, p.next = m.router.Route(from, m.router.OtherNode(from, p.src), p.route), 1
			p.speed, p.pause = m.speed.Draw(p.src), m.pause.Draw(p.src)
		}
	}
}

// leg advances the clock, even by a time too short to add to it.
func (p *streetPath) leg(from, velocity r2.Point, seconds float64) mobility.Leg {
	start := p.now
	p.now = max(start+seconds, math.Nextafter(start, math.Inf(1)))
	return mobility.Leg{Start: start, End: p.now, From: from, Velocity: velocity}
}
