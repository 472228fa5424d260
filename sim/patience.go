package sim

import (
	"cmp"
	"slices"

	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/mobility"
)

// A waiter is a request that waits for cells yet to be met. It wakes when it
// meets one, at the end of each leg and at its deadline, until every scheme has
// settled it.
type waiter struct {
	ask
	user     *user
	sequence uint64 // kept for all its events: of waiters that wake together, the oldest goes first
	deadline float64
	attempts []attempt // one a server
	open     int       // of them not settled

	tracedUntil  float64
	all, nearest meetings
}

// meetings are the contacts of the present leg by time; those before next are past.
type meetings struct {
	contacts []mobility.Contact
	next     int
	cells    []int32
}

// A waitingRoom reuses its waiters, so that events allocate nothing.
type waitingRoom struct {
	waiters []*waiter
	free    []int32
	tracer  *mobility.Tracer
}

func (e *engine) wait(u *user, request *ask) {
	room := &e.waiting
	if room.tracer == nil {
		room.tracer = e.Field.NewTracer()
	}
	if len(room.free) == 0 {
		room.free = append(room.free, int32(len(room.waiters)))
		room.waiters = append(room.waiters, &waiter{attempts: make([]attempt, len(e.servers))})
	}
	i := room.free[len(room.free)-1]
	room.free = room.free[:len(room.free)-1]
	w := room.waiters[i]
	w.ask, w.user, w.open, w.sequence = *request, u, len(e.servers), e.queue.nextSequence()
	w.deadline, w.tracedUntil = request.Time+e.Patience, request.Time
	for s := range w.attempts {
		w.attempts[s].begin(request)
	}
	e.wake(i, request.Time)
}

func (e *engine) wake(i int32, now float64) {
	w, last := e.waiting.waiters[i], now >= e.waiting.waiters[i].deadline
	p, present := w.user.locate(now)
	if e.here.moveTo(p); !present {
		e.here.vanish()
	}
	leg, more := w.user.cursor.Seek(now)
	leaving := present && (!more || leg.Start > now) // so no leg is left to give contacts
	if now >= w.tracedUntil {
		e.trace(w, leg, more, now)
	}
	metAll, metNearest := w.all.take(now), w.nearest.take(now)
	for s := range e.servers {
		met := &metAll
		if e.servers[s].Nearest {
			met = &metNearest
		}
		if w.attempts[s].settled {
			continue
		}
		// What cells hold may have changed, so the deadline takes a last look in all.
		if last || leaving && now == w.Time {
			met = e.here.reachOf(&e.servers[s])
		}
		if last || len(met.cells) > 0 {
			e.offer(w, s, met, now, last)
		}
	}
	if w.open == 0 {
		e.waiting.free = append(e.waiting.free, i)
		return
	}
	e.queue.insert(event{w.nearest.earliest(w.all.earliest(w.tracedUntil)), w.sequence, i, waiterDue})
}

// trace finds the meetings from now to the end of the leg, or of the absence.
func (e *engine) trace(w *waiter, leg *mobility.Leg, more bool, now float64) {
	w.all.contacts, w.all.next = w.all.contacts[:0], 0
	w.nearest.contacts, w.nearest.next = w.nearest.contacts[:0], 0
	switch {
	case !more || now >= w.deadline:
		w.tracedUntil = w.deadline
	case leg.Start > now:
		w.tracedUntil = min(leg.Start, w.deadline)
	default:
		w.tracedUntil = min(leg.End, w.deadline)
		var all, nearest bool
		for s := range e.servers {
			if !w.attempts[s].settled {
				all, nearest = all || !e.servers[s].Nearest, nearest || e.servers[s].Nearest
			}
		}
		if all {
			w.all.find(e.waiting.tracer, leg, now, w.tracedUntil, false)
		}
		if nearest {
			w.nearest.find(e.waiting.tracer, leg, now, w.tracedUntil, true)
		}
	}
}

// offer lets one scheme look in the cells just met.
func (e *engine) offer(w *waiter, i int, met *reach, now float64, last bool) {
	s := &e.servers[i]
	taken, satisfaction := s.look(&w.ask, &w.attempts[i], s.soft(&w.ask, e.Clock), met, last)
	if taken == online.Miss && !last {
		return
	}
	var cells []int32
	if s.Caches != nil {
		cells = e.learners(s, met)
	}
	s.settle(&w.ask, taken, satisfaction, now-w.Time, e.Catalog.Size(w.Content), cells)
	w.attempts[i].settled = true
	w.open--
}

// learners lists the cells in range, nearest first. A cell just met is among
// them, though rounding may leave the user a hair outside it.
func (e *engine) learners(s *server, met *reach) []int32 {
	if s.Nearest {
		return met.cells
	}
	cells := e.here.reachOf(s).cells
	for _, j := range met.cells {
		if !slices.Contains(cells, j) {
			cells = append(cells, j)
		}
	}
	return cells
}

func (m *meetings) find(tracer *mobility.Tracer, leg *mobility.Leg, from, to float64, nearest bool) {
	tracer.Trace(leg, from, to, nearest, func(_, _ float64, contacts []mobility.Contact) {
		m.contacts = append(m.contacts, contacts...)
	})
	slices.SortFunc(m.contacts, func(a, b mobility.Contact) int { return cmp.Compare(a.Start, b.Start) })
}

// take returns the cells met since it was last called.
func (m *meetings) take(now float64) reach {
	m.cells = m.cells[:0]
	for ; m.next < len(m.contacts) && m.contacts[m.next].Start <= now; m.next++ {
		m.cells = append(m.cells, m.contacts[m.next].Cell)
	}
	return newReach(m.cells)
}

// earliest is the time of the next meeting, if that is before t, or else t.
func (m *meetings) earliest(t float64) float64 {
	if m.next < len(m.contacts) {
		return min(t, m.contacts[m.next].Start)
	}
	return t
}
