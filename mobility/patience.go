package mobility

import (
	"math"
	"slices"
)

// A lookahead turns contacts into reach under patience: a request made at t
// reaches the cells met during [t, t+patience], so each contact counts from
// patience seconds before it starts. It holds only that much of the past.
type lookahead struct {
	patience float64
	until    float64 // the last instant of a request
	emit     func(start, end float64, contacts []Contact)

	present []interval // not yet emitted
	open    []Contact  // stretched, and merged for each cell
	latest  []int32    // for each cell, 1 + the place in open of its last contact
	clipped []Contact
}

type interval struct{ start, end float64 }

// add takes the contacts of the user's next stretch of presence.
func (l *lookahead) add(start, end float64, contacts []Contact) {
	if last := len(l.present) - 1; last >= 0 && l.present[last].end == start {
		l.present[last].end = min(end, l.until)
	} else if start < l.until {
		l.present = append(l.present, interval{start, min(end, l.until)})
	}
	slices.SortFunc(contacts, byStart)
	for _, c := range contacts {
		c.Start -= l.patience
		if i := l.latest[c.Cell] - 1; i >= 0 && c.Start <= l.open[i].End {
			l.open[i].End = max(l.open[i].End, c.End)
		} else {
			l.open = append(l.open, c)
			l.latest[c.Cell] = int32(len(l.open))
		}
	}
	l.release(end - l.patience)
}

// finish emits the rest, once the user will meet nothing more.
func (l *lookahead) finish() { l.release(math.Inf(1)) }

// release emits the reach of requests up to known: no later contact changes it.
func (l *lookahead) release(known float64) {
	for len(l.present) > 0 && l.present[0].start < known {
		p := &l.present[0]
		end := min(p.end, known)
		l.clipped = l.clipped[:0]
		for _, c := range l.open {
			if c.Start, c.End = max(c.Start, p.start), min(c.End, end); c.Start < c.End {
				l.clipped = append(l.clipped, c)
			}
		}
		l.emit(p.start, end, l.clipped)
		if p.start = end; p.start == p.end {
			l.present = l.present[1:]
		}
	}
	kept := l.open[:0]
	for _, c := range l.open {
		l.latest[c.Cell] = 0 // a cell's later contact comes later in open, and ends later
		if c.End > known {
			kept = append(kept, c)
			l.latest[c.Cell] = int32(len(kept))
		}
	}
	l.open = kept
}
