package mobility

import (
	"math/bits"
	"slices"
)

// A meter sums q_ij and the coverage sets from events, for one user after another.
// A cell is in reach from its Enter to its Leave, and time counts while the user
// is present.
type meter struct {
	table        *setTable
	origin, rate float64 // a time is (t - origin) · rate ticks
	total, carry uint64  // all ticks counted
	sums         userSums
	prefetched   uint64 // keeps the compiler from dropping the reads

	// If stride is above 0, sets count only at instants that many seconds of presence apart.
	stride, nextInstant float64

	// The user being followed.
	present       bool
	tick          int64 // of the last event
	userTicks     uint64
	clock, offset float64 // seconds present so far; while present, that is the time less offset
	key           uint64  // of the set in reach
	members       []int32 // of that set, in members[1:size]
	size          int32
	cells         []meteredCell
	met           []int32 // the cells that have been in reach

	speed, turned float64 // of the present leg, and when it began

	_ [64]byte // keeps two meters off one cache line
}

type meteredCell struct {
	seconds float64 // in reach, less the clock at its Enter while it is
	key     uint64
	place   int32 // in members
	met     int32
}

// ticksAWindow makes a tick as fine as a float64 is at the window's end.
const ticksAWindow = 0x1p52

func newMeter(cells int, survey Survey, stride float64) *meter {
	m := &meter{
		table: newSetTable(survey.MaxSets), origin: survey.From, rate: ticksAWindow / max(survey.To-survey.From, 1e-200),
		stride: stride, key: emptyKey, cells: make([]meteredCell, cells), members: make([]int32, cells+2), size: 1,
	}
	for j := range m.cells {
		m.cells[j].key = cellKey(int32(j))
	}
	return m
}

// hear takes the user's next events; leg is that of a Turn among them. It does not
// branch between Enter and Leave: that cannot be predicted.
func (m *meter) hear(events []Event, leg *Leg) {
	n, entries := len(m.met), 0
	met := slices.Grow(m.met, len(events))[:n+len(events)]
	table, cells, members := m.table, m.cells, m.members
	key, size, tick, clock := m.key, m.size, m.tick, m.clock
	if len(table.slots) > cachedSlots {
		m.prefetch(events)
	}
	for i := range events {
		e := &events[i]
		now := int64((e.Time - m.origin) * m.rate)
		if m.present {
			ticks := uint64(now - tick)
			if clock = e.Time - m.offset; m.stride > 0 {
				ticks = m.instantsBefore(clock)
			}
			if m.userTicks += ticks; ticks > 0 {
				if slot := table.find(key); table.slots[slot].key != 0 {
					table.credit(slot, ticks)
				} else if slot = table.insert(key, members[1:size]); slot >= 0 {
					table.credit(slot, ticks)
				}
			}
		}
		tick = now
		leaves := int32(e.Kind - Enter)
		if leaves > 1 {
			m.changeCourse(e, leg, clock)
			continue
		}
		c := &cells[e.Cell]
		c.seconds += float64(2*leaves-1) * clock
		key ^= c.key
		// A new member goes last; the last one takes the place of one that leaves.
		moved, place := e.Cell^(e.Cell^members[size-1])&-leaves, size^(size^c.place)&-leaves
		members[place], cells[moved].place = moved, place
		size += 1 - 2*leaves
		met[n] = e.Cell
		n, c.met = n+int(1-c.met), 1
		entries += int(1-leaves) & count(!e.Jump)
	}
	m.key, m.size, m.tick, m.clock, m.met = key, size, tick, clock, met[:n]
	m.sums.entries += int64(entries)
}

// cachedSlots of the table fit in a processor's cache.
const cachedSlots = 1 << 13

// prefetch reads the slots that the events will need, so that the waits for memory overlap.
func (m *meter) prefetch(events []Event) {
	slots, key, read := m.table.slots, m.key, uint64(0)
	for i := range events {
		if cell := events[i].Cell; cell != NoCell {
			key ^= m.cells[cell].key
			read += slots[key&uint64(len(slots)-1)].key
		}
	}
	m.prefetched = read
}

// changeCourse takes an Appear, a Turn or a Vanish.
func (m *meter) changeCourse(e *Event, leg *Leg, clock float64) {
	m.sums.distance += m.speed * (e.Time - m.turned)
	switch m.speed, m.turned = 0, e.Time; e.Kind {
	case Turn:
		m.speed = length(leg.Velocity)
	case Appear:
		m.present, m.offset = true, e.Time-clock
	case Vanish:
		m.present = false
	}
}

func (m *meter) instantsBefore(clock float64) (n uint64) {
	for ; m.nextInstant < clock; m.nextInstant += m.stride {
		n++
	}
	return n
}

func (m *meter) addTotal(ticks, carry uint64) {
	var over uint64
	m.total, over = bits.Add64(m.total, ticks, 0)
	m.carry += carry + over
}

func (m *meter) totalTicks() float64 { return float64(m.carry)*0x1p64 + float64(m.total) }

// closeRow turns the user's seconds into q_ij, and makes ready for the next user.
func (m *meter) closeRow(user int, keep bool) {
	if keep && m.clock > 0 {
		row := Row{User: user, Present: m.clock, Cells: slices.DeleteFunc(slices.Clone(m.met), func(j int32) bool { return m.cells[j].seconds <= 0 })}
		slices.Sort(row.Cells)
		row.Q = make([]float64, len(row.Cells))
		for i, j := range row.Cells {
			row.Q[i] = min(1, m.cells[j].seconds/m.clock)
		}
		m.sums.rows = append(m.sums.rows, row)
	}
	missed := 1.0
	for _, j := range m.met {
		c := &m.cells[j]
		if c.seconds > 0 {
			m.sums.inReach += c.seconds
			missed *= 1 - min(1, c.seconds/m.clock)
		}
		c.seconds, c.met = 0, 0
	}
	m.sums.present += m.clock
	m.sums.independent += m.clock * (1 - missed)
	m.addTotal(m.userTicks, 0)
	m.clock, m.userTicks, m.met = 0, 0, m.met[:0]
}
