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

// hear takes the user's next events; leg is that of a Turn among them.
func (m *meter) hear(events []Event, leg Leg) {
	for len(events) > 0 {
		if events = events[m.crossings(events):]; len(events) == 0 {
			return
		}
		e := &events[0]
		events = events[1:]
		if e.Kind == Turn || e.Kind == Vanish {
			m.sums.distance += m.speed * (e.Time - m.turned)
			m.speed, m.turned = length(leg.Velocity)*float64(count(e.Kind == Turn)), e.Time
		}
		switch e.Kind {
		case Appear:
			m.present, m.tick, m.offset = true, m.tickAt(e.Time), e.Time-m.clock
		case Vanish:
			m.advance(e.Time)
			m.present = false
		}
	}
}

// crossings takes the Enter and Leave events that come first, and returns their
// number. It does not branch on which an event is: that cannot be predicted.
func (m *meter) crossings(events []Event) int {
	n := len(m.met)
	met := slices.Grow(m.met, len(events))[:n+len(events)]
	i, entries := 0, 0
	for ; i < len(events) && events[i].Kind-Enter <= Leave-Enter; i++ {
		e := &events[i]
		if m.present {
			m.advance(e.Time)
		}
		c, leaves := &m.cells[e.Cell], int32(e.Kind-Enter)
		c.seconds += float64(2*leaves-1) * m.clock
		m.key ^= c.key
		// A new member goes last; the last one takes the place of one that leaves.
		mask := -leaves
		moved, place := e.Cell^(e.Cell^m.members[m.size-1])&mask, m.size^(m.size^c.place)&mask
		m.members[place], m.cells[moved].place = moved, place
		m.size += 1 - 2*leaves
		met[n] = e.Cell
		n, c.met = n+int(1-c.met), 1
		entries += int(1-leaves) & count(!e.Jump)
	}
	m.met = met[:n]
	m.sums.entries += int64(entries)
	return i
}

func (m *meter) tickAt(t float64) int64 { return int64((t - m.origin) * m.rate) }

// advance credits the time up to t to the set in reach.
func (m *meter) advance(t float64) {
	tick := m.tickAt(t)
	ticks := uint64(tick - m.tick)
	m.tick, m.clock = tick, t-m.offset
	if m.stride > 0 {
		for ticks = 0; m.nextInstant < m.clock; m.nextInstant += m.stride {
			ticks++
		}
	}
	if ticks == 0 {
		return
	}
	m.userTicks += ticks
	slot := m.table.find(m.key)
	if m.table.slots[slot].key == 0 {
		if slot = m.table.insert(m.key, m.members[1:m.size]); slot < 0 {
			return
		}
	}
	m.table.credit(slot, ticks)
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
