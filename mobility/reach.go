package mobility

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

// A lookahead gives reach under patience: a request made at t reaches the cells met
// during [t, t+patience], so each Enter moves that much earlier. Other events wait
// until no Enter can pass them.
type lookahead struct {
	patience float64
	from, to float64 // of the requests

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
		case Appear, Leave, Vanish:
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
	l.delayed = l.delayed[:0]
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
	e.Time = max(l.from, min(e.Time, l.to))
	l.out = append(l.out, e)
}
