package mobility

import "slices"

// A stretch is a span of one user's presence with all its contacts.
type stretch struct {
	start, end float64
	inRange    []Contact // those of one cell do not touch; they may reach beyond the ends
	nearest    []Contact // in order of time
	turn       bool      // a leg begins with it
	jump       bool      // the user does not get here by moving on from the last stretch

	// rounding is the seconds within which a crossing counts as at an end of the
	// stretch, and no contact may lie wholly there. So the events do not depend on
	// where a movement is cut into legs.
	rounding float64
}

// A contactState turns one user's stretches into events. A contact that runs on
// from one stretch into the next makes none.
type contactState struct {
	present bool
	end     float64 // of the last stretch
	inRange []int32 // at that time
	nearest int32
}

func newContactState() contactState { return contactState{nearest: NoCell} }

// vanish ends the user's presence with the last stretch.
func (c *contactState) vanish(events []Event) []Event {
	if !c.present {
		return events
	}
	for _, cell := range c.inRange {
		events = append(events, Event{Time: c.end, Cell: cell, Kind: Leave, Late: true})
	}
	events = c.handOver(events, c.end, NoCell, true)
	c.present, c.inRange = false, c.inRange[:0]
	return append(events, Event{Time: c.end, Cell: NoCell, Kind: Vanish, Late: true})
}

// begin appends what happens to the user's presence and leg as s begins.
func (c *contactState) begin(events []Event, s *stretch) []Event {
	if s.start > c.end {
		events = c.vanish(events)
	}
	if !c.present {
		events, s.jump = append(events, Event{Time: s.start, Cell: NoCell, Kind: Appear}), true
	}
	c.present, c.end = true, s.end
	if s.turn {
		events = append(events, Event{})
		events[len(events)-1].set(s.start, NoCell, Turn, false)
	}
	return events
}

// add gives the sorter the events up to the end of s, but not those at that instant:
// they depend on what follows.
func (c *contactState) add(sorter *eventSorter, s *stretch) {
	sorter.events = c.begin(sorter.events, s)
	atStart, atEnd := sorter.addCrossings(s)
	if !slices.Equal(atStart, c.inRange) {
		sorter.events = c.changeAtStart(sorter.events, s, atStart)
	}
	c.inRange = append(c.inRange[:0], atEnd...)
	if len(s.nearest) > 0 || c.nearest != NoCell {
		sorter.events = c.handovers(sorter.events, s)
	}
	sorter.endStretch(s)
}

// changeAtStart appends the crossings between the last stretch and this one.
func (c *contactState) changeAtStart(events []Event, s *stretch, atStart []int32) []Event {
	missing := func(cells, from []int32, e Event) {
		for _, e.Cell = range cells {
			if !slices.Contains(from, e.Cell) {
				events = append(events, e)
			}
		}
	}
	if s.jump {
		missing(c.inRange, atStart, Event{Time: s.start, Kind: Leave})
	}
	missing(atStart, c.inRange, Event{Time: s.start, Kind: Enter, Jump: s.jump})
	if !s.jump {
		missing(c.inRange, atStart, Event{Time: s.start, Kind: Leave, Late: true})
	}
	return events
}

func (c *contactState) handovers(events []Event, s *stretch) []Event {
	until := s.start // the nearest cell is known so far
	for _, contact := range s.nearest {
		if contact.End-contact.Start <= s.rounding {
			continue
		}
		if contact.Start > until+s.rounding {
			events, until = c.handOver(events, until, NoCell, until > s.start || !s.jump), contact.Start
		}
		events, until = c.handOver(events, until, contact.Cell, false), contact.End
	}
	if until < s.end-s.rounding {
		events = c.handOver(events, until, NoCell, until > s.start || !s.jump)
	}
	return events
}

func (c *contactState) handOver(events []Event, time float64, cell int32, late bool) []Event {
	if cell == c.nearest {
		return events
	}
	c.nearest = cell
	return append(events, Event{Time: time, Cell: cell, Kind: Handover, Late: late})
}
