package mobility

import "slices"

// A crossingSorter is scratch memory for putting a stretch's crossings in order.
// It avoids branches on geometry, and so takes about half the time of a plain sort.
type crossingSorter struct {
	crossings      []crossing
	atStart, atEnd []int32 // the cells in range at the ends of the stretch
	buckets        []int32 // first how many crossings each has, and then where its next one goes
	handovers      []Event
}

type crossing struct {
	time   float64
	cell   int32
	bucket uint32 // times two, plus one for a Leave
}

// split finds the crossings within s and the cells at its ends. The crossings are about
// evenly spread, so buckets of time leave little to compare.
func (c *crossingSorter) split(s *stretch) {
	n := len(s.inRange)
	if cap(c.buckets) < bucketsAContact*n+2 {
		c.crossings, c.buckets = make([]crossing, 4*n), make([]int32, 2*bucketsAContact*n+2)
		c.atStart, c.atEnd = make([]int32, 2*n), make([]int32, 2*n)
	}
	crossings, buckets, atStart, atEnd := c.crossings[:2*n], c.buckets[:bucketsAContact*n+2], c.atStart[:n], c.atEnd[:n]
	clear(buckets)
	origin, scale := s.start, float64(bucketsAContact*n)/(s.end-s.start+1e-200)
	start, end := s.start+s.rounding, s.end-s.rounding
	var within, first, last int
	for i := range s.inRange {
		contact := &s.inRange[i]
		enters, bucket := count(contact.Start > start), int((contact.Start-origin)*scale)
		crossings[within], atStart[first] = crossing{contact.Start, contact.Cell, uint32(2 * bucket)}, contact.Cell
		buckets[bucket+1] += int32(enters)
		within, first = within+enters, first+1-enters
		leaves, bucket := count(end > contact.End), int((contact.End-origin)*scale)
		crossings[within], atEnd[last] = crossing{contact.End, contact.Cell, uint32(2*bucket + 1)}, contact.Cell
		buckets[bucket+1] += int32(leaves)
		within, last = within+leaves, last+1-leaves
	}
	c.crossings, c.buckets, c.atStart, c.atEnd = crossings[:within], buckets, atStart[:first], atEnd[:last]
}

// appendSorted appends the crossings in order of time, and at one instant the entries first.
// A cell that is entered within rounding seconds after another is left is entered with that.
func (c *crossingSorter) appendSorted(events []Event, rounding float64) []Event {
	crossings, buckets, first := c.crossings, c.buckets, len(events)
	if len(crossings) == 0 {
		return events
	}
	sum := int32(0)
	for i, held := range buckets {
		sum += held
		buckets[i] = sum
	}
	events = slices.Grow(events, len(crossings))[:first+len(crossings)]
	sorted := events[first:]
	for i := range crossings {
		x := &crossings[i]
		place := &buckets[x.bucket/2]
		sorted[*place].set(x.time, x.cell, Enter+EventKind(x.bucket%2), x.bucket%2 == 1)
		*place++
	}
	for i := 1; i < len(sorted); i++ {
		if sorted[i-1].Time+rounding >= sorted[i].Time {
			moveBack(sorted[:i+1], rounding)
		}
	}
	return events
}

const bucketsAContact = 4

// moveBack puts the last event in its place among the others, which are in order.
func moveBack(events []Event, rounding float64) {
	i := len(events) - 1
	e := events[i]
	for ; i > 0 && e.before(&events[i-1]); i-- {
		events[i] = events[i-1]
	}
	events[i] = e
	// The two may have come in either order.
	for j := max(i, 1); j <= min(i+1, len(events)-1); j++ {
		if left, entered := events[j-1], events[j]; left.Late && !entered.Late && entered.Time <= left.Time+rounding {
			events[j].Time = left.Time
			moveBack(events[:j+1], rounding)
		}
	}
}

func (e *Event) before(other *Event) bool {
	return e.Time < other.Time || e.Time == other.Time && other.Late && !e.Late
}

// set writes field by field: copying a literal stalls the processor.
func (e *Event) set(time float64, cell int32, kind EventKind, late bool) {
	e.Time, e.Cell, e.Kind, e.Late, e.Jump = time, cell, kind, late, false
}
