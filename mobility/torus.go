package mobility

import (
	"math"

	"github.com/golang/geo/r2"
)

// pieces cuts a part of a leg at the seams of a torus, and wraps each piece into
// the area. In a box the part is the only piece.
type pieces struct {
	from, start, to float64
	across, up      seams
}

func newPieces(area Area, leg *Leg, from, to float64) pieces {
	p := area.Wrap(leg.At(from))
	cut := pieces{from: from, start: from, to: to, across: seams{origin: p.X, velocity: leg.Velocity.X}, up: seams{origin: p.Y, velocity: leg.Velocity.Y}}
	if area.Torus {
		cut.across.side, cut.up.side = area.Width, area.Height
	}
	return cut
}

func (p *pieces) next() (Leg, bool) {
	for p.start < p.to {
		seam := &p.across
		if p.up.next() < p.across.next() {
			seam = &p.up
		}
		piece := Leg{
			Start: p.start, End: min(p.to, p.from+seam.next()),
			From:     r2.Point{X: p.across.at(p.start - p.from), Y: p.up.at(p.start - p.from)},
			Velocity: r2.Point{X: p.across.velocity, Y: p.up.velocity},
		}
		if seam.crossed++; piece.End > piece.Start {
			p.start = piece.End
			return piece, true
		}
	}
	return Leg{}, false
}

// seams follows one coordinate round a torus, or in a box if side is 0. It counts
// the seams crossed, so that rounding can never stall it on one.
type seams struct{ origin, velocity, side, crossed float64 }

// next is the time from the origin to the next seam.
func (s *seams) next() float64 {
	switch {
	case s.side == 0 || s.velocity == 0:
		return math.Inf(1)
	case s.velocity > 0:
		return (s.side*(s.crossed+1) - s.origin) / s.velocity
	}
	return (s.side*s.crossed + s.origin) / -s.velocity
}

func (s *seams) at(elapsed float64) float64 {
	return s.origin + s.velocity*elapsed - math.Copysign(s.side*s.crossed, s.velocity)
}
