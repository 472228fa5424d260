// Package export owns the writing of paths as CSV and as ns-2 scripts.
package export

import (
	"iter"
	"math"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
)

// A Piece is the part of a leg within the window, and within one copy of a torus.
// Its times count from the start of the window.
type Piece struct {
	Start, End float64
	From, To   r2.Point
}

// A Writer takes each user's pieces in order of time, then EndUser.
type Writer interface {
	Piece(user int, p Piece) error
	EndUser(user int)
	Close() (warnings []string, err error)
}

// rounding is the distance in metres, and the time in seconds, below which two
// pieces touch.
const rounding = 1e-6

func jumps(from, to r2.Point) bool { return to.Sub(from).Norm() > rounding }

// Pieces cuts a path to the window [from, to] and at the seams of a torus.
func Pieces(path mobility.Path, area mobility.Area, from, to float64) iter.Seq[Piece] {
	return func(yield func(Piece) bool) {
		for leg, ok := path.Next(); ok && leg.Start < to; leg, ok = path.Next() {
			for start, last := max(leg.Start, from), min(leg.End, to); start < last; {
				end := last
				if area.Torus {
					end = min(last, nextSeam(leg.From.X, leg.Velocity.X, area.Width, leg.Start, start),
						nextSeam(leg.From.Y, leg.Velocity.Y, area.Height, leg.Start, start))
				}
				piece := Piece{Start: start - from, End: end - from, From: leg.At(start), To: leg.At(end)}
				if area.Torus {
					piece.wrap(area)
				}
				if piece.Start < piece.End && !yield(piece) {
					return
				}
				start = end
			}
		}
	}
}

// nextSeam is the first time after now at which x0 + v·(t - t0) is a multiple of side.
func nextSeam(x0, v, side, t0, now float64) float64 {
	if v == 0 {
		return math.Inf(1)
	}
	behind := math.Round((x0 + v*(now-t0)) / side)
	for _, seam := range [...]float64{behind, behind + math.Copysign(1, v)} {
		if t := t0 + (seam*side-x0)/v; t > now {
			return t
		}
	}
	return math.Inf(1) // so far out that a side is lost in rounding
}

// wrap moves the piece into the area by its middle, since its ends may be on a seam.
func (p *Piece) wrap(area mobility.Area) {
	middle := p.From.Add(p.To).Mul(0.5)
	shift := r2.Point{X: area.Width * math.Floor(middle.X/area.Width), Y: area.Height * math.Floor(middle.Y/area.Height)}
	inside := r2.RectFromPoints(r2.Point{}, r2.Point{X: area.Width, Y: area.Height})
	p.From, p.To = inside.ClampPoint(p.From.Sub(shift)), inside.ClampPoint(p.To.Sub(shift))
}
