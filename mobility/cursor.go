package mobility

import (
	"fmt"
	"math"

	"github.com/golang/geo/r2"
)

// A Cursor reads a Path forward in time, and checks that it is one: a model
// from outside must not make a run spin or yield nonsense.
type Cursor struct {
	path   Path
	writer legWriter // the same, if it is one
	leg    Leg
	err    error

	legs      int32   // since the checkpoint
	checkedAt float64 // when that was
}

// legsASecond is the most legs that one user may have in a second.
const legsASecond = 1 << 20

// NewCursor stands before the path's first leg.
func NewCursor(path Path) Cursor {
	writer, _ := path.(legWriter)
	return Cursor{path: path, writer: writer, leg: Leg{End: math.Inf(-1)}, checkedAt: math.Inf(-1)}
}

// Seek returns the first leg that ends after t, or false if there is none. The
// user is absent at t if that leg starts later. t must never decrease.
func (c *Cursor) Seek(t float64) (*Leg, bool) {
	return &c.leg, c.leg.End > t || c.advance(t)
}

// Err says what was wrong with the path, if that is why Seek found no leg.
func (c *Cursor) Err() error { return c.err }

// A legWriter is a Path that can put its next leg in place. Returning a Leg makes copies
// that stall the processor, which is a tenth of the time of a survey.
type legWriter interface{ writeNext(leg *Leg) }

func (c *Cursor) advance(t float64) bool {
	for c.path != nil {
		before := c.leg.End
		if c.writer != nil {
			c.writer.writeNext(&c.leg)
		} else if leg, ok := c.path.Next(); ok {
			c.leg = leg
		} else {
			c.path = nil
			break
		}
		if c.err = c.check(&c.leg, before); c.err != nil {
			c.path, c.leg = nil, Leg{End: math.Inf(-1)}
			break
		}
		if c.leg.End > t && c.leg.End > c.leg.Start {
			return true
		}
	}
	return false
}

func (c *Cursor) check(leg *Leg, before float64) error {
	const overlap = 1e-6 // seconds of rounding allowed at a joint
	sum := leg.Start + leg.From.X + leg.From.Y + leg.Velocity.X + leg.Velocity.Y
	switch {
	case sum-sum != 0 || !(leg.End >= leg.Start) || leg.End > math.MaxFloat64 && leg.Velocity != (r2.Point{}):
		return fmt.Errorf("the movement model gave the leg %+v: it must be finite and not end before it starts", *leg)
	case leg.Start < before-overlap:
		return fmt.Errorf("the movement model gave a leg that starts at %g s, after one that ends at %g s", leg.Start, before)
	}
	if c.legs++; c.legs == legsASecond {
		if leg.End < c.checkedAt+1 {
			return fmt.Errorf("the movement model gave a million legs within a second, at %g s: time must advance", leg.End)
		}
		c.legs, c.checkedAt = 0, leg.End
	}
	return nil
}
