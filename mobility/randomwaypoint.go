package mobility

import (
	"math"
	"math/rand/v2"

	"github.com/golang/geo/r2"
)

// RandomWaypoint users go straight to a uniform point of the area, pause, and
// go on to the next; on a torus, by the shortest way. They start in the steady
// state, which a lowest speed of 0 would not have.
type RandomWaypoint struct {
	Speed Range `key:"speed" unit:"speed" above:"0" help:"metres a second, drawn anew for each leg"` // default [0.5, 1.5]
	Pause Range `key:"pause" unit:"time" help:"the rest at each waypoint, drawn anew each time"`     // default 0
}

// Path starts a user at a random instant of an endless walk.
func (m RandomWaypoint) Path(area Area, _ int, src rand.Source) Path {
	return &waypointPath{model: m, area: area, src: src}
}

// LegRate is the mean number of legs a second, pauses included.
func (m RandomWaypoint) LegRate(area Area) float64 {
	if m.Pause.High > 0 {
		return 2 / m.cycle(area)
	}
	return 1 / m.cycle(area)
}

// MeanSpeed is the time average, pauses included.
func (m RandomWaypoint) MeanSpeed(area Area) float64 { return area.meanDistance() / m.cycle(area) }

// cycle is the mean time from one waypoint to the next.
func (m RandomWaypoint) cycle(area Area) float64 {
	return area.meanDistance()*m.Speed.meanPace() + m.Pause.Mean()
}

// pausedShare is the share of time spent at waypoints.
func (m RandomWaypoint) pausedShare(area Area) float64 { return m.Pause.Mean() / m.cycle(area) }

// meanDistance is the mean length of the way between two uniform points.
func (a Area) meanDistance() float64 {
	w, h := a.Width, a.Height
	d := math.Hypot(w, h)
	logs := (w*w/h*math.Asinh(h/w) + h*h/w*math.Asinh(w/h)) / 6
	if a.Torus {
		return (d/3 + logs) / 2
	}
	return (3*d-w*w/(w+d)-h*h/(h+d))/15 + logs
}

type waypointPath struct {
	model RandomWaypoint
	area  Area
	src   rand.Source

	now              float64
	at               r2.Point
	started, arrived bool
}

func (p *waypointPath) Next() (leg Leg, ok bool) {
	p.writeNext(&leg)
	return leg, true
}

func (p *waypointPath) writeNext(leg *Leg) {
	switch {
	case !p.started:
		p.started = true
		p.steadyStart(leg)
	case p.arrived && p.model.Pause.High > 0:
		p.rest(leg, p.model.Pause.Draw(p.src))
	default:
		p.travel(leg, p.area.RandomPoint(p.src), p.model.Speed.Draw(p.src))
	}
}

// steadyStart finds the user resting, or at a uniform point of a leg picked in
// proportion to its length.
func (p *waypointPath) steadyStart(leg *Leg) {
	if p.model.Pause.High > 0 && uniform(p.src) < p.model.pausedShare(p.area) {
		p.at = p.area.RandomPoint(p.src)
		p.rest(leg, p.model.Pause.drawResidual(p.src))
		return
	}
	longest := length(r2.Point{X: p.area.Width, Y: p.area.Height})
	for {
		from, to := p.area.RandomPoint(p.src), p.area.RandomPoint(p.src)
		if way := p.area.Displacement(from, to); uniform(p.src)*longest <= length(way) {
			p.at = p.area.Wrap(from.Add(way.Mul(uniform(p.src))))
			p.travel(leg, to, p.model.Speed.drawSteadySpeed(p.src))
			return
		}
	}
}

func (p *waypointPath) travel(leg *Leg, to r2.Point, speed float64) {
	way := p.area.Displacement(p.at, to)
	leg.Start, leg.End, leg.From, leg.Velocity = p.now, p.now, p.at, r2.Point{}
	if duration := length(way) / speed; duration > 0 {
		leg.End, leg.Velocity = p.now+duration, way.Mul(1/duration)
	}
	p.now, p.at, p.arrived = leg.End, to, true
}

func (p *waypointPath) rest(leg *Leg, duration float64) {
	*leg = Leg{Start: p.now, End: p.now + duration, From: p.at}
	p.now, p.arrived = leg.End, false
}

// length is r2.Point.Norm without the cost of Hypot.
func length(v r2.Point) float64 { return math.Sqrt(v.Dot(v)) }
