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
	present          bool
	tick             int64 // of the last event
	userTicks        uint64
	clock, offset    float64 // seconds present so far; while present, that is the time less offset
	key              uint64  // of the set in reach
	crossings, jumps int64
	speed, turned    float64 // of the present leg, and when it began

	cells   []meteredCell
	recent  []int32 // recent[:recents] has the cells in reach, and some that no longer are
	recents int
	met     []int32 // with recent, all that have been in reach, in the order of first meeting

	_ [64]byte // keeps two meters off one cache line
}

type meteredCell struct {
	seconds float64 // in reach, less the clock at its Enter while it is
	key     uint64

	last            EventKind // Enter or Leave
	isRecent, isMet bool
}

// ticksAWindow makes a tick as fine as a float64 is at the window's end.
const ticksAWindow = 0x1p52

func newMeter(cells int, survey Survey, stride float64) *meter {
	m := &meter{
		table: newSetTable(survey.MaxSets), origin: survey.From, rate: ticksAWindow / max(survey.To-survey.From, 1e-200),
		stride: stride, key: emptyKey, cells: make([]meteredCell, cells), recent: make([]int32, cells+1),
	}
	for j := range m.cells {
		m.cells[j].key = cellKey(int32(j))
	}
	return m
}

// hear takes the user's next events; leg is that of a Turn among them.
func (m *meter) hear(events []Event, leg *Leg) {
	if len(m.table.slots) > cachedSlots {
		m.prefetch(events)
	}
	for i := 0; i < len(events); i++ {
		e := &events[i]
		m.advance(e.Time)
		if e.Kind == Enter || e.Kind == Leave {
			m.key ^= m.cross(e, m.clock)
			m.crossings, m.jumps = m.crossings+1, m.jumps+int64(count(e.Jump))
		} else {
			m.changeCourse(e, leg)
		}
		if m.present && m.stride == 0 {
			i += m.hearUsualCrossings(events[i+1:])
		}
	}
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

// hearUsualCrossings is hear for the crossings that come first, as long as their sets
// are in the table, in half the time. It returns their number.
func (m *meter) hearUsualCrossings(events []Event) int {
	slots, key, tick, i := m.table.slots, m.key, m.tick, 0
	for ; i < len(events); i++ {
		e, slot := &events[i], &slots[key&uint64(len(slots)-1)]
		if slot.key != key {
			slot = &slots[m.table.find(key)]
		}
		now := m.tickAt(e.Time)
		sum := slot.ticks + uint64(now-tick)
		if e.Kind != Enter && e.Kind != Leave || e.Jump || slot.key == 0 || sum < slot.ticks {
			break
		}
		slot.ticks, tick = sum, now
		key ^= m.cross(e, e.Time-m.offset)
	}
	m.userTicks += uint64(tick - m.tick)
	m.key, m.tick, m.crossings = key, tick, m.crossings+int64(i)
	return i
}

// signs subtract the clock at an Enter and add it at a Leave, with no branch: which
// comes next cannot be predicted.
var signs = [4]float64{Enter: -1, Leave: 1}

// cross returns the cell's key.
func (m *meter) cross(e *Event, clock float64) uint64 {
	c := &m.cells[e.Cell]
	c.seconds += signs[e.Kind%4] * clock
	m.recent[m.recents] = e.Cell
	m.recents += count(!c.isRecent)
	c.last, c.isRecent = e.Kind, true
	return c.key
}

func (m *meter) tickAt(t float64) int64 { return int64((t - m.origin) * m.rate) }

// advance credits the time up to t to the set in reach.
func (m *meter) advance(t float64) {
	ticks := uint64(m.tickAt(t) - m.tick)
	m.tick = m.tickAt(t)
	if !m.present {
		return
	}
	m.clock = t - m.offset
	if m.stride > 0 {
		for ticks = 0; m.nextInstant < m.clock; m.nextInstant += m.stride {
			ticks++
		}
	}
	m.userTicks += ticks
	if ticks == 0 {
		return
	}
	slot := m.table.find(m.key)
	if m.table.slots[slot].key == 0 {
		if m.table.full {
			return
		}
		if slot = m.table.insert(m.key, m.inReach()); slot < 0 {
			return
		}
	}
	m.table.credit(slot, ticks)
}

// inReach lists the members of the set. Only a new set needs them, so only then is recent thinned.
func (m *meter) inReach() []int32 {
	kept := m.recent[:0]
	for _, j := range m.recent[:m.recents] {
		c := &m.cells[j]
		if !c.isMet {
			c.isMet, m.met = true, append(m.met, j)
		}
		if c.isRecent = c.last == Enter; c.isRecent {
			kept = append(kept, j)
		}
	}
	m.recents = len(kept)
	return kept
}

// changeCourse takes an Appear, a Turn or a Vanish.
func (m *meter) changeCourse(e *Event, leg *Leg) {
	m.sums.distance += m.speed * (e.Time - m.turned)
	switch m.speed, m.turned = 0, e.Time; e.Kind {
	case Turn:
		m.speed = length(leg.Velocity)
	case Appear:
		m.present, m.offset = true, e.Time-m.clock
	case Vanish:
		m.present = false
	}
}

func (m *meter) addTotal(ticks, carry uint64) {
	var over uint64
	m.total, over = bits.Add64(m.total, ticks, 0)
	m.carry += carry + over
}

func (m *meter) totalTicks() float64 { return float64(m.carry)*0x1p64 + float64(m.total) }

// closeRow turns the user's seconds into q_ij, and makes ready for the next user.
func (m *meter) closeRow(user int, keep bool) {
	m.inReach() // none is, so this only completes met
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
		c.seconds, c.isMet = 0, false
	}
	m.sums.present += m.clock
	m.sums.independent += m.clock * (1 - missed)
	m.sums.entries += m.crossings/2 - m.jumps
	m.addTotal(m.userTicks, 0)
	m.clock, m.userTicks, m.crossings, m.jumps, m.met = 0, 0, 0, 0, m.met[:0]
}
