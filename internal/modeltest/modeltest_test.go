package modeltest_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/modeltest"
	"github.com/softhit-sim/softhit/mobility"
)

var (
	speed    = mobility.Range{Low: 0.5, High: 3}
	waypoint = mobility.RandomWaypoint{Speed: speed}
)

type pathFunc func() (mobility.Leg, bool)

func (f pathFunc) Next() (mobility.Leg, bool) { return f() }

// spoilt is random waypoint with each leg changed.
type spoilt func(*mobility.Leg)

func (s spoilt) Path(area mobility.Area, user int, src rand.Source) mobility.Path {
	path := waypoint.Path(area, user, src)
	return pathFunc(func() (mobility.Leg, bool) {
		leg, _ := path.Next()
		s(&leg)
		return leg, true
	})
}

// naive is random waypoint started at a waypoint, the classic mistake.
type naive struct{}

func (naive) Path(area mobility.Area, _ int, src rand.Source) mobility.Path {
	now, at := 0.0, area.RandomPoint(src)
	return pathFunc(func() (mobility.Leg, bool) {
		way := area.RandomPoint(src).Sub(at)
		seconds := way.Norm() / speed.Draw(src)
		leg := mobility.Leg{Start: now, End: now + seconds, From: at, Velocity: way.Mul(1 / seconds)}
		now, at = leg.End, at.Add(way)
		return leg, true
	})
}

// forgetful draws from a source of its own.
type forgetful struct{ src rand.Source }

func (f forgetful) Path(area mobility.Area, user int, _ rand.Source) mobility.Path {
	return waypoint.Path(area, user, f.src)
}

// boastful states figures that its paths do not have.
type boastful struct{ mobility.RandomWaypoint }

func (b boastful) LegRate(a mobility.Area) float64 { return 1.05 * b.RandomWaypoint.LegRate(a) }
func (boastful) MeanSpeed(mobility.Area) float64   { return speed.Mean() }
func (boastful) Density(a mobility.Area) func(r2.Point) float64 {
	return mobility.Static{}.Density(a)
}

func TestEachFaultIsFound(t *testing.T) {
	for fault, model := range map[string]mobility.Model{
		"time does not run on": spoilt(func(l *mobility.Leg) { l.Start++ }),
		"jumps":                spoilt(func(l *mobility.Leg) { l.Velocity = r2.Point{} }),
		"leaves the area":      spoilt(func(l *mobility.Leg) { l.From.X += 50 }),
		"speed 4":              mobility.RandomWaypoint{Speed: mobility.Range{Low: 4.5, High: 4.6}},
		"not reproducible":     forgetful{rand.NewPCG(1, 2)},
		"not steady":           naive{},
		"LegRate":              boastful{waypoint},
		"MeanSpeed":            boastful{waypoint},
		"Density":              boastful{waypoint},
	} {
		err := modeltest.Case{Model: model, Area: mobility.Area{Width: 500, Height: 400}, Speed: speed}.Check()
		if err == nil || !strings.Contains(err.Error(), fault) {
			t.Errorf("want %q, got %v", fault, err)
		}
	}
}
