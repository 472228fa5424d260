package mobility

import "slices"

// A crossingSorter is scratch memory for putting a stretch's crossings in order.
// It avoids branches on geometry, and so takes about half the time of a plain sort.
type crossingSorter struct {
	enters, leaves []crossing
	atStart, atEnd []int32
	buckets        []int32
	handovers      []Event
}

type crossing struct {
	time         float64
	cell, bucket int32
}

// split notes the crossings within s, and lists the cells in range at its ends.
func (c *crossingSorter) split(s *stretch) (atStart, atEnd []int32) {
	n := len(s.inRange)
	if cap(c.enters) < n {
		c.enters, c.leaves, c.atStart, c.atEnd = make([]crossing, 2*n), make([]crossing, 2*n), make([]int32, 2*n), make([]int32, 2*n)
		c.buckets = make([]int32, 2*n*bucketsAContact+2)
	}
	enters, leaves, atStart, atEnd := c.enters[:n], c.leaves[:n], c.atStart[:n], c.atEnd[:n]
	start, end := s.start+s.rounding, s.end-s.rounding
	var entered, left, first, last int
	for i := range s.inRange {
		contact := &s.inRange[i]
		opens, closes := count(start >= contact.Start), count(contact.End >= end)
		if contact.Start >= end && opens == 0 || contact.End <= start && closes == 0 {
			continue // only rounding made it
		}
		enters[entered].time, enters[entered].cell, atStart[first] = contact.Start, contact.Cell, contact.Cell
		leaves[left].time, leaves[left].cell, atEnd[last] = contact.End, contact.Cell, contact.Cell
		entered, left, first, last = entered+1-opens, left+1-closes, first+opens, last+closes
	}
	c.enters, c.leaves = enters[:entered], leaves[:left]
	return atStart[:first], atEnd[:last]
}

const bucketsAContact = 6

// appendSorted appends the crossings in order of time, and at one instant the entries
// first. They are about evenly spread, so a bucket sort leaves little to compare.
func (c *crossingSorter) appendSorted(events []Event, s *stretch) []Event {
	n, first := len(c.enters)+len(c.leaves), len(events)
	if n == 0 {
		return events
	}
	events = slices.Grow(events, n)[:first+n]
	sorted, buckets := events[first:], c.buckets[:n*bucketsAContact/2+2]
	clear(buckets)
	start, scale := s.start, float64(len(buckets)-2)/(s.end-s.start+1e-200)
	for _, list := range [...][]crossing{c.enters, c.leaves} {
		for i := range list {
			list[i].bucket = int32((list[i].time - start) * scale)
			buckets[list[i].bucket+1]++
		}
	}
	sum := int32(0)
	for i, held := range buckets {
		sum += held
		buckets[i] = sum
	}
	scatter(sorted, buckets, c.enters, Enter)
	scatter(sorted, buckets, c.leaves, Leave)
	for i := 1; i < n; i++ {
		for j := i; j > 0 && sorted[j-1].Time > sorted[j].Time; j-- {
			sorted[j-1], sorted[j] = sorted[j], sorted[j-1]
		}
	}
	return events
}

func scatter(sorted []Event, buckets []int32, crossings []crossing, kind EventKind) {
	for i := range crossings {
		x := &crossings[i]
		sorted[buckets[x.bucket]].set(x.time, x.cell, kind, kind == Leave)
		buckets[x.bucket]++
	}
}

// set writes field by field: copying a literal stalls the processor.
func (e *Event) set(time float64, cell int32, kind EventKind, late bool) {
	e.Time, e.Cell, e.Kind, e.Late, e.Jump = time, cell, kind, late, false
}
