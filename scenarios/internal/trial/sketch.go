package trial

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/sim"
)

// The bounds of a sketch.
const (
	sketchUsers      = 30
	sketchCandidates = 3000 // users tried, since those of a trace may be absent
	sketchLegs       = 200  // a user, on average
	sketchRequests   = 40   // likewise
	sketchCells      = 3000
	sketchHolds      = 8 // contents named for a cell
	sketchSchemes    = 50
)

// A sketcher picks a few users and a stretch of time for the report to play.
type sketcher struct {
	*world
	sketch   result.Sketch
	shown    map[int]int // a user's number to its place in the sketch
	contents map[int32]int
}

func (w *world) newSketcher(ctx context.Context) (*sketcher, error) {
	s := &sketcher{world: w, shown: map[int]int{}, contents: map[int32]int{}}
	s.sketch = result.Sketch{Width: w.Area.Width, Height: w.Area.Height, Torus: w.Area.Torus, Start: w.measured.from, End: s.end()}
	legs := map[int][]result.SketchLeg{}
	var numbers []int
	for _, number := range shuffledStart(w.roster.size(), min(w.roster.size(), sketchCandidates), w.seed.For("sketch")) {
		if legs[number] = s.legs(number); legs[number] != nil {
			if numbers = append(numbers, number); len(numbers) == sketchUsers {
				break
			}
		}
	}
	slices.Sort(numbers)
	for i, number := range numbers {
		s.shown[number] = i
		s.sketch.Users = append(s.sketch.Users, result.SketchUser{ID: w.roster.id(number), Legs: legs[number]})
	}
	places := s.addCells()
	for i, number := range numbers {
		g, member := w.roster.locate(number)
		user := w.group(g)
		user.First, user.Count = member, 1
		c, err := w.field.Measure(ctx, user, mobility.Survey{From: w.measured.from, To: w.measured.to, MaxSets: 1, KeepRow: func(int) bool { return true }})
		if err != nil {
			return nil, err
		}
		for n, j := range c.Rows[0].Cells {
			if place, ok := places[j]; ok {
				s.sketch.Users[i].Q = append(s.sketch.Users[i].Q, result.SketchQ{Cell: place, Q: c.Rows[0].Q[n]})
			}
		}
	}
	return s, nil
}

// end is when the busiest users have had their share of legs or requests.
func (s *sketcher) end() float64 {
	span := s.measured.to - s.measured.from
	for g, model := range s.models {
		span = min(span, sketchLegs/legRate(model, s.Area))
		if s.table == nil {
			span = min(span, sketchRequests/s.rate(g))
		}
	}
	if s.table != nil {
		rows, from, last := s.tableRows(s.measured), s.measured.from, sketchRequests*s.roster.size()
		if last < len(rows) && s.rowTime(rows[last]) > from {
			span = min(span, s.rowTime(rows[last])-from)
		}
	}
	return min(s.measured.to, s.measured.from+span)
}

func (s *sketcher) legs(number int) (legs []result.SketchLeg) {
	cursor := mobility.NewCursor(s.path(number))
	for now := s.sketch.Start; now < s.sketch.End && len(legs) < 5*sketchLegs; {
		leg, ok := cursor.Seek(now)
		if !ok || leg.Start >= s.sketch.End {
			break
		}
		start := max(now, leg.Start)
		now = min(leg.End, s.sketch.End)
		from, to := leg.At(start), leg.At(now)
		legs = append(legs, result.SketchLeg{Start: start, End: now, FromX: from.X, FromY: from.Y, ToX: to.X, ToY: to.Y})
	}
	return legs
}

// addCells keeps those nearest to where the users start, and returns their places.
func (s *sketcher) addCells() map[int32]int {
	cells := s.field.Cells()
	distances := make([]float64, len(cells))
	numbers := make([]int, len(cells))
	for j, c := range cells {
		numbers[j], distances[j] = j, math.Inf(1)
		for _, user := range s.sketch.Users {
			way := s.Area.Displacement(c.Position, r2.Point{X: user.Legs[0].FromX, Y: user.Legs[0].FromY})
			distances[j] = min(distances[j], way.Dot(way))
		}
	}
	slices.SortStableFunc(numbers, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })
	numbers = numbers[:min(len(numbers), sketchCells)]
	slices.Sort(numbers)
	places := map[int32]int{}
	for place, j := range numbers {
		places[int32(j)] = place
		s.sketch.Cells = append(s.sketch.Cells, result.SketchCell{Number: j, X: cells[j].Position.X, Y: cells[j].Position.Y, Range: cells[j].Range})
	}
	return places
}

func (s *sketcher) watches(user int, time float64) bool {
	if time > s.sketch.End {
		return false
	}
	_, shown := s.shown[user]
	return shown
}

func (s *sketcher) addSchemes(placements []caching.Placement, tallies []sim.Tally) {
	s.sketch.Schemes = make([]result.SketchScheme, len(tallies))
	for i, tally := range tallies[:min(len(tallies), sketchSchemes)] {
		scheme := &s.sketch.Schemes[i]
		for _, cell := range s.sketch.Cells {
			if placements[i] == nil {
				break
			}
			held, names := placements[i][cell.Number], []int{}
			for _, content := range held[:min(len(held), sketchHolds)] {
				names = append(names, s.name(content))
			}
			scheme.Holds, scheme.Held = append(scheme.Holds, names), append(scheme.Held, len(held))
		}
		slices.SortStableFunc(tally.Log, func(a, b sim.Record) int { return cmp.Compare(a.Time, b.Time) })
		for _, r := range tally.Log[:min(len(tally.Log), 2*sketchUsers*sketchRequests)] {
			scheme.Requests = append(scheme.Requests, result.SketchRequest{
				Time: r.Time, Wait: r.Wait, User: s.shown[int(r.User)], Content: s.name(r.Content), Taken: s.name(r.Taken),
			})
		}
	}
}

// name is a content's place in the sketch's list of ids, or -1 for a miss.
func (s *sketcher) name(content int32) int {
	if content == online.Miss {
		return -1
	}
	place, known := s.contents[content]
	if !known {
		place, s.contents[content] = len(s.sketch.Contents), len(s.sketch.Contents)
		s.sketch.Contents = append(s.sketch.Contents, s.catalog.ID(content))
	}
	return place
}
