package mobility

import (
	"math"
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
	place   int32 // in members, when it was last there; 0 if it has not been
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
func (m *meter) hear(events []Event, leg *Leg) {
	for len(events) > 0 {
		n := m.creditSets(events)
		m.followCells(events[:n])
		if events = events[n:]; len(events) == 0 {
			return
		}
		// The next event is no crossing, or ends the time of a set that is new.
		m.advance(events[0].Time)
		if events[0].Kind-Enter > Leave-Enter {
			m.changeCourse(&events[0], leg)
		} else {
			m.key ^= m.cells[events[0].Cell].key
			m.followCells(events[:1])
		}
		events = events[1:]
	}
}

// creditSets is advance for the crossings that come first, as long as their sets are in
// the table. It returns their number. In so small a loop, the waits for memory overlap.
func (m *meter) creditSets(events []Event) int {
	if !m.present || m.stride > 0 {
		return 0
	}
	slots, cells, key, tick, i := m.table.slots, m.cells, m.key, m.tick, 0
	for ; i < len(events) && events[i].Kind-Enter <= Leave-Enter; i++ {
		slot := &slots[key&uint64(len(slots)-1)]
		if slot.key != key {
			if slot = &slots[m.table.find(key)]; slot.key == 0 {
				break
			}
		}
		now := m.tickAt(events[i].Time)
		sum := slot.ticks + uint64(now-tick)
		if sum < slot.ticks {
			break
		}
		slot.ticks, tick = sum, now
		key ^= cells[events[i].Cell].key
	}
	m.userTicks += uint64(tick - m.tick)
	m.key, m.tick = key, tick
	return i
}

func (m *meter) tickAt(t float64) int64 { return int64((t - m.origin) * m.rate) }

// advance credits the time up to t to the set in reach.
func (m *meter) advance(t float64) {
	ticks := uint64(m.tickAt(t) - m.tick)
	if m.tick = m.tickAt(t); !m.present {
		return
	}
	if m.clock = t - m.offset; m.stride > 0 {
		for ticks = 0; m.nextInstant < m.clock; m.nextInstant += m.stride {
			ticks++
		}
	}
	if m.userTicks += ticks; ticks == 0 {
		return
	}
	slot := m.table.find(m.key)
	if m.table.slots[slot].key == 0 {
		if slot = m.table.insert(m.key, m.members[1:m.size]); slot < 0 {
			return
		}
	}
	m.table.credit(slot, ticks)
}

// followCells keeps each cell's seconds, and the members of the set in reach. It does
// not branch between Enter and Leave: that cannot be predicted.
func (m *meter) followCells(crossings []Event) {
	cells, members, size, jumps, clock := m.cells, m.members, m.size, 0, m.clock
	for i := range crossings {
		e := &crossings[i]
		c, leaves := &cells[e.Cell], int32(e.Kind-Enter)
		if m.present {
			clock = e.Time - m.offset
		}
		c.seconds += math.Float64frombits(math.Float64bits(clock) ^ uint64(1-leaves)<<63)
		// A new member goes last; the last one takes the place of one that leaves.
		moved, place, last, own := e.Cell, size, members[size-1], c.place
		if leaves != 0 {
			moved, place = last, own
		}
		if own == 0 {
			m.met = append(m.met, e.Cell)
		}
		members[place], cells[moved].place = moved, place
		size += 1 - 2*leaves
		jumps += count(e.Jump)
	}
	m.sums.entries += int64((len(crossings)+int(size-m.size))/2 - jumps)
	m.size = size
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
		c.seconds, c.place = 0, 0
	}
	m.sums.present += m.clock
	m.sums.independent += m.clock * (1 - missed)
	m.addTotal(m.userTicks, 0)
	m.clock, m.userTicks, m.met = 0, 0, m.met[:0]
}
