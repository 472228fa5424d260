package mobility

import "slices"

// These filters turn a user's events into those of what a request would reach.

// nearestOnly makes the nearest cell the only one in range.
type nearestOnly struct {
	cell int32
	out  []Event
}

func (n *nearestOnly) filter(events []Event) []Event {
	n.out = n.out[:0]
	for _, e := range events {
		if e.Kind != Handover {
			if e.Kind != Enter && e.Kind != Leave {
				n.out = append(n.out, e)
			}
			continue
		}
		if n.cell != NoCell {
			n.out = append(n.out, Event{Time: e.Time, Cell: n.cell, Kind: Leave})
		}
		if n.cell = e.Cell; n.cell != NoCell {
			n.out = append(n.out, Event{Time: e.Time, Cell: n.cell, Kind: Enter})
		}
	}
	return n.out
}

// longStays keeps the stays that last a dwell, and enters each when it has.
type longStays struct {
	dwell   float64
	pending []Event // at the times when they will have
	out     []Event
}

func (l *longStays) filter(events []Event) []Event {
	l.out = l.out[:0]
	for _, e := range events {
		for ; len(l.pending) > 0 && l.pending[0].Time <= e.Time; l.pending = l.pending[1:] {
			l.out = append(l.out, l.pending[0])
		}
		if e.Kind == Enter {
			e.Time += l.dwell
			l.pending = append(l.pending, e)
		} else if i := slices.IndexFunc(l.pending, func(p Event) bool { return p.Cell == e.Cell }); i >= 0 {
			l.pending = slices.Delete(l.pending, i, i+1)
		} else {
			l.out = append(l.out, e)
		}
	}
	return l.out
}

// A lookahead gives reach under patience: a request made at t reaches the cells met
// during [t, t+patience], so each Enter moves that much earlier. A Leave moves earlier
// by the dwell. All but an Enter wait until no Enter can pass them.
type lookahead struct {
	patience, dwell float64
	from, to        float64 // of the requests
	now             float64 // of the last event given

	delayed []Event
	stays   []int32 // by cell, those under way
	out     []Event
}

func (l *lookahead) filter(events []Event) []Event {
	l.out = l.out[:0]
	for _, e := range events {
		switch e.Kind {
		case Enter:
			e.Time -= l.patience
			l.release(e.Time)
			l.emit(e)
		case Leave:
			e.Time -= l.dwell
			at := len(l.delayed)
			for at > 0 && l.delayed[at-1].Time > e.Time {
				at--
			}
			l.delayed = slices.Insert(l.delayed, at, e)
		case Appear, Vanish:
			l.delayed = append(l.delayed, e)
		}
	}
	if len(events) > 0 {
		l.release(events[len(events)-1].Time - l.patience)
	}
	return l.out
}

// finish gives the rest, once the user will meet nothing more.
func (l *lookahead) finish() []Event {
	l.out = l.out[:0]
	for _, e := range l.delayed {
		l.emit(e)
	}
	l.delayed, l.now = l.delayed[:0], l.from
	return l.out
}

// release emits the delayed events before t.
func (l *lookahead) release(t float64) {
	for ; len(l.delayed) > 0 && l.delayed[0].Time < t; l.delayed = l.delayed[1:] {
		l.emit(l.delayed[0])
	}
}

// emit passes on only the first Enter and the last Leave of stays that overlap.
func (l *lookahead) emit(e Event) {
	switch e.Kind {
	case Enter:
		if l.stays[e.Cell]++; l.stays[e.Cell] > 1 {
			return
		}
	case Leave:
		if l.stays[e.Cell]--; l.stays[e.Cell] > 0 {
			return
		}
	}
	e.Time = max(l.now, min(e.Time, l.to))
	l.now = e.Time
	l.out = append(l.out, e)
}
