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
	total, carry uint64  // all ticks credited to sets
	sums         userSums

	// If stride is above 0, sets count only at instants that many seconds of presence apart.
	stride, nextInstant float64

	// The user being followed.
	present         bool
	clock, offset   float64 // seconds present so far; while present, that is the time less offset
	tick, userTicks int64   // of the last event; and those credited so far
	key             uint64  // of the set in reach
	crossings       int64   // those no longer counted in cells, less two for each jump into a cell

	cells   []meteredCell // cell j is at j+1, after one for NoCell that changes nothing
	recent  []int32       // recent[:recents] has the cells in reach, and some that no longer are
	recents int
	met     []int32 // with recent, all that have been in reach, in the order of first meeting

	_ [64]byte // keeps two meters off one cache line
}

type meteredCell struct {
	// Out of reach, seconds is the time T spent in reach so far. In reach, it is the clock
	// at the Enter minus T. So an Enter and a Leave both set it to clock - seconds, with no branch.
	seconds   float64
	key       uint64
	crossings uint32 // since it was put in recent; odd while in reach
	isMet     bool
}

// ticksAWindow makes a tick as fine as a float64 is at the window's end.
const ticksAWindow = 0x1p52

func newMeter(cells, users int, survey Survey, stride float64) *meter {
	m := &meter{
		table: newSetTable(survey.MaxSets, cells, users), origin: survey.From, rate: ticksAWindow / max(survey.To-survey.From, 1e-200),
		stride: stride, key: emptyKey, cells: make([]meteredCell, cells+1), recent: make([]int32, cells+1), met: make([]int32, 0, cells+1),
	}
	for j := range int32(cells) {
		m.cell(j).key = cellKey(j)
	}
	return m
}

func (m *meter) cell(j int32) *meteredCell { return &m.cells[int(j)+1] }

// hear takes the user's next events.
func (m *meter) hear(events []Event) {
	m.cell(NoCell).crossings = 1 // keeps it out of recent
	for i := 0; i < len(events); i++ {
		e := &events[i]
		m.advance(e.Time)
		switch e.Kind {
		case Appear:
			m.present, m.offset, m.tick = true, e.Time-m.clock, m.tickAt(e.Time)
		case Vanish:
			m.present = false
		case Turn, Enter, Leave:
			m.key ^= m.cross(e, m.clock)
			m.crossings -= 2 * int64(count(e.Jump))
		}
		if m.present && m.stride == 0 {
			i += m.hearUsualEvents(events[i+1:])
		}
	}
}

// hearUsualEvents is hear for the turns and crossings that come first, as long as their
// sets are in the table, in a loop without calls. It returns their number.
func (m *meter) hearUsualEvents(events []Event) int {
	t, key, tick, i := m.table, m.key, m.tick, 0
	for ; i < len(events); i++ {
		e, set := &events[i], &t.sets[t.slots[key&uint64(len(t.slots)-1)]]
		if set.key != key {
			set = &t.sets[*t.slot(key)]
		}
		now := m.tickAt(e.Time)
		sum := set.ticks + uint64(now-tick)
		// Stop at a new set, at any other kind (a kind is unsigned), at a jump, and at an overflow.
		if set.key != key || e.Kind-Turn > Leave-Turn || e.Jump || sum < set.ticks {
			break
		}
		set.ticks, tick = sum, now
		key ^= m.cross(e, e.Time-m.offset)
	}
	m.key, m.tick, m.userTicks = key, tick, m.userTicks+tick-m.tick
	return i
}

// cross takes a Turn, an Enter or a Leave, and returns the cell's key.
func (m *meter) cross(e *Event, clock float64) uint64 {
	cell := e.Cell | (int32(e.Kind/Enter) - 1) // NoCell for a Turn, with no branch
	c := m.cell(cell)
	c.seconds = clock - c.seconds
	m.recent[m.recents] = cell
	m.recents += count(c.crossings == 0)
	c.crossings++
	return c.key
}

func (m *meter) tickAt(t float64) int64 { return int64((t - m.origin) * m.rate) }

// advance credits the time up to t to the set in reach.
func (m *meter) advance(t float64) {
	if !m.present {
		return
	}
	ticks := m.tickAt(t) - m.tick
	m.clock, m.tick = t-m.offset, m.tickAt(t)
	if m.stride > 0 {
		for ticks = 0; m.nextInstant < m.clock; m.nextInstant += m.stride {
			ticks++
		}
	}
	m.userTicks += ticks
	if ticks == 0 {
		return
	}
	set := *m.table.slot(m.key)
	if set == noSet && !m.table.full {
		set = m.table.insert(m.key, m.inReach())
	}
	m.table.credit(set, uint64(ticks))
}

// inReach lists the members of the set. Only a new set needs them, so only then is recent thinned.
func (m *meter) inReach() []int32 {
	recent, met, kept, mets := m.recent[:m.recents], m.met[:cap(m.met)], 0, len(m.met)
	for _, j := range recent {
		c := m.cell(j)
		recent[kept], met[mets] = j, j
		kept, mets = kept+int(c.crossings%2), mets+count(!c.isMet)
		m.crossings += int64(c.crossings &^ 1)
		c.crossings, c.isMet = c.crossings%2, true
	}
	m.recents, m.met = kept, met[:mets]
	return recent[:kept]
}

func (m *meter) addTotal(ticks, carry uint64) {
	var over uint64
	m.total, over = bits.Add64(m.total, ticks, 0)
	m.carry += carry + over
}

func (m *meter) totalTicks() float64 { return float64(m.carry)*0x1p64 + float64(m.total) }

// row is the user's q_ij, once it has left all cells.
func (m *meter) row(user int) Row {
	m.inReach() // none is, so this only completes met
	row := Row{User: user, Present: m.clock, Cells: slices.DeleteFunc(slices.Clone(m.met), func(j int32) bool { return m.cell(j).seconds <= 0 })}
	slices.Sort(row.Cells)
	row.Q = make([]float64, len(row.Cells))
	for i, j := range row.Cells {
		row.Q[i] = min(1, m.cell(j).seconds/m.clock)
	}
	return row
}

// closeRow adds the user to the sums, and makes ready for the next one.
func (m *meter) closeRow(user int, keep bool) {
	if keep && m.clock > 0 {
		m.sums.rows = append(m.sums.rows, m.row(user))
	}
	clock, crossings := m.clock, m.crossings
	missed, inReach, perSecond := 1.0, 0.0, 1/clock
	m.met = append(m.met, m.recent[:m.recents]...)
	for _, j := range m.met {
		c := m.cell(j)
		if c.seconds > 0 { // so a cell that is listed twice counts once
			inReach += c.seconds
			missed *= (clock - c.seconds) * perSecond
		}
		crossings += int64(c.crossings)
		c.seconds, c.crossings, c.isMet = 0, 0, false
	}
	m.sums.present += clock
	m.sums.inReach += inReach
	m.sums.independent += clock * (1 - max(0, missed))
	m.sums.entries += crossings / 2
	m.addTotal(uint64(m.userTicks), 0)
	m.clock, m.userTicks, m.crossings, m.recents, m.met = 0, 0, 0, 0, m.met[:0]
}
