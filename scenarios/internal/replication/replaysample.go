package replication

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/internal/planner"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/sim"
)

// The limits of a replay sample.
const (
	replayUsers      = 30
	replayCandidates = 3000 // users tried, since those of a trace may be absent
	replayLegs       = 200  // a user, on average
	replayRequests   = 40   // likewise
	replayCells      = 3000
	replayHolds      = 8 // contents named for a cell
	replaySchemes    = 50
)

// A replaySampler picks a few users and a stretch of time for the report to play.
type replaySampler struct {
	*world
	sample   result.ReplaySample
	shown    map[int]int // a user's number to its place in the sample
	contents map[int32]int
}

func (w *world) newReplaySampler(ctx context.Context) (*replaySampler, error) {
	s := &replaySampler{world: w, shown: map[int]int{}, contents: map[int32]int{}}
	s.sample = result.ReplaySample{Width: w.Area.Width, Height: w.Area.Height, Torus: w.Area.Torus, Start: w.measured.from, End: s.end()}
	legs := map[int][]result.ReplayLeg{}
	var numbers []int
	for _, number := range planner.ShuffledPrefix(w.userIndex.size(), min(w.userIndex.size(), replayCandidates), w.seed.For("sketch")) {
		if legs[number] = s.legs(number); legs[number] != nil {
			if numbers = append(numbers, number); len(numbers) == replayUsers {
				break
			}
		}
	}
	slices.Sort(numbers)
	for i, number := range numbers {
		s.shown[number] = i
		s.sample.Users = append(s.sample.Users, result.ReplayUser{ID: w.userIndex.id(number), Legs: legs[number]})
	}
	places := s.addCells()
	for i, number := range numbers {
		g, member := w.userIndex.locate(number)
		user := w.group(g)
		user.First, user.Count = member, 1
		c, err := w.field.Measure(ctx, user, mobility.Survey{From: w.measured.from, To: w.measured.to, MaxSets: 1, KeepRow: func(int) bool { return true }})
		if err != nil {
			return nil, err
		}
		for n, j := range c.Rows[0].Cells {
			if place, ok := places[j]; ok {
				s.sample.Users[i].Q = append(s.sample.Users[i].Q, result.ReplayQ{Cell: place, Q: c.Rows[0].Q[n]})
			}
		}
	}
	return s, nil
}

// end is when the busiest users have had their share of legs or requests.
func (s *replaySampler) end() float64 {
	span := s.measured.to - s.measured.from
	for g, model := range s.models {
		span = min(span, replayLegs/legRate(model, s.Area))
		if s.table == nil {
			span = min(span, replayRequests/s.rate(g))
		}
	}
	if s.table != nil {
		rows, from, last := s.tableRows(s.measured), s.measured.from, replayRequests*s.userIndex.size()
		if last < len(rows) && s.rowTime(rows[last]) > from {
			span = min(span, s.rowTime(rows[last])-from)
		}
	}
	return min(s.measured.to, s.measured.from+span)
}

func (s *replaySampler) legs(number int) (legs []result.ReplayLeg) {
	cursor := mobility.NewCursor(s.path(number))
	for now := s.sample.Start; now < s.sample.End && len(legs) < 5*replayLegs; {
		leg, ok := cursor.Seek(now)
		if !ok || leg.Start >= s.sample.End {
			break
		}
		start := max(now, leg.Start)
		now = min(leg.End, s.sample.End)
		from, to := leg.At(start), leg.At(now)
		legs = append(legs, result.ReplayLeg{Start: start, End: now, FromX: from.X, FromY: from.Y, ToX: to.X, ToY: to.Y})
	}
	return legs
}

// addCells keeps those nearest to where the users start, and returns their places.
func (s *replaySampler) addCells() map[int32]int {
	cells := s.field.Cells()
	distances := make([]float64, len(cells))
	numbers := make([]int, len(cells))
	for j, c := range cells {
		numbers[j], distances[j] = j, math.Inf(1)
		for _, user := range s.sample.Users {
			way := s.Area.Displacement(c.Position, r2.Point{X: user.Legs[0].FromX, Y: user.Legs[0].FromY})
			distances[j] = min(distances[j], way.Dot(way))
		}
	}
	slices.SortStableFunc(numbers, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })
	numbers = numbers[:min(len(numbers), replayCells)]
	slices.Sort(numbers)
	places := map[int32]int{}
	for place, j := range numbers {
		places[int32(j)] = place
		s.sample.Cells = append(s.sample.Cells, result.ReplayCell{Number: j, X: cells[j].Position.X, Y: cells[j].Position.Y, Range: cells[j].Range})
	}
	return places
}

func (s *replaySampler) watches(user int, time float64) bool {
	if time > s.sample.End {
		return false
	}
	_, shown := s.shown[user]
	return shown
}

func (s *replaySampler) addSchemes(placements []caching.Placement, tallies []sim.Tally) {
	s.sample.Schemes = make([]result.ReplayScheme, len(tallies))
	for i, tally := range tallies[:min(len(tallies), replaySchemes)] {
		scheme := &s.sample.Schemes[i]
		for _, cell := range s.sample.Cells {
			if placements[i] == nil {
				break
			}
			held, names := placements[i][cell.Number], []int{}
			for _, content := range held[:min(len(held), replayHolds)] {
				names = append(names, s.name(content))
			}
			scheme.Holds, scheme.Held = append(scheme.Holds, names), append(scheme.Held, len(held))
		}
		slices.SortStableFunc(tally.Log, func(a, b sim.Record) int { return cmp.Compare(a.Time, b.Time) })
		for _, r := range tally.Log[:min(len(tally.Log), 2*replayUsers*replayRequests)] {
			scheme.Requests = append(scheme.Requests, result.ReplayRequest{
				Time: r.Time, Wait: r.Wait, User: s.shown[int(r.User)], Content: s.name(r.Content), Taken: s.name(r.Taken),
			})
		}
	}
}

// name is a content's place in the sample's list of ids, or -1 for a miss.
func (s *replaySampler) name(content int32) int {
	if content == online.Miss {
		return -1
	}
	place, known := s.contents[content]
	if !known {
		place, s.contents[content] = len(s.sample.Contents), len(s.sample.Contents)
		s.sample.Contents = append(s.sample.Contents, s.catalog.ID(content))
	}
	return place
}
