package mobility

import (
	"math"
	"slices"

	"github.com/golang/geo/r2"
)

// A candidate is a cell in range. With c its centre as seen from the leg's first
// point, its squared distance τ seconds on is |c|² - 2τ v·c + τ²|v|². The last
// term is the same for all, so the nearest is the lowest of straight lines, and
// two of them cross where the leg crosses the cells' bisector.
type candidate struct {
	offset, slope float64
	until         float64
	cell          int32
}

// keepNearest cuts the contacts down to the times when each is the nearest.
func (t *Tracer) keepNearest(leg *Leg) []Contact {
	t.clip(leg)
	coming := t.contacts
	slices.SortFunc(coming, byStart)
	t.nearest, t.candidates = t.nearest[:0], t.candidates[:0]
	for now := leg.Start; len(coming) > 0 || len(t.candidates) > 0; {
		for ; len(coming) > 0 && coming[0].Start <= now; coming = coming[1:] {
			s := &t.field.sites[coming[0].site]
			c := r2.Point{X: s.x - leg.From.X, Y: s.y - leg.From.Y}
			t.addCandidate(candidate{c.Dot(c), -2 * leg.Velocity.Dot(c), coming[0].End, coming[0].Cell}, leg.End-leg.Start)
		}
		change := math.Inf(1) // when the cells in range next change
		if len(coming) > 0 {
			change = coming[0].Start
		}
		for _, r := range t.candidates {
			change = min(change, r.until)
		}
		if len(t.candidates) > 0 {
			t.followLowest(leg.Start, now, change)
		}
		now = change
		t.candidates = slices.DeleteFunc(t.candidates, func(r candidate) bool { return r.until <= now })
	}
	return t.nearest
}

// addCandidate gives a candidate the very line of another that ties with it all along the leg.
func (t *Tracer) addCandidate(r candidate, duration float64) {
	for _, other := range t.candidates {
		if gap := r.offset - other.offset; math.Abs(gap) <= tie && math.Abs(gap+(r.slope-other.slope)*duration) <= tie {
			r.offset, r.slope = other.offset, other.slope
		}
	}
	t.candidates = append(t.candidates, r)
}

// followLowest walks along the lower envelope of the candidates during [now, end].
func (t *Tracer) followLowest(origin, now, end float64) {
	lead, elapsed := t.candidates[0], now-origin
	for _, r := range t.candidates[1:] {
		if ahead := (lead.offset - r.offset) + (lead.slope-r.slope)*elapsed; ahead > 0 || ahead == 0 && r.cell < lead.cell {
			lead = r
		}
	}
	for now < end {
		successor, handover := lead, end
		for _, r := range t.candidates {
			if r.slope >= lead.slope {
				continue
			}
			at := max(now, origin+(r.offset-lead.offset)/(lead.slope-r.slope))
			if at < handover || at == handover && r.cell < successor.cell {
				successor, handover = r, at
			}
		}
		if n := len(t.nearest) - 1; n >= 0 && t.nearest[n].Cell == lead.cell && t.nearest[n].End == now {
			t.nearest[n].End = handover
		} else if handover > now {
			t.nearest = append(t.nearest, Contact{Start: now, End: handover, Cell: lead.cell})
		}
		lead, now = successor, handover
	}
}
