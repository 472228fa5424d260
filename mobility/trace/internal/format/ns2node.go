package format

import (
	"cmp"
	"slices"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

// An ns2Node turns one node's commands into fixes.
type ns2Node struct {
	*reader
	id     []byte
	last   *track.Fix
	line   int
	absent bool

	now      float64
	at, dest r3.Vector
	arrival  float64 // at dest; not after now if the node stands still
}

func (n *ns2Node) play(commands []ns2Command) error {
	slices.SortStableFunc(commands, func(a, b ns2Command) int { return cmp.Compare(a.time, b.time) })
	placed := func(axis byte) bool {
		return slices.ContainsFunc(commands, func(c ns2Command) bool { return c.verb == axis && c.time <= 0 })
	}
	if !placed('X') || !placed('Y') {
		n.count("nodes with no start position, where X_ and Y_ are 0 as in ns-2", int(commands[0].line))
	}
	for _, c := range commands {
		if c.time > n.now {
			if err := n.advance(c.time); err != nil {
				return err
			}
		}
		if c.verb == appear || c.verb == vanish {
			if err := n.setPresent(c.verb == appear); err != nil {
				return err
			}
		} else {
			n.apply(c)
		}
	}
	// A node so slow that it would not arrive in any run is followed as far as a run can go.
	return n.advance(min(max(n.now, n.arrival), limit.Seconds))
}

func (n *ns2Node) setPresent(present bool) error {
	err := n.record()
	if n.absent = !present; n.absent && n.last != nil {
		n.last.Leaves = true
	}
	return err
}

// apply ends the leg under way, and perhaps starts another.
func (n *ns2Node) apply(c ns2Command) {
	n.line, n.arrival = int(c.line), n.now
	switch c.verb {
	case 'X':
		n.at.X = c.to.X
	case 'Y':
		n.at.Y = c.to.X
	case 'Z':
		n.at.Z = c.to.X
	case setdest2D:
		c.to.Z = n.at.Z
		fallthrough
	default:
		if c.speed > 0 {
			n.dest, n.arrival = c.to, n.now+c.to.Distance(n.at)/c.speed
			if n.arrival == n.now {
				n.at = n.dest
			}
		}
	}
}

// advance records where the commands of this instant left the node, and moves it on.
func (n *ns2Node) advance(to float64) error {
	if err := n.record(); err != nil {
		return err
	}
	switch {
	case n.arrival > to:
		n.at = n.at.Add(n.dest.Sub(n.at).Mul((to - n.now) / (n.arrival - n.now)))
	case n.arrival > n.now:
		n.now, n.at = n.arrival, n.dest
		if to-n.arrival > arrivalTolerance {
			if err := n.record(); err != nil {
				return err
			}
		}
	}
	n.now = to
	return n.record()
}

// arrivalTolerance is the wait, in seconds, that is put down to rounding of the speed.
const arrivalTolerance = 1e-9

func (n *ns2Node) record() (err error) {
	point := r2.Point{X: n.at.X, Y: n.at.Y}
	if !n.absent && (n.last == nil || n.last.Time != n.now || n.last.Point != point || n.last.Leaves) {
		n.last, err = n.add(n.line, n.id, n.now, point)
	}
	return err
}
