package mobility

import (
	"math/bits"
	"slices"
)

// A setCounter plays contacts in order of time, and credits each moment to the
// set of cells then reachable.
type setCounter struct {
	table        *setTable
	keys         []uint64 // by cell
	origin, rate float64  // a time is (t - origin) · rate ticks
	total, carry uint64   // all ticks counted

	crossings, sorted []crossing
	buckets           []int32
	members           []int32
}

// ticksAWindow makes a tick as fine as a float64 is at the window's end.
const ticksAWindow = 0x1p52

// A crossing toggles one cell's key.
type crossing struct {
	tick int64
	key  uint64
}

func (c *setCounter) tick(t float64) int64 { return int64((t - c.origin) * c.rate) }

func (c *setCounter) addTotal(ticks, carry uint64) {
	var over uint64
	c.total, over = bits.Add64(c.total, ticks, 0)
	c.carry += carry + over
}

func (c *setCounter) totalTicks() float64 { return float64(c.carry)*0x1p64 + float64(c.total) }

// add counts [start, end], given all its contacts.
func (c *setCounter) add(start, end float64, contacts []Contact) {
	now, last := c.tick(start), c.tick(end)
	c.addTotal(uint64(last-now), 0)
	key, n := emptyKey, 0
	crossings := slices.Grow(c.crossings[:0], 2*len(contacts))[:2*len(contacts)]
	for i := range contacts {
		contact := &contacts[i]
		enter, leave, word := c.tick(contact.Start), c.tick(contact.End), c.keys[contact.Cell]
		later := count(enter > now)
		key ^= word & uint64(later-1)
		crossings[n] = crossing{enter, word}
		n += later
		crossings[n] = crossing{leave, word}
		n += count(leave < last)
	}
	c.crossings = crossings
	table := c.table
	for _, next := range c.inOrder(crossings[:n], now, last) {
		if next.tick > now {
			if slot := table.find(key); table.slots[slot].key != 0 {
				table.credit(slot, uint64(next.tick-now))
			} else {
				c.creditNew(key, now, next.tick, contacts)
			}
		}
		now, key = next.tick, key^next.key
	}
}

// creditNew lists the members of a set that is met for the first time.
func (c *setCounter) creditNew(key uint64, now, until int64, contacts []Contact) {
	if c.table.full {
		return
	}
	members, n := slices.Grow(c.members[:0], len(contacts))[:len(contacts)], 0
	for i := range contacts {
		contact := &contacts[i]
		members[n] = contact.Cell
		n += count(c.tick(contact.Start) <= now) & count(now < c.tick(contact.End))
	}
	c.members = members
	if slot := c.table.insert(key, members[:n]); slot >= 0 {
		c.table.credit(slot, uint64(until-now))
	}
}

// inOrder sorts crossings within [first, last] by time, and ends them with one
// at last. They are about evenly spread, so buckets leave little to compare.
func (c *setCounter) inOrder(crossings []crossing, first, last int64) []crossing {
	n := len(crossings)
	sorted := slices.Grow(c.sorted[:0], n+1)[:n+1]
	c.sorted = sorted
	sorted[n] = crossing{tick: last}

	shift := uint(max(0, bits.Len64(uint64(last-first))-bits.Len(uint(2*n)))) & 63
	size := int((last-first)>>shift) + 2
	buckets := slices.Grow(c.buckets[:0], size)[:size]
	c.buckets = buckets
	clear(buckets)
	for _, x := range crossings {
		buckets[(x.tick-first)>>shift+1]++
	}
	sum := int32(0)
	for i, held := range buckets {
		sum += held
		buckets[i] = sum
	}
	for _, x := range crossings {
		b := &buckets[(x.tick-first)>>shift]
		sorted[*b] = x
		*b++
	}
	for i := 1; i < n; i++ {
		x, j := sorted[i], i
		for ; j > 0 && sorted[j-1].tick > x.tick; j-- {
			sorted[j] = sorted[j-1]
		}
		sorted[j] = x
	}
	return sorted
}

// addInstant counts one tick for the set that is reachable at time t.
func (c *setCounter) addInstant(t float64, contacts []Contact) {
	now, key := c.tick(t), emptyKey
	for _, contact := range contacts {
		if c.tick(contact.Start) <= now && now < c.tick(contact.End) {
			key ^= c.keys[contact.Cell]
		}
	}
	c.addTotal(1, 0)
	if slot := c.table.find(key); c.table.slots[slot].key != 0 {
		c.table.credit(slot, 1)
	} else {
		c.creditNew(key, now, now+1, contacts)
	}
}
