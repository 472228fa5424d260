package mobility_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/contactview"
	"github.com/softhit-sim/softhit/mobility"
)

// state is what a track's events say of its user.
type state struct {
	present bool
	cells   []int32 // in the order of entering
	nearest int32
}

// statesAt plays a track, checks that its events are possible, and gives the state at each of the times.
func statesAt(t *testing.T, track mobility.Track, times []float64) (states []state) {
	t.Helper()
	now, last := state{nearest: mobility.NoCell}, mobility.Event{Time: math.Inf(-1)}
	look := func(before mobility.Event) {
		for ; len(times) > 0 && (times[0] < before.Time || times[0] == before.Time && before.Late); times = times[1:] {
			states = append(states, state{now.present, slices.Clone(now.cells), now.nearest})
		}
	}
	for {
		var batch mobility.Batch
		if err := track.Next(&batch); err != nil {
			t.Fatal(err)
		}
		if len(batch.Events) == 0 {
			look(mobility.Event{Time: math.Inf(1)})
			return states
		}
		for _, e := range batch.Events {
			look(e)
			at := slices.Index(now.cells, e.Cell)
			if e.Time < last.Time || e.Time == last.Time && last.Late && !e.Late || now.present == (e.Kind == mobility.Appear) ||
				e.Kind == mobility.Enter && at >= 0 || e.Kind == mobility.Leave && at < 0 || e.Kind == mobility.Vanish && len(now.cells) > 0 {
				t.Fatalf("%+v cannot follow %+v in the state %+v", e, last, now)
			}
			switch last = e; e.Kind {
			case mobility.Appear, mobility.Vanish:
				now.present = !now.present
			case mobility.Enter:
				now.cells = append(now.cells, e.Cell)
			case mobility.Leave:
				now.cells = slices.Delete(now.cells, at, at+1)
			case mobility.Handover:
				now.nearest = e.Cell
			}
		}
	}
}

func steps(from, to, step float64) (times []float64) {
	for ; from < to; from += step {
		times = append(times, from)
	}
	return times
}

func TestEventsAgreeWithAskingEveryCell(t *testing.T) {
	times := steps(5.01234, 100, 0.5)
	for seed := range uint64(100) {
		s := randomScene(rand.New(rand.NewPCG(seed, 9)))
		source := mobility.NewField(s.area, s.cells).Users(mobility.Group{Model: s.legs, Count: 1}).Source
		for i, got := range statesAt(t, source.Follow(0, mobility.Query{From: 5, To: 100, Crossings: true, Handovers: true}), times) {
			want := state{nearest: mobility.NoCell}
			if at := slices.IndexFunc(s.legs, func(leg mobility.Leg) bool { return leg.Start <= times[i] && times[i] < leg.End }); at >= 0 {
				p := s.legs[at].At(times[i])
				want = state{true, s.inRange(p, false), append(s.inRange(p, true), mobility.NoCell)[0]}
			}
			if slices.Sort(got.cells); fmt.Sprint(got) != fmt.Sprint(want) {
				t.Fatalf("seed %d at %v s: got %v, want %v", seed, times[i], got, want)
			}
		}
	}
}

func TestATableOfContactsAgreesWithItsRows(t *testing.T) {
	times := steps(3.5, 40, 1)
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 10))
		var rows []mobility.Contact
		for range r.IntN(12) {
			start := float64(r.IntN(45))
			rows = append(rows, mobility.Contact{Start: start, End: start + float64(r.IntN(9)), Cell: r.Int32N(5) - 1})
		}
		covers := func(cell int32, at float64) bool {
			return slices.ContainsFunc(rows, func(c mobility.Contact) bool { return c.Cell == cell && c.Start < at && at < c.End })
		}
		source := mobility.NewContactTable(4, [][]mobility.Contact{rows})
		query := mobility.Query{From: 3, To: 40, Crossings: true, Handovers: true}
		// Days of 86,400 s: with this clock, the hours are the seconds 10 to 20 and 30 to 35.
		inside, outside := contactview.SplitByHours(source, []mobility.Range{{Low: 130, High: 135}, {Low: 110, High: 116}, {Low: 114, High: 120}}, 100)
		in, out := statesAt(t, inside.Follow(0, query), times), statesAt(t, outside.Follow(0, query), times)
		frozen, states := statesAt(t, contactview.Snapshot(source).Follow(0, query), times), statesAt(t, source.Follow(0, query), times)
		for i, got := range states {
			want, shortest := state{present: covers(-1, times[i]), nearest: mobility.NoCell}, math.Inf(1)
			for cell := range int32(4) {
				stay := 0.0
				for covers(cell, times[i]-stay) {
					stay++
				}
				if stay > 0 {
					want.present, want.cells = true, append(want.cells, cell)
				}
				if stay > 0 && stay < shortest {
					want.nearest, shortest = cell, stay
				}
			}
			if n := len(got.cells); n > 0 && got.cells[n-1] != want.nearest {
				t.Fatalf("seed %d at %v s: entered %v, but the nearest is %d", seed, times[i], got.cells, want.nearest)
			}
			counted, other := out[i], in[i]
			if at := times[i]; at > 10 && at < 20 || at > 30 && at < 35 {
				counted, other = other, counted
			}
			if fmt.Sprint(counted) != fmt.Sprint(got) || other.present || fmt.Sprint(frozen[i]) != fmt.Sprint(frozen[0]) {
				t.Fatalf("seed %d at %v s: %v splits into %v and %v, and is frozen as %v", seed, times[i], got, in[i], out[i], frozen[i])
			}
			if slices.Sort(got.cells); fmt.Sprint(got) != fmt.Sprint(want) || i == 0 && (frozen[0].present != want.present || frozen[0].nearest != want.nearest) {
				t.Fatalf("seed %d at %v s: got %v, want %v", seed, times[i], got, want)
			}
		}
	}
}

func TestEntriesDoNotDependOnWhereLegsEnd(t *testing.T) {
	field := mobility.NewField(kilometre, cellsAt([]r2.Point{{X: 400, Y: 500}, {X: 600, Y: 500}, {X: 500, Y: 700}}, 200))
	for _, step := range []float64{1000, 200, 1, 0.1} {
		var legs script
		for i := 0.0; i*step < 1000; i++ {
			legs = append(legs, mobility.Leg{Start: i * step, End: (i + 1) * step, From: r2.Point{X: i * step, Y: 500}, Velocity: r2.Point{X: 1}})
		}
		// The third cell is only touched.
		if got := measured(t, field, mobility.Group{Model: legs, Count: 1}, mobility.Survey{To: 1000}); got.Entries != 2 || math.Abs(got.Distance-1000) > 1e-9 {
			t.Errorf("legs of %v s: %d entries in %v m", step, got.Entries, got.Distance)
		}
	}
}

func eventsOf(t *testing.T, track mobility.Track) (all mobility.Batch) {
	t.Helper()
	for batch := (mobility.Batch{}); ; {
		if err := track.Next(&batch); err != nil {
			t.Fatal(err)
		}
		if len(batch.Events) == 0 {
			return all
		}
		all.Events, all.Legs = append(all.Events, batch.Events...), append(all.Legs, batch.Legs...)
	}
}

func TestEventsDoNotDependOnTheSizeOfABatch(t *testing.T) {
	for seed := range uint64(60) {
		s := randomScene(rand.New(rand.NewPCG(seed, 11)))
		source := mobility.NewField(s.area, s.cells).Users(mobility.Group{Model: s.legs, Count: 1}).Source
		query := mobility.Query{From: 5, To: 100, Crossings: seed%4 != 0, Handovers: seed%3 != 0}
		want := eventsOf(t, source.Follow(0, query))
		for _, query.Ahead = range []int{-1, 7, 1 << 20} {
			if got := eventsOf(t, source.Follow(0, query)); !slices.Equal(got.Events, want.Events) || !slices.Equal(got.Legs, want.Legs) {
				t.Fatalf("seed %d, %d ahead: got\n%v, want\n%v", seed, query.Ahead, got, want)
			}
		}
		if turns := slices.DeleteFunc(want.Events, func(e mobility.Event) bool { return e.Kind != mobility.Turn }); len(turns) != len(want.Legs) || len(turns) == 0 {
			t.Fatalf("seed %d: %d turns with %d legs", seed, len(turns), len(want.Legs))
		}
	}
}

// The user leaves cell 0 at 500 s and enters cell 1 a ten-millionth of a second later.
// Between the two, cell 3 takes over from cell 2 as the nearest.
func TestAGapOfRoundingIsClosedAcrossAHandover(t *testing.T) {
	field := mobility.NewField(kilometre, cellsAt([]r2.Point{{X: 300, Y: 500}, {X: 700 + 1e-7, Y: 500}, {X: 450, Y: 500}, {X: 550 + 1e-7, Y: 500}}, 200))
	source := field.Users(mobility.Group{Model: script{{End: 1000, From: r2.Point{Y: 500}, Velocity: r2.Point{X: 1}}}, Count: 1}).Source
	events := eventsOf(t, source.Follow(0, mobility.Query{From: 490, To: 510, Crossings: true, Handovers: true})).Events
	events = slices.DeleteFunc(events, func(e mobility.Event) bool { return math.Abs(e.Time-500) > 1 })
	if len(events) != 3 || events[0].Kind != mobility.Enter || events[1].Kind != mobility.Leave || events[0].Time != events[1].Time || events[2].Cell != 3 {
		t.Errorf("got %+v", events)
	}
}

// recorded is a source from outside, which leaves the cell of a Turn at 0.
type recorded struct{ left mobility.Batch }

func (r recorded) Cells() int                                { return 1 }
func (r recorded) Follow(int, mobility.Query) mobility.Track { return &r }
func (r *recorded) Next(batch *mobility.Batch) error {
	*batch, r.left = r.left, mobility.Batch{}
	return nil
}

func TestATurnCrossesNoCell(t *testing.T) {
	source := recorded{mobility.Batch{
		Events: []mobility.Event{{Kind: mobility.Appear}, {Kind: mobility.Turn}, {Time: 2, Kind: mobility.Enter}, {Time: 3, Kind: mobility.Turn}, {Time: 6, Kind: mobility.Leave}, {Time: 8, Kind: mobility.Vanish}},
		Legs:   []mobility.Leg{{Start: -1, End: 3, Velocity: r2.Point{X: 1}}, {Start: 3, End: 9, Velocity: r2.Point{Y: 2}}},
	}}
	got, err := mobility.Survey{To: 8}.Measure(t.Context(), mobility.Users{Source: source, Count: 1}, func() mobility.Player {
		return func(track mobility.Track, hear func(*mobility.Batch)) error {
			batch := eventsOf(t, track)
			hear(&batch)
			return nil
		}
	})
	if err != nil || got.Covered != 0.5 || got.MeanCells != 0.5 || got.Entries != 1 || got.Distance != 13 {
		t.Errorf("got %+v, error %v", got, err)
	}
}
