package mobility

import (
	"math"

	"github.com/golang/geo/r2"
)

// A walk turns a model's straight moves into legs. If it bounces, a move that
// meets a wall goes on in its mirror image, as a billiard ball does, which
// keeps a uniform spread of users uniform.
type walk struct {
	area         Area
	bounces      bool
	now, until   float64 // until is the end of the present move
	at, velocity r2.Point
	mirror       r2.Point // each is -1 after an odd number of bounces on that axis, else 1
}

func newWalk(area Area, bounces bool) walk {
	return walk{area: area, bounces: bounces && !area.Torus, mirror: r2.Point{X: 1, Y: 1}}
}

// arrived reports whether the present move is over.
func (w *walk) arrived() bool { return w.now >= w.until }

// move begins a move, whose velocity is given as if there had been no bounce.
func (w *walk) move(velocity r2.Point, seconds float64) {
	w.velocity = r2.Point{X: velocity.X * w.mirror.X, Y: velocity.Y * w.mirror.Y}
	w.until = w.now + seconds
}

// leg plays the present move up to its end or the next wall. Time always
// advances, if only by rounding.
func (w *walk) leg() Leg {
	wallX, wallY := math.Inf(1), math.Inf(1)
	if w.bounces {
		wallX = w.now + timeToWall(w.at.X, w.velocity.X, w.area.Width)
		wallY = w.now + timeToWall(w.at.Y, w.velocity.Y, w.area.Height)
	}
	leg := Leg{Start: w.now, End: min(w.until, wallX, wallY), From: w.area.Wrap(w.at), Velocity: w.velocity}
	if leg.End <= leg.Start {
		leg.End = math.Nextafter(leg.Start, math.Inf(1))
	}
	w.now, w.at = leg.End, leg.At(leg.End)
	if w.bounces {
		w.at = r2.Point{X: min(max(w.at.X, 0), w.area.Width), Y: min(max(w.at.Y, 0), w.area.Height)}
		if wallX <= w.now {
			w.velocity.X, w.mirror.X = -w.velocity.X, -w.mirror.X
		}
		if wallY <= w.now {
			w.velocity.Y, w.mirror.Y = -w.velocity.Y, -w.mirror.Y
		}
	}
	return leg
}

func timeToWall(x, velocity, side float64) float64 {
	switch {
	case velocity > 0:
		return (side - x) / velocity
	case velocity < 0:
		return x / -velocity
	}
	return math.Inf(1)
}

// bounceRate is the walls met in a second by a user that is uniform in place
// and direction: the mean of |cos| is 2/π.
func bounceRate(area Area, meanSpeed float64) float64 {
	if area.Torus {
		return 0
	}
	return meanSpeed * 2 / math.Pi * (1/area.Width + 1/area.Height)
}

// polar is the vector of a length and an angle in radians.
func polar(length, angle float64) r2.Point {
	sin, cos := math.Sincos(angle)
	return r2.Point{X: length * cos, Y: length * sin}
}
