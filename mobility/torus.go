package mobility

import (
	"math"

	"github.com/golang/geo/r2"
)

// pieces cuts a part of a leg at the seams of a torus, and wraps each piece into
// the area. In a box the part is the only piece.
type pieces struct {
	from, start, to float64
	torus           bool
	across, up      seams
}

func (p *pieces) begin(area Area, leg *Leg, from, to float64) {
	p.from, p.start, p.to = from, from, to
	if p.torus = area.Torus; p.torus {
		at := area.Wrap(leg.At(from))
		p.across = seams{origin: at.X, velocity: leg.Velocity.X, side: area.Width}
		p.up = seams{origin: at.Y, velocity: leg.Velocity.Y, side: area.Height}
	}
}

// next makes piece the next one of the leg, and reports whether there is one.
func (p *pieces) next(leg, piece *Leg) bool {
	piece.Velocity = leg.Velocity
	if !p.torus && p.start < p.to {
		piece.From = leg.at(p.start)
		piece.Start, piece.End, p.start = p.start, p.to, p.to
		return true
	}
	for p.start < p.to {
		seam := &p.across
		if p.up.next() < p.across.next() {
			seam = &p.up
		}
		piece.Start, piece.End = p.start, min(p.to, p.from+seam.next())
		piece.From = r2.Point{X: p.across.at(p.start - p.from), Y: p.up.at(p.start - p.from)}
		seam.crossed++
		if piece.End > piece.Start {
			p.start = piece.End
			return true
		}
	}
	return false
}

// seams follows one coordinate round a torus. It counts the seams crossed,
// so that rounding can never stall it on one.
type seams struct{ origin, velocity, side, crossed float64 }

// next is the time from the origin to the next seam.
func (s *seams) next() float64 {
	switch {
	case s.velocity == 0:
		return math.Inf(1)
	case s.velocity > 0:
		return (s.side*(s.crossed+1) - s.origin) / s.velocity
	}
	return (s.side*s.crossed + s.origin) / -s.velocity
}

func (s *seams) at(elapsed float64) float64 {
	return s.origin + s.velocity*elapsed - math.Copysign(s.side*s.crossed, s.velocity)
}
