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
	field    *Field
	contacts []Contact
	centres  []r2.Point // of the sites met, from the leg's first point
	nearest  []Contact
	rivals   []rival
}

// NewTracer makes a tracer for the field.
func (f *Field) NewTracer() *Tracer { return &Tracer{field: f} }

// Trace calls visit with the contacts during [from, to], a finite part of the
// leg: with every cell in range, or only with the nearest of them. It does so
// once, or on a torus once for each piece between seams, in order of time. The
// contacts come in no stated order, and are visit's until it returns.
func (t *Tracer) Trace(leg *Leg, from, to float64, nearest bool, visit func(start, end float64, contacts []Contact)) {
	area := t.field.area
	if !area.Torus {
		visit(from, to, t.solve(&Leg{from, to, leg.At(from), leg.Velocity}, nearest))
		return
	}
	p := area.Wrap(leg.At(from))
	across := seams{origin: p.X, velocity: leg.Velocity.X, side: area.Width}
	up := seams{origin: p.Y, velocity: leg.Velocity.Y, side: area.Height}
	for start := from; start < to; {
		next := &across
		if up.next() < across.next() {
			next = &up
		}
		if end := min(to, from+next.next()); end > start {
			at := r2.Point{X: across.at(start - from), Y: up.at(start - from)}
			visit(start, end, t.solve(&Leg{start, end, at, leg.Velocity}, nearest))
			start = end
		}
		next.crossed++
	}
}

// seams follows one coordinate round a torus. It counts the seams crossed, so
// that rounding can never stall it on one.
type seams struct{ origin, velocity, side, crossed float64 }

// next is the time from the origin to the next seam.
func (s *seams) next() float64 {
	switch {
	case s.velocity > 0:
		return (s.side*(s.crossed+1) - s.origin) / s.velocity
	case s.velocity < 0:
		return (s.side*s.crossed + s.origin) / -s.velocity
	}
	return math.Inf(1)
}

func (s *seams) at(elapsed float64) float64 {
	return s.origin + s.velocity*elapsed - math.Copysign(s.side*s.crossed, s.velocity)
}

// solve finds the contacts of a leg that crosses no seam.
func (t *Tracer) solve(leg *Leg, nearest bool) []Contact {
	t.contacts, t.centres = t.contacts[:0], t.centres[:0]
	speed := length(leg.Velocity)
	last := leg.At(leg.End)
	for i := range t.field.grids {
		t.field.grids[i].near(leg.From, last, func(sites []site) {
			first := len(t.contacts)
			if speed == 0 {
				t.contacts = appendStays(t.contacts, leg, sites)
			} else {
				t.contacts = appendChords(t.contacts, leg, speed, sites)
			}
			if nearest {
				t.noteCentres(t.contacts[first:], leg.From, sites)
			}
		})
	}
	switch {
	case nearest:
		return t.keepNearest(leg)
	case t.field.selfOverlap:
		return mergeImages(t.contacts)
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

// appendChords adds the chords that a moving leg cuts from the sites' discs. A
// line that passes a centre at distance d has the half chord √(r² - d²).
func appendChords(contacts []Contact, leg *Leg, speed float64, sites []site) []Contact {
	first := len(contacts)
	contacts = slices.Grow(contacts, len(sites))
	room := contacts[first : first+len(sites)]
	ux, uy, x, y := leg.Velocity.X/speed, leg.Velocity.Y/speed, leg.From.X, leg.From.Y
	// First keep the lines that cut, each with its centre's place along the leg
	// and its squared half chord. Roots are dear, and most lines miss.
	n := 0
	for i := range sites {
		s := &sites[i]
		dx, dy := s.x-x, s.y-y
		across := dx*uy - dy*ux
		c, squared := &room[n], s.rangeSquared-across*across
		c.Start, c.End, c.Cell, c.site = dx*ux+dy*uy, squared, s.cell, int32(i)
		n += count(squared > 0)
	}
	cut, pace, from, to := room[:n], 1/speed, leg.Start, leg.End
	n = 0
	for i := range cut {
		along, half, cell, site := cut[i].Start, math.Sqrt(cut[i].End), cut[i].Cell, cut[i].site
		start, end := from-min(0, (half-along)*pace), min(to, from+(along+half)*pace)
		c := &cut[n]
		c.Start, c.End, c.Cell, c.site = start, end, cell, site
		n += count(start < end)
	}
	return contacts[:first+n]
}

// mergeImages joins the contacts with a cell's overlapping images.
func mergeImages(contacts []Contact) []Contact {
	slices.SortFunc(contacts, func(a, b Contact) int { return cmp.Or(int(a.Cell-b.Cell), byStart(a, b)) })
	merged := contacts[:0]
	for _, c := range contacts {
		if n := len(merged) - 1; n >= 0 && merged[n].Cell == c.Cell && c.Start <= merged[n].End {
			merged[n].End = max(merged[n].End, c.End)
		} else {
			merged = append(merged, c)
		}
	}
	return merged
}

func byStart(a, b Contact) int { return count(a.Start > b.Start) - count(a.Start < b.Start) }
