package mobility

import (
	"math/bits"
	"slices"
	"sort"
)

// An eventSorter gathers the events of some stretches, and puts them in order. Within
// a stretch they are about evenly spread, so buckets of time leave little to compare.
// It avoids branches on geometry, and so takes about half the time of a plain sort.
type eventSorter struct {
	events  []Event  // as gathered
	buckets []uint32 // of each event, all different
	words   []bucketWord

	roundings    []rounding // one for each stretch that has events
	mostRounding float64

	ends []int32 // see splitContacts
}

// A bucketWord is 64 buckets in order of time.
type bucketWord struct {
	taken  uint64
	before int // the buckets taken in earlier words
}

// A rounding is that of the stretch which begins at from.
type rounding struct{ from, seconds float64 }

// bucketsAnEvent are so many that few events find theirs taken.
const bucketsAnEvent = 16

// addCrossings gathers the crossings within s, and returns the cells in range at its ends.
func (c *eventSorter) addCrossings(s *stretch) (atStart, atEnd []int32) {
	n, before := len(s.inRange), len(c.events)
	if before+2*n > cap(c.events) || 2*n > len(c.ends) {
		c.events, c.ends = slices.Grow(c.events, 2*n), make([]int32, max(4*n, len(c.ends)))
	}
	within, first, last := splitContacts(s.inRange, s.start+s.rounding, s.end-s.rounding, c.events[before:before+2*n], c.ends)
	c.events = c.events[:before+within]
	return c.ends[:first], c.ends[n:last]
}

// splitContacts fills events[:within] with the crossings between start and end, ends[:first]
// with the cells in range at the start, and ends[len(contacts):last] with those at the end.
func splitContacts(contacts []Contact, start, end float64, events []Event, ends []int32) (within, first, last int) {
	last = len(contacts)
	for i := range contacts {
		c := &contacts[i]
		events[within].set(c.Start, c.Cell, Enter, false)
		ends[first], ends[last] = c.Cell, c.Cell
		crosses := count(c.Start > start)
		within, first = within+crosses, first+1-crosses
		events[within].set(c.End, c.Cell, Leave, true)
		crosses = count(end > c.End)
		within, last = within+crosses, last+1-crosses
	}
	return within, first, last
}

// endStretch gives each event that was gathered for s the first free bucket from that of its time.
// Handovers are gathered last, so none comes between two crossings that moveBack must join.
func (c *eventSorter) endStretch(s *stretch) {
	first := len(c.buckets)
	if first == len(c.events) {
		return // or a user who crosses only seams would fill the memory with roundings
	}
	c.buckets = slices.Grow(c.buckets, len(c.events)-first)[:len(c.events)]
	for 64*len(c.words) <= (bucketsAnEvent+1)*len(c.events) {
		c.words = append(c.words, bucketWord{})
	}
	events, words := c.events[first:], c.words
	buckets, origin, scale := c.buckets[first:][:len(events)], s.start, float64(bucketsAnEvent*len(events))/(s.end-s.start+1e-200)
	for i := range events {
		bucket := uint(bucketsAnEvent*first + max(0, int((events[i].Time-origin)*scale)))
		for words[bucket/64].taken&(1<<(bucket%64)) != 0 {
			bucket += uint(bits.TrailingZeros64(^(words[bucket/64].taken >> (bucket % 64))))
		}
		words[bucket/64].taken |= 1 << (bucket % 64)
		buckets[i] = uint32(bucket)
	}
	c.roundings = append(c.roundings, rounding{s.start, s.rounding})
	c.mostRounding = max(c.mostRounding, s.rounding)
}

// sortInto empties the sorter into buf. At one instant the late events come last, and
// else the order of gathering holds.
func (c *eventSorter) sortInto(buf []Event) []Event {
	sorted := slices.Grow(buf[:0], len(c.events))[:len(c.events)]
	words := c.words[:min(len(c.words), (bucketsAnEvent+1)*len(sorted)/64+1)]
	sum := 0
	for i := range words {
		words[i].before = sum
		sum += bits.OnesCount64(words[i].taken)
	}
	placeByBucket(sorted, c.events, c.buckets, words)
	clear(words)
	for i := nextClose(sorted, 1, c.mostRounding); i < len(sorted); i = nextClose(sorted, i+1, c.mostRounding) {
		c.moveBack(sorted[:i+1])
	}
	c.events, c.buckets, c.roundings, c.mostRounding = c.events[:0], c.buckets[:0], c.roundings[:0], 0
	return sorted
}

// placeByBucket stays a call, as its loop would else run short of registers.
//
//go:noinline
func placeByBucket(sorted, events []Event, buckets []uint32, words []bucketWord) {
	events = events[:len(buckets)]
	for i, bucket := range buckets {
		word := &words[bucket/64]
		sorted[word.before+bits.OnesCount64(word.taken<<(^bucket%64))-1] = events[i]
	}
}

// nextClose finds the first event from i on that is not well after the one before it.
func nextClose(events []Event, i int, rounding float64) int {
	for i < len(events) && events[i].Time > events[i-1].Time+rounding {
		i++
	}
	return i
}

// moveBack puts the last event in its place among the others, which are in order.
// A cell that is entered within rounding after another is left is entered with that.
func (c *eventSorter) moveBack(events []Event) {
	i := len(events) - 1
	e := events[i]
	for ; i > 0 && e.before(&events[i-1]); i-- {
		events[i] = events[i-1]
	}
	events[i] = e
	// The two may have come in either order.
	for j := max(i, 1); j <= min(i+1, len(events)-1); j++ {
		if left, entered := &events[j-1], &events[j]; entered.Time <= left.Time+c.mostRounding && c.together(left, entered) {
			entered.Time = left.Time
			c.moveBack(events[:j+1])
		}
	}
}

func (c *eventSorter) together(left, entered *Event) bool {
	if left.Kind != Leave || !left.Late || entered.Kind != Enter {
		return false
	}
	next := sort.Search(len(c.roundings), func(i int) bool { return c.roundings[i].from > left.Time })
	return next > 0 && entered.Time <= left.Time+c.roundings[next-1].seconds
}

func (e *Event) before(other *Event) bool {
	return e.Time < other.Time || e.Time == other.Time && other.Late && !e.Late
}

// set writes field by field: copying a literal stalls the processor.
func (e *Event) set(time float64, cell int32, kind EventKind, late bool) {
	e.Time, e.Cell, e.Kind, e.Late, e.Jump = time, cell, kind, late, false
}
