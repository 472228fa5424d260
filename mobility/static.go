package mobility

import (
	"math"
	"math/rand/v2"

	"github.com/golang/geo/r2"
)

// Static users never move, as in Shanmugam's femtocaching.
type Static struct {
	// Positions places the users. Those past its end stand at uniform points.
	Positions []r2.Point
}

// Path is one endless pause.
func (s Static) Path(area Area, user int, src rand.Source) Path {
	if user < len(s.Positions) {
		return &standing{at: s.Positions[user]}
	}
	return &standing{at: area.RandomPoint(src)}
}

// LegRate is 0.
func (Static) LegRate(Area) float64 { return 0 }

// MeanSpeed is 0.
func (Static) MeanSpeed(Area) float64 { return 0 }

type standing struct {
	at   r2.Point
	done bool
}

func (s *standing) Next() (Leg, bool) {
	if s.done {
		return Leg{}, false
	}
	s.done = true
	return Leg{End: math.Inf(1), From: s.at}, true
}
