// Package contactview derives contact sources from another: frozen in time, or cut to some hours of the day.
package contactview

import (
	"cmp"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/mobility"
)

// Snapshot is a source whose users stay as they are at the start of a query's window.
func Snapshot(source mobility.ContactSource) mobility.ContactSource { return snapshot{source} }

type snapshot struct{ mobility.ContactSource }

func (s snapshot) Follow(user int, query mobility.Query) mobility.Track {
	moment := query
	moment.To, moment.Ahead = min(query.To, query.From+1), 0
	return &snapshotTrack{Track: s.ContactSource.Follow(user, moment), query: query}
}

type snapshotTrack struct {
	mobility.Track
	query mobility.Query
	done  bool
}

// Next relies on a track's first events coming together.
func (t *snapshotTrack) Next(batch *mobility.Batch) error {
	if t.done {
		batch.Events, batch.Legs = batch.Events[:0], batch.Legs[:0]
		return nil
	}
	t.done = true
	err := t.Track.Next(batch)
	events := slices.DeleteFunc(batch.Events, func(e mobility.Event) bool { return e.Time > t.query.From || e.Late })
	state, legs := userState{nearest: mobility.NoCell}, batch.Legs[:0]
	for i := range events {
		state.apply(&events[i])
		if events[i].Kind == mobility.Turn {
			legs = append(legs, mobility.Leg{Start: t.query.From, End: t.query.To, From: batch.Legs[len(legs)].At(t.query.From)})
		}
	}
	batch.Events, batch.Legs = state.appendEnd(events, t.query.To), legs
	return err
}

// SplitByHours divides the users' presence between some hours of each day and the
// others. The hours are spans of seconds from midnight, and clock is the time of day
// at time 0. Neither part gives a Turn, and so neither has positions.
func SplitByHours(source mobility.ContactSource, hours []mobility.Range, clock float64) (inside, outside mobility.ContactSource) {
	hours = slices.SortedFunc(slices.Values(hours), func(a, b mobility.Range) int { return cmp.Compare(a.Low, b.Low) })
	edges := []float64{0}
	for _, span := range hours {
		if last := len(edges) - 1; last > 0 && span.Low <= edges[last] {
			edges[last] = max(edges[last], span.High)
		} else {
			edges = append(edges, span.Low, span.High)
		}
	}
	edges = append(edges, unit.Day)
	return &duringHours{source, edges[1 : len(edges)-1], clock}, &duringHours{source, edges, clock}
}

type duringHours struct {
	mobility.ContactSource
	edges []float64 // the start and the end of each span
	clock float64
}

func (d *duringHours) Follow(user int, query mobility.Query) mobility.Track {
	days := int(math.Floor((query.From + d.clock) / unit.Day))
	return &hoursTrack{duringHours: d, Track: d.ContactSource.Follow(user, query), state: userState{nearest: mobility.NoCell}, edge: len(d.edges) * max(0, days)}
}

type hoursTrack struct {
	*duringHours
	mobility.Track
	all   mobility.Batch
	state userState // at all hours
	edge  int       // the next one, counted on through the days: an even edge begins a span
}

func (t *hoursTrack) edgeTime() float64 {
	if len(t.edges) == 0 {
		return math.Inf(1)
	}
	return float64(t.edge/len(t.edges))*unit.Day - t.clock + t.edges[t.edge%len(t.edges)]
}

func (t *hoursTrack) Next(batch *mobility.Batch) (err error) {
	events := batch.Events[:0]
	for len(events) == 0 {
		if err = t.Track.Next(&t.all); err != nil || len(t.all.Events) == 0 {
			break
		}
		for _, e := range t.all.Events {
			for ; t.edgeTime() <= e.Time; t.edge++ {
				if t.edge%2 == 0 {
					events = t.state.appendStart(events, t.edgeTime())
				} else {
					events = t.state.appendEnd(events, t.edgeTime())
				}
			}
			t.state.apply(&e)
			if t.edge%2 == 1 && e.Kind != mobility.Turn {
				events = append(events, e)
			}
		}
	}
	batch.Events, batch.Legs = events, batch.Legs[:0]
	return err
}

// A userState is what a user's events have left.
type userState struct {
	present bool
	inRange []int32
	nearest int32
}

func (s *userState) apply(e *mobility.Event) {
	switch e.Kind {
	case mobility.Appear, mobility.Vanish:
		s.present = e.Kind == mobility.Appear
	case mobility.Enter:
		s.inRange = append(s.inRange, e.Cell)
	case mobility.Leave:
		s.inRange = slices.DeleteFunc(s.inRange, func(cell int32) bool { return cell == e.Cell })
	case mobility.Handover:
		s.nearest = e.Cell
	}
}

// appendStart appends the events that lead from absence to the state.
func (s *userState) appendStart(events []mobility.Event, now float64) []mobility.Event {
	if !s.present {
		return events
	}
	events = append(events, mobility.Event{Time: now, Cell: mobility.NoCell, Kind: mobility.Appear})
	for _, cell := range s.inRange {
		events = append(events, mobility.Event{Time: now, Cell: cell, Kind: mobility.Enter, Jump: true})
	}
	if s.nearest != mobility.NoCell {
		events = append(events, mobility.Event{Time: now, Cell: s.nearest, Kind: mobility.Handover})
	}
	return events
}

// appendEnd appends the events that lead from the state to absence.
func (s *userState) appendEnd(events []mobility.Event, now float64) []mobility.Event {
	if !s.present {
		return events
	}
	for _, cell := range s.inRange {
		events = append(events, mobility.Event{Time: now, Cell: cell, Kind: mobility.Leave, Late: true})
	}
	if s.nearest != mobility.NoCell {
		events = append(events, mobility.Event{Time: now, Cell: mobility.NoCell, Kind: mobility.Handover, Late: true})
	}
	return append(events, mobility.Event{Time: now, Cell: mobility.NoCell, Kind: mobility.Vanish, Late: true})
}
