// Package modeltest owns the one test that every movement model must pass.
package modeltest

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
)

// A Case is a model in one area, with what its paths must keep to.
type Case struct {
	Model mobility.Model
	Area  mobility.Area

	// Speed bounds the legs that are no pause.
	Speed mobility.Range
	// Bounds stands for the area if it is set, for a model with a map of its own.
	Bounds r2.Rect
	// Seconds is how long each user is followed; 3000 if 0. It should span
	// several trips, so that a wrong start has worn off by the end.
	Seconds float64
	// Users is 2000 if 0. More find smaller faults.
	Users int
	// Slack is the relative error, beyond sampling error, that the model's
	// LegRate and MeanSpeed are documented to have.
	Slack float64
}

// Run fails the test unless the model is continuous, inside the area, within
// its speeds, reproducible and as distributed late as early, and unless its
// LegRate, MeanSpeed and Density, where it has them, agree with its paths.
func Run(t *testing.T, c Case) {
	t.Helper()
	if err := c.Check(); err != nil {
		t.Error(err)
	}
}

// Check returns the faults that Run would report.
func (c Case) Check() error {
	if c.Seconds == 0 {
		c.Seconds = 3000
	}
	if c.Users == 0 {
		c.Users = 2000
	}
	if c.Bounds == (r2.Rect{}) {
		c.Bounds = r2.RectFromPoints(r2.Point{}, r2.Point{X: c.Area.Width, Y: c.Area.Height})
	}
	group := mobility.Group{Model: c.Model, Count: c.Users, Seed: 1}
	users := make([]history, c.Users)
	for user := range users {
		legs, err := c.follow(group.Path(c.Area, user))
		if err != nil {
			return fmt.Errorf("user %d: %w", user, err)
		}
		users[user] = legs
	}
	for user := min(c.Users, 50) - 1; user >= 0; user-- {
		if again, _ := c.follow(group.Path(c.Area, user)); !slices.Equal(again, users[user]) {
			return fmt.Errorf("user %d: not reproducible", user)
		}
	}
	return errors.Join(c.checkSteady(users), c.checkRates(users), c.checkDensity(users))
}

// A history is one user's legs from time 0 to beyond Case.Seconds.
type history []mobility.Leg

func (h history) legAt(t float64) mobility.Leg {
	return h[slices.IndexFunc(h, func(leg mobility.Leg) bool { return t < leg.End })]
}

// follow checks a path leg by leg.
func (c Case) follow(path mobility.Path) (history, error) {
	const (
		micron  = 1e-6
		maxLegs = 1_000_000
	)
	var legs history
	inside := c.Bounds.ExpandedByMargin(micron).ContainsPoint
	for now := 0.0; now <= c.Seconds; now = legs[len(legs)-1].End {
		leg, ok := path.Next()
		speed := leg.Velocity.Norm()
		switch {
		case !ok || leg.Start != now || !(leg.End >= leg.Start) || len(legs) == maxLegs:
			return nil, fmt.Errorf("time does not run on from %g: %+v", now, leg)
		case len(legs) > 0 && !(c.Area.Displacement(legs[len(legs)-1].At(now), leg.From).Norm() <= micron):
			return nil, fmt.Errorf("jumps from %+v to %+v", legs[len(legs)-1], leg)
		case speed != 0 && !(c.Speed.Low*(1-1e-9) <= speed && speed <= c.Speed.High*(1+1e-9)):
			return nil, fmt.Errorf("speed %g is outside %v", speed, c.Speed)
		case speed != 0 && math.IsInf(leg.End, 1):
			return nil, fmt.Errorf("moves for ever: %+v", leg)
		case !c.Area.Torus && !(inside(leg.From) && (speed == 0 || inside(leg.At(leg.End)))):
			return nil, fmt.Errorf("leaves the area: %+v", leg)
		}
		legs = append(legs, leg)
	}
	return legs, nil
}
