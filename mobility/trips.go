package mobility

import (
	"math/rand/v2"

	"github.com/golang/geo/r2"
)

// A route chooses where one user's trips go. Each method returns where the
// user is, and the straight way from there to the end of the trip.
type route interface {
	// rest draws the end of a trip, in the long run.
	rest(src rand.Source) (at r2.Point)
	// underway draws a trip in proportion to its length, and a uniform point on it.
	underway(src rand.Source) (at, way r2.Point)
	// depart draws the trip that follows one which ended at about here.
	depart(here r2.Point, src rand.Source) (at, way r2.Point)
}

// trips is the rhythm of a user that alternates a straight trip and a pause,
// with the speed and the pause drawn anew each time.
type trips struct {
	speed, pause Range
	meanLength   float64
}

// cycleTime is the mean time from one departure to the next.
func (t trips) cycleTime() float64 { return t.meanLength*t.speed.meanPace() + t.pause.Mean() }

func (t trips) pausedShare() float64 { return t.pause.Mean() / t.cycleTime() }

func (t trips) meanSpeed() float64 { return t.meanLength / t.cycleTime() }

// legRate leaves out the legs that bounces add.
func (t trips) legRate() float64 {
	if t.pause.High > 0 {
		return 2 / t.cycleTime()
	}
	return 1 / t.cycleTime()
}

// start begins a path in the steady state. A given instant falls in a trip or
// a pause in proportion to how long that lasts, and anywhere within it.
func (t trips) start(w walk, r route, src rand.Source) Path {
	p := &tripPath{walk: w, trips: t, route: r, src: src}
	if uniform(src) < t.pausedShare() {
		p.at = r.rest(src)
		p.move(r2.Point{}, t.pause.drawResidual(src))
		return p
	}
	at, way := r.underway(src)
	p.travel(at, way, t.speed.drawSteadySpeed(src))
	return p
}

type tripPath struct {
	walk
	trips
	route      route
	src        rand.Source
	travelling bool
}

func (p *tripPath) Next() (Leg, bool) {
	if p.arrived() && p.travelling {
		p.travelling = false
		p.move(r2.Point{}, p.pause.Draw(p.src))
	}
	if p.arrived() {
		at, way := p.route.depart(p.at, p.src)
		p.travel(at, way, p.speed.Draw(p.src))
	}
	return p.leg(), true
}

func (p *tripPath) travel(at, way r2.Point, speed float64) {
	p.at, p.travelling = at, true
	if metres := length(way); metres > 0 {
		p.move(way.Mul(speed/metres), metres/speed)
	} else {
		p.move(r2.Point{}, 0)
	}
}
