package mobility

import (
	"cmp"
	"math"
	"slices"
)

// A Contact is a stretch of time, never empty, in which a cell is reachable.
type Contact struct {
	Start, End float64
	Cell       int32
	site       int32 // which of the field's sites it is with
}

// A Tracer solves in closed form when a leg crosses the edges of cells. It
// holds scratch memory, so each goroutine needs its own.
type Tracer struct {
	field      *Field
	contacts   []Contact
	near       []span
	cut        []int32 // the sites whose discs the leg's line cuts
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
		t.solve(&piece, length(leg.Velocity), 0)
		if nearest {
			visit(piece.Start, piece.End, t.keepNearest(&piece))
		} else {
			t.clip(&piece)
			visit(piece.Start, piece.End, t.inRange(0))
		}
	}
}

// solve finds the contacts of a leg that crosses no seam. They may reach beyond
// its ends; those that reach no more than margin seconds into it are dropped.
func (t *Tracer) solve(leg *Leg, speed, margin float64) {
	t.near = t.near[:0]
	for i := range t.field.grids {
		t.near = t.field.grids[i].appendNear(t.near, leg.From, leg.at(leg.End))
	}
	if speed == 0 {
		t.findStays(leg)
	} else {
		t.findChords(leg, speed, margin)
	}
}

// clip cuts the contacts down to the leg's time.
func (t *Tracer) clip(leg *Leg) {
	for i := range t.contacts {
		c := &t.contacts[i]
		c.Start, c.End = max(c.Start, leg.Start), min(c.End, leg.End)
	}
}

// inRange is the contacts that solve found, one for each stay in a cell's range.
func (t *Tracer) inRange(gap float64) []Contact {
	if t.field.selfOverlap {
		return mergeByCell(t.contacts, gap)
	}
	return t.contacts
}

// findStays finds the sites that cover a pause.
func (t *Tracer) findStays(leg *Leg) {
	t.contacts = t.contacts[:0]
	for _, near := range t.near {
		for i := near.from; i < near.to; i++ {
			if s := &t.field.sites[i]; s.covers(leg.From) {
				t.contacts = append(t.contacts, Contact{leg.Start, leg.End, s.cell, i})
			}
		}
	}
}

// tangent is the share of r² up to which a squared half chord is only rounding: the
// line touches the circle. At 200 m that is a chord of 1 mm.
const tangent = 1e-11

// findChords finds the chords that a moving leg cuts from the sites' discs. A
// line that passes a centre at distance d has the half chord √(r² - d²).
func (t *Tracer) findChords(leg *Leg, speed, margin float64) {
	sites, ux, uy, x, y := t.field.sites, leg.Velocity.X/speed, leg.Velocity.Y/speed, leg.From.X, leg.From.Y
	cut := t.sitesOnLine(ux, uy, x, y) // roots are slow, and most lines miss
	contacts, n := slices.Grow(t.contacts[:0], len(cut))[:len(cut)], 0
	pace, from, earliest, latest := 1/speed, leg.Start, leg.Start+margin, leg.End-margin
	for _, i := range cut {
		s := &sites[i]
		dx, dy := s.x-x, s.y-y
		along, across := dx*ux+dy*uy, dx*uy-dy*ux
		squared := s.rangeSquared - across*across
		if squared <= s.rangeSquared*tangent {
			continue
		}
		half := math.Sqrt(squared)
		start, end := from+(along-half)*pace, from+(along+half)*pace
		c := &contacts[n]
		c.Start, c.End, c.Cell, c.site = start, end, s.cell, i
		n += count(latest > start) & count(end > earliest)
	}
	t.contacts = contacts[:n]
}

// sitesOnLine lists the near sites whose discs are cut by the line through (x, y) along the unit vector (ux, uy).
func (t *Tracer) sitesOnLine(ux, uy, x, y float64) []int32 {
	cut, n := t.cut[:cap(t.cut)], 0
	for _, near := range t.near {
		sites := t.field.sites[:near.to]
		if most := n + int(near.to-near.from); most > len(cut) {
			cut = append(cut, make([]int32, most)...)
			t.cut = cut
		}
		for i := uint(near.from); i < uint(len(sites)); i++ {
			s := &sites[i]
			across := (s.x-x)*uy - (s.y-y)*ux
			cut[n] = int32(i)
			n += int(math.Float64bits(across*across-s.rangeSquared) >> 63) // 1 if negative, with no branch
		}
	}
	return cut[:n]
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
