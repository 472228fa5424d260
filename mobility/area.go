package mobility

import (
	"math"
	"math/rand/v2"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/stream"
)

// An Area is the rectangle [0, Width] × [0, Height]. On a torus opposite edges
// are joined, and a path may run on past them: its positions are wrapped.
type Area struct {
	Width, Height float64
	Torus         bool
}

// RandomPoint draws a point of the area uniformly.
func (a Area) RandomPoint(src rand.Source) r2.Point {
	return r2.Point{X: a.Width * uniform(src), Y: a.Height * uniform(src)}
}

// Wrap returns the point of a torus that p stands for, and p itself in a box.
func (a Area) Wrap(p r2.Point) r2.Point {
	if !a.Torus {
		return p
	}
	return r2.Point{X: p.X - a.Width*math.Floor(p.X/a.Width), Y: p.Y - a.Height*math.Floor(p.Y/a.Height)}
}

// Displacement is the shortest way from one point to another.
func (a Area) Displacement(from, to r2.Point) r2.Point {
	d := to.Sub(from)
	if a.Torus {
		d.X -= a.Width * math.Round(d.X/a.Width)
		d.Y -= a.Height * math.Round(d.Y/a.Height)
	}
	return d
}

// A Range is a uniform law on [Low, High]; a constant if the two are equal.
type Range struct{ Low, High float64 }

// Draw takes one number from src, even for a constant, so that widening a
// range shifts no later draw.
func (r Range) Draw(src rand.Source) float64 { return r.Low + (r.High-r.Low)*uniform(src) }

// Mean is the middle of the range.
func (r Range) Mean() float64 { return (r.Low + r.High) / 2 }

func uniform(src rand.Source) float64 { return stream.Unit(src.Uint64()) }
