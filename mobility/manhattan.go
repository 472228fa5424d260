package mobility

import (
	"math"
	"math/rand/v2"

	"github.com/golang/geo/r2"
)

// Manhattan follows a grid of streets, which in a box includes the four edges.
// At a crossing it turns with probability Turn, left or right alike; where the
// box leaves fewer ways it takes any of them alike. It never turns back. These
// rules are doubly stochastic, so every metre of street is as busy as any other.
type Manhattan struct {
	// Speed is [0.5, 1.5] by default.
	Speed Range `key:"speed" unit:"speed" above:"0" help:"speed in m/s, drawn anew for each block"`
	// Pause is 0 by default.
	Pause Range `key:"pause" unit:"time" help:"seconds of waiting at each crossing"`
	// Block is 100 by default.
	Block float64 `key:"block" unit:"length" min:"1" help:"metres between streets, adjusted so that whole blocks fill the area"`
	// Turn is 0.5 by default.
	Turn float64 `key:"turn" min:"0" max:"1" help:"probability of turning at a crossing, left or right alike"`
}

// Path starts a user in the steady state.
func (m Manhattan) Path(area Area, _ int, src rand.Source) Path {
	grid := m.grid(area)
	return m.trips(area).start(newWalk(area, false), &grid, src)
}

// LegRate is the mean number of legs a second.
func (m Manhattan) LegRate(area Area) float64 { return m.trips(area).legRate() }

// MeanSpeed is the time average, pauses included.
func (m Manhattan) MeanSpeed(area Area) float64 { return m.trips(area).meanSpeed() }

func (m Manhattan) trips(area Area) trips {
	g := m.grid(area)
	return trips{m.Speed, m.Pause, (g.metres(0) + g.metres(1)) / (g.segments(0) + g.segments(1))}
}

func (m Manhattan) grid(area Area) streetGrid {
	g := streetGrid{side: [2]float64{area.Width, area.Height}, torus: area.Torus, turn: m.Turn}
	for axis, side := range g.side {
		g.blocks[axis] = max(1, int(math.Round(side/m.Block)))
	}
	return g
}

// A streetGrid is one user's route. Arrays are indexed by axis: 0 is x.
type streetGrid struct {
	side   [2]float64
	blocks [2]int
	torus  bool
	turn   float64

	crossing [2]int // where the present trip ends
	heading  heading
}

// A heading is a direction along an axis; sign is 1 or -1.
type heading struct{ axis, sign int }

// streets counts those that run along an axis.
func (g *streetGrid) streets(axis int) int {
	if g.torus {
		return g.blocks[1-axis]
	}
	return g.blocks[1-axis] + 1
}

func (g *streetGrid) segments(axis int) float64 {
	return float64(g.streets(axis)) * float64(g.blocks[axis])
}

func (g *streetGrid) metres(axis int) float64 { return float64(g.streets(axis)) * g.side[axis] }

func (g *streetGrid) point() r2.Point {
	return r2.Point{
		X: g.side[0] * (float64(g.crossing[0]) / float64(g.blocks[0])),
		Y: g.side[1] * (float64(g.crossing[1]) / float64(g.blocks[1])),
	}
}

// advance goes one block on, and returns the way gone.
func (g *streetGrid) advance() r2.Point {
	axis, from := g.heading.axis, g.point()
	g.crossing[axis] += g.heading.sign
	way := g.point().Sub(from)
	if g.torus {
		g.crossing[axis] = (g.crossing[axis] + g.blocks[axis]) % g.blocks[axis]
	}
	return way
}

// anyBlock travels a random block, choosing each axis by its weight.
func (g *streetGrid) anyBlock(weight func(axis int) float64, src rand.Source) (from, way r2.Point) {
	axis := 0
	if uniform(src)*(weight(0)+weight(1)) >= weight(0) {
		axis = 1
	}
	backwards := anyOf(2, src)
	g.heading = heading{axis, 1 - 2*backwards}
	g.crossing[axis] = anyOf(g.blocks[axis], src) + backwards
	g.crossing[1-axis] = anyOf(g.streets(axis), src)
	from = g.point()
	return from, g.advance()
}

func (g *streetGrid) rest(src rand.Source) r2.Point {
	g.anyBlock(g.segments, src)
	return g.point()
}

func (g *streetGrid) underway(src rand.Source) (at, way r2.Point) {
	from, way := g.anyBlock(g.metres, src)
	done := uniform(src)
	return from.Add(way.Mul(done)), way.Mul(1 - done)
}

func (g *streetGrid) depart(_ r2.Point, src rand.Source) (at, way r2.Point) {
	across := 1 - g.heading.axis
	open := make([]heading, 0, 3)
	for _, h := range [...]heading{g.heading, {across, 1}, {across, -1}} {
		if next := g.crossing[h.axis] + h.sign; g.torus || 0 <= next && next <= g.blocks[h.axis] {
			open = append(open, h)
		}
	}
	if len(open) < 3 {
		g.heading = open[anyOf(len(open), src)]
	} else if uniform(src) < g.turn {
		g.heading = open[1+anyOf(2, src)]
	}
	at = g.point()
	return at, g.advance()
}

// anyOf draws uniformly from 0 to n-1.
func anyOf(n int, src rand.Source) int { return int(uniform(src) * float64(n)) }
