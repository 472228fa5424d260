package sim

import (
	"math"
	"sort"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
)

// Links make downloads take time. Once a request is settled, the content taken, or
// after a miss the one asked for, comes at every instant from the reachable holder
// with the highest rate, and else from the macro cell. They change no hit.
type Links struct {
	// Steps give a cell's rate by ascending distance. The last holds out to the cell's
	// range. Users without positions need a single step.
	Steps     []RateStep
	MacroRate float64 // bits a second; the macro cell is everywhere, has everything and is not shared
	Sharing   bool    // a cell divides its time equally among its downloads
	EqualSize float64 // the bytes of a content, if the catalog has no sizes
}

// A RateStep is the bits a second up to so many metres from a cell.
type RateStep struct{ Distance, Rate float64 }

// PicoSteps are steps of 10 m out to a distance, each at the rate that a pico cell has at its middle.
func PicoSteps(metres float64) (steps []RateStep) {
	const step, farthest = 10, 100_000
	for edge := float64(step); len(steps) == 0 || edge-step < min(metres, farthest); edge += step {
		steps = append(steps, RateStep{edge, picoRate(edge - step/2)})
	}
	return steps
}

// picoRate is Shannon's rate without interference, under the path loss that public
// simulators give for the pico cell of 3GPP TR 36.814.
func picoRate(metres float64) float64 {
	const hertz, power, gain, noise = 10e6, 30, 5, -174 + 70 + 9 // dBm, dBi and dBm over the band
	loss := 140.7 + 36.7*math.Log10(max(metres, 10)/1000)
	return hertz * math.Log2(1+math.Pow(10, (power+gain-loss-noise)/10))
}

// rateFrom is the rate from a cell just after now, for a user on a leg, and the time
// up to which it holds if the leg goes on.
func (l *Links) rateFrom(field *mobility.Field, cell int32, leg *mobility.Leg, now float64) (rate, until float64) {
	speed := math.Sqrt(leg.Velocity.Dot(leg.Velocity))
	if speed > 0 {
		now += max(1e-6/speed, now*1e-15) // a micrometre on, so that a ring just crossed is behind
	}
	area := field.Area()
	way := area.Displacement(leg.At(now), field.Cells()[cell].Position)
	last, squared := len(l.Steps)-1, way.Dot(way)
	step := sort.Search(last, func(i int) bool { return squared <= l.Steps[i].Distance*l.Steps[i].Distance })
	if speed == 0 {
		return l.Steps[step].Rate, math.Inf(1)
	}
	// The line passes the cell after along metres, at the distance across.
	along, across, metres := way.Dot(leg.Velocity)/speed, math.Abs(way.Cross(leg.Velocity))/speed, math.Inf(1)
	halfChord := func(ring RateStep) float64 { return math.Sqrt(max(0, ring.Distance*ring.Distance-across*across)) }
	if step > 0 && along > 0 && across < l.Steps[step-1].Distance {
		metres = along - halfChord(l.Steps[step-1])
	} else if step < last {
		metres = along + halfChord(l.Steps[step])
	}
	seconds := metres / speed
	if area.Torus {
		seconds = min(seconds, untilOtherImage(area, way, leg.Velocity))
	}
	return l.Steps[step].Rate, now + max(0, seconds)
}

// untilOtherImage is the seconds until the shortest way to a cell goes round the torus on the other side.
func untilOtherImage(area mobility.Area, way, velocity r2.Point) float64 {
	until := func(side, way, velocity float64) float64 {
		if velocity == 0 {
			return math.Inf(1)
		}
		return (way + math.Copysign(side/2, velocity)) / velocity
	}
	return min(until(area.Width, way.X, velocity.X), until(area.Height, way.Y, velocity.Y))
}
