package mobility

import "slices"

// A crossingSorter is scratch memory for putting a stretch's crossings in order.
// It avoids branches on geometry, and so takes about half the time of a plain sort.
type crossingSorter struct {
	crossings      []Event // entries first, so that they go first at one instant
	atStart, atEnd []int32
	buckets        []int32
	handovers      []Event
}

// split notes the crossings within s, and lists the cells in range at its ends.
func (c *crossingSorter) split(s *stretch) (atStart, atEnd []int32) {
	n := len(s.inRange)
	c.crossings = slices.Grow(c.crossings[:0], 2*n)[:2*n]
	c.atStart, c.atEnd = slices.Grow(c.atStart[:0], n)[:n], slices.Grow(c.atEnd[:0], n)[:n]
	enters, leaves, atStart, atEnd := c.crossings[:n], c.crossings[n:], c.atStart, c.atEnd
	start, end := s.start+s.rounding, s.end-s.rounding
	var entered, left, first, last int
	for i := range s.inRange {
		contact := &s.inRange[i]
		opens, closes := count(contact.Start <= start), count(contact.End >= end)
		real := (opens | count(contact.Start < end)) & (closes | count(contact.End > start))
		enters[entered] = Event{Time: contact.Start, Cell: contact.Cell, Kind: Enter}
		leaves[left] = Event{Time: contact.End, Cell: contact.Cell, Kind: Leave, Late: true}
		atStart[first], atEnd[last] = contact.Cell, contact.Cell
		entered, left = entered+real&^opens, left+real&^closes
		first, last = first+real&opens, last+real&closes
	}
	c.crossings = append(enters[:entered], leaves[:left]...)
	return atStart[:first], atEnd[:last]
}

// appendSorted appends the crossings in order of time. They are about evenly
// spread, so a bucket sort leaves little to compare.
func (c *crossingSorter) appendSorted(events []Event, s *stretch) []Event {
	n, first := len(c.crossings), len(events)
	if n == 0 {
		return events
	}
	events = slices.Grow(events, n)[:first+n]
	sorted := events[first:]
	size := 4*n + 2
	buckets := slices.Grow(c.buckets[:0], size)[:size]
	c.buckets = buckets
	clear(buckets)
	start, scale := s.start, float64(4*n)/max(s.end-s.start, 1e-200)
	for i := range c.crossings {
		buckets[int((c.crossings[i].Time-start)*scale)+1]++
	}
	sum := int32(0)
	for i, held := range buckets {
		sum += held
		buckets[i] = sum
	}
	for i := range c.crossings {
		b := &buckets[int((c.crossings[i].Time-start)*scale)]
		sorted[*b] = c.crossings[i]
		*b++
	}
	for i := 1; i < n; i++ {
		if sorted[i-1].Time <= sorted[i].Time {
			continue
		}
		x, j := sorted[i], i
		for ; j > 0 && sorted[j-1].Time > x.Time; j-- {
			sorted[j] = sorted[j-1]
		}
		sorted[j] = x
	}
	return events
}
