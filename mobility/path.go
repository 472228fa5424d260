package mobility

import (
	"math/rand/v2"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/stream"
)

// A Leg is straight movement at constant velocity during [Start, End). A pause
// has velocity zero, and only a pause may have an infinite End.
type Leg struct {
	Start, End float64
	From       r2.Point
	Velocity   r2.Point
}

// At is the position at time t.
func (l Leg) At(t float64) r2.Point { return l.at(t) }

// at is At without the copy.
func (l *Leg) at(t float64) r2.Point {
	dt := t - l.Start
	return r2.Point{X: l.From.X + l.Velocity.X*dt, Y: l.From.Y + l.Velocity.Y*dt}
}

// A Path is one user's movement, as a lazy stream of legs in order of time.
// The user is absent before the first leg, between two that do not touch in
// time, and after the last. A leg may start away from where the one before
// ended: that is a jump.
type Path interface {
	// Next returns the next leg, or false if there is none.
	Next() (Leg, bool)
}

// A Model is a way to move. Path is called from many goroutines, and often
// again for the same user: it must draw from src alone.
type Model interface {
	// Path starts the movement of a group's user, counted from 0, at time 0.
	Path(area Area, user int, src rand.Source) Path
}

// A Group is the users First to First+Count-1 of one model. A user's path
// depends on Seed and its number only.
type Group struct {
	Model        Model
	First, Count int
	Seed         uint64
}

// Path starts the movement of one of the group's users.
func (g Group) Path(area Area, user int) Path {
	return g.Model.Path(area, user, stream.Seed(g.Seed).At(user).Source())
}
