package mobility

import "slices"

// A crossingSorter is scratch memory for putting a stretch's crossings in order.
// It avoids branches on geometry, and so takes about half the time of a plain sort.
type crossingSorter struct {
	crossings []crossing
	cells     []int32
	buckets   []int32
	handovers []Event
}

type crossing struct {
	time   float64
	cell   int32
	leaves bool
}

// ends lists the cells in range at the start of s, and those at its end.
func (c *crossingSorter) ends(s *stretch) (atStart, atEnd []int32) {
	n := len(s.inRange)
	c.cells = slices.Grow(c.cells[:0], 2*n)
	atStart, atEnd = c.cells[:n], c.cells[n:2*n]
	start, end, first, last := s.start+s.rounding, s.end-s.rounding, 0, 0
	for i := range s.inRange {
		contact := &s.inRange[i]
		atStart[first], atEnd[last] = contact.Cell, contact.Cell
		first, last = first+count(start >= contact.Start), last+count(contact.End >= end)
	}
	return atStart[:first], atEnd[:last]
}

func (c *crossingSorter) within(s *stretch) []crossing {
	c.crossings = slices.Grow(c.crossings[:0], 2*len(s.inRange))
	crossings, n := c.crossings[:2*len(s.inRange)], 0
	start, end := s.start+s.rounding, s.end-s.rounding
	for i := range s.inRange {
		contact := &s.inRange[i]
		x := &crossings[n]
		x.time, x.cell, x.leaves = contact.Start, contact.Cell, false
		n += count(contact.Start > start)
		x = &crossings[n]
		x.time, x.cell, x.leaves = contact.End, contact.Cell, true
		n += count(end > contact.End)
	}
	return crossings[:n]
}

// appendSorted appends the crossings within s in order of time, and at one instant the
// entries first. They are about evenly spread, so a bucket sort leaves little to compare.
func (c *crossingSorter) appendSorted(events []Event, s *stretch) []Event {
	crossings, first := c.within(s), len(events)
	n := len(crossings)
	if n == 0 {
		return events
	}
	events, c.buckets = slices.Grow(events, n)[:first+n], slices.Grow(c.buckets[:0], bucketsACrossing*n+2)
	sorted, buckets := events[first:], c.buckets[:bucketsACrossing*n+2]
	clear(buckets)
	start, scale := s.start, float64(bucketsACrossing*n)/(s.end-s.start+1e-200)
	for i := range crossings {
		buckets[int((crossings[i].time-start)*scale)+1]++
	}
	sum := int32(0)
	for i, held := range buckets {
		sum += held
		buckets[i] = sum
	}
	for i := range crossings {
		x := &crossings[i]
		place := &buckets[int((x.time-start)*scale)]
		sorted[*place].set(x.time, x.cell, Enter+EventKind(count(x.leaves)), x.leaves)
		*place++
	}
	for i := 1; i < len(sorted); i++ {
		if sorted[i-1].Time >= sorted[i].Time {
			moveBack(sorted[:i+1])
		}
	}
	return events
}

const bucketsACrossing = 3

// moveBack puts the last event in its place among the others, which are in order.
func moveBack(events []Event) {
	i := len(events) - 1
	e := events[i]
	for ; i > 0 && e.before(&events[i-1]); i-- {
		events[i] = events[i-1]
	}
	events[i] = e
}

func (e *Event) before(other *Event) bool {
	return e.Time < other.Time || e.Time == other.Time && other.Late && !e.Late
}

// set writes field by field: copying a literal stalls the processor.
func (e *Event) set(time float64, cell int32, kind EventKind, late bool) {
	e.Time, e.Cell, e.Kind, e.Late, e.Jump = time, cell, kind, late, false
}
