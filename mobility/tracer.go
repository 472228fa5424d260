package mobility

import (
	"cmp"
	"math"
	"slices"

	"github.com/golang/geo/r2"
)

// A Contact is a stretch of time, never empty, in which a cell is reachable.
type Contact struct {
	Start, End float64
	Cell       int32
	site       int32 // while the nearest is sought, which of Tracer.centres it is
}

// A Tracer solves in closed form when a leg crosses the edges of cells. It
// holds scratch memory, so each goroutine needs its own.
type Tracer struct {
	field      *Field
	contacts   []Contact
	centres    []r2.Point // of the sites met, from the leg's first point
	nearest    []Contact
	candidates []candidate
}

// NewTracer makes a tracer for the field.
func (f *Field) NewTracer() *Tracer { return &Tracer{field: f} }

// Trace calls visit with the contacts during [from, to], a finite part of the
// leg: with every cell in range, or only with the nearest of them. It does so
// once, or on a torus once for each piece between seams, in order of time. The
// contacts come in no stated order, and are visit's until it returns.
func (t *Tracer) Trace(leg *Leg, from, to float64, nearest bool, visit func(start, end float64, contacts []Contact)) {
	var cut pieces
	var piece Leg
	for cut.begin(t.field.area, leg, from, to); cut.next(leg, &piece); {
		t.solve(&piece, length(leg.Velocity), 0, nearest)
		if nearest {
			visit(piece.Start, piece.End, t.keepNearest(&piece))
		} else {
			visit(piece.Start, piece.End, t.inRange(0))
		}
	}
}

// solve finds the contacts of a leg that crosses no seam, and if the nearest will
// be sought, their centres. It drops those wholly within margin seconds of an end.
func (t *Tracer) solve(leg *Leg, speed, margin float64, nearest bool) {
	t.contacts, t.centres = t.contacts[:0], t.centres[:0]
	last := leg.at(leg.End)
	for i := range t.field.grids {
		t.field.grids[i].near(leg.From, last, func(sites []site) {
			first := len(t.contacts)
			if speed == 0 {
				t.contacts = appendStays(t.contacts, leg, sites)
			} else {
				t.contacts = appendChords(t.contacts, leg, speed, margin, sites)
			}
			if nearest {
				t.noteCentres(t.contacts[first:], leg.From, sites)
			}
		})
	}
}

// inRange is the contacts that solve found, one for each stay in a cell's range.
func (t *Tracer) inRange(gap float64) []Contact {
	if t.field.selfOverlap {
		return mergeByCell(t.contacts, gap)
	}
	return t.contacts
}

// appendStays adds the sites that cover a pause.
func appendStays(contacts []Contact, leg *Leg, sites []site) []Contact {
	for i := range sites {
		if sites[i].covers(leg.From) {
			contacts = append(contacts, Contact{leg.Start, leg.End, sites[i].cell, int32(i)})
		}
	}
	return contacts
}

// tangent is the share of r² up to which a squared half chord is only rounding: the
// line touches the circle. At 200 m that is a chord of 1 mm.
const tangent = 1e-11

// appendChords adds the chords that a moving leg cuts from the sites' discs. A
// line that passes a centre at distance d has the half chord √(r² - d²).
func appendChords(contacts []Contact, leg *Leg, speed, margin float64, sites []site) []Contact {
	first := len(contacts)
	contacts = slices.Grow(contacts, len(sites))
	room := contacts[first : first+len(sites)]
	ux, uy, x, y := leg.Velocity.X/speed, leg.Velocity.Y/speed, leg.From.X, leg.From.Y
	// First keep the lines that cut, each with its centre's place along the leg
	// and its squared half chord. Roots are slow, and most lines miss.
	n := 0
	for i := range sites {
		s := &sites[i]
		dx, dy := s.x-x, s.y-y
		across := dx*uy - dy*ux
		c, squared := &room[n], s.rangeSquared-across*across
		c.Start, c.End, c.Cell, c.site = dx*ux+dy*uy, squared, s.cell, int32(i)
		n += count(squared > s.rangeSquared*tangent)
	}
	cut, pace, from, to := room[:n], 1/speed, leg.Start, leg.End
	earliest, latest := from+margin, to-margin
	n = 0
	for i := range cut {
		along, half, cell, site := cut[i].Start, math.Sqrt(cut[i].End), cut[i].Cell, cut[i].site
		start, end := from-min(0, (half-along)*pace), min(to, from+(along+half)*pace)
		c := &cut[n]
		c.Start, c.End, c.Cell, c.site = start, end, cell, site
		n += count(latest > start) & count(end > earliest)
	}
	return contacts[:first+n]
}

// mergeByCell joins the contacts with one cell that are at most gap seconds apart.
func mergeByCell(contacts []Contact, gap float64) []Contact {
	slices.SortFunc(contacts, func(a, b Contact) int { return cmp.Or(int(a.Cell-b.Cell), byStart(a, b)) })
	merged := contacts[:0]
	for _, c := range contacts {
		if n := len(merged) - 1; n >= 0 && merged[n].Cell == c.Cell && c.Start <= merged[n].End+gap {
			merged[n].End = max(merged[n].End, c.End)
		} else {
			merged = append(merged, c)
		}
	}
	return merged
}

func byStart(a, b Contact) int { return count(a.Start > b.Start) - count(a.Start < b.Start) }
