package mobility

import (
	"cmp"
	"math"
	"slices"
)

// Snapshot is a source whose users stay as they are at the start of a query's window.
func Snapshot(source ContactSource) ContactSource { return snapshot{source} }

type snapshot struct{ ContactSource }

func (s snapshot) Follow(user int, query Query) Track {
	moment := query
	moment.To = min(query.To, query.From+1)
	return &snapshotTrack{Track: s.ContactSource.Follow(user, moment), query: query}
}

type snapshotTrack struct {
	Track
	query Query
	done  bool
}

func (t *snapshotTrack) Leg() *Leg {
	if t.Track.Leg() == nil {
		return nil
	}
	return &Leg{Start: t.query.From, End: t.query.To, From: t.Track.Leg().At(t.query.From)}
}

// Next relies on a track's first events coming together.
func (t *snapshotTrack) Next(buf []Event) ([]Event, error) {
	if t.done {
		return buf[:0], nil
	}
	t.done = true
	events, err := t.Track.Next(buf)
	events = slices.DeleteFunc(events, func(e Event) bool { return e.Time > t.query.From || e.Late })
	state := newContactState()
	for i := range events {
		state.apply(&events[i])
	}
	state.end = t.query.To
	return state.vanish(events), err
}

// apply notes the effect of an event.
func (c *contactState) apply(e *Event) {
	switch e.Kind {
	case Appear, Vanish:
		c.present = e.Kind == Appear
	case Enter:
		c.inRange = append(c.inRange, e.Cell)
	case Leave:
		c.inRange = slices.DeleteFunc(c.inRange, func(cell int32) bool { return cell == e.Cell })
	case Handover:
		c.nearest = e.Cell
	}
}

// SplitByHours divides the users' presence between some hours of each day and the
// others. The hours are spans of seconds from midnight, and clock is the time of day
// at time 0. Neither part gives a Turn, and so neither has positions.
func SplitByHours(source ContactSource, hours []Range, clock float64) (inside, outside ContactSource) {
	hours = slices.SortedFunc(slices.Values(hours), func(a, b Range) int { return cmp.Compare(a.Low, b.Low) })
	edges := []float64{0}
	for _, span := range hours {
		if last := len(edges) - 1; last > 0 && span.Low <= edges[last] {
			edges[last] = max(edges[last], span.High)
		} else {
			edges = append(edges, span.Low, span.High)
		}
	}
	edges = append(edges, secondsADay)
	return &duringHours{source, edges[1 : len(edges)-1], clock}, &duringHours{source, edges, clock}
}

type duringHours struct {
	ContactSource
	edges []float64 // the start and the end of each span
	clock float64
}

const secondsADay = 24 * 60 * 60

func (d *duringHours) Follow(user int, query Query) Track {
	days := int(math.Floor((query.From + d.clock) / secondsADay))
	return &hoursTrack{duringHours: d, Track: d.ContactSource.Follow(user, query), state: newContactState(), edge: len(d.edges) * max(0, days)}
}

type hoursTrack struct {
	*duringHours
	Track
	all   []Event
	state contactState // at all hours
	edge  int          // the next one, counted on through the days: an even edge begins a span
}

func (t *hoursTrack) edgeTime() float64 {
	if len(t.edges) == 0 {
		return math.Inf(1)
	}
	return float64(t.edge/len(t.edges))*secondsADay - t.clock + t.edges[t.edge%len(t.edges)]
}

func (t *hoursTrack) Next(buf []Event) (events []Event, err error) {
	for events = buf[:0]; len(events) == 0; {
		if t.all, err = t.Track.Next(t.all); err != nil || len(t.all) == 0 {
			break
		}
		for _, e := range t.all {
			for ; t.edgeTime() <= e.Time; t.edge++ {
				events = t.crossEdge(events)
			}
			t.state.apply(&e)
			if t.edge%2 == 1 && e.Kind != Turn {
				events = append(events, e)
			}
		}
	}
	return events, err
}

func (t *hoursTrack) crossEdge(events []Event) []Event {
	now := t.edgeTime()
	if !t.state.present {
		return events
	}
	if t.edge%2 == 1 {
		ending := t.state
		ending.end = now
		return ending.vanish(events)
	}
	events = append(events, Event{Time: now, Cell: NoCell, Kind: Appear})
	for _, cell := range t.state.inRange {
		events = append(events, Event{Time: now, Cell: cell, Kind: Enter, Jump: true})
	}
	if t.state.nearest != NoCell {
		events = append(events, Event{Time: now, Cell: t.state.nearest, Kind: Handover})
	}
	return events
}
