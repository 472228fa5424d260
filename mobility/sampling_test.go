package mobility_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
)

// A scene is a field and one path through it.
type scene struct {
	area  mobility.Area
	cells []mobility.Cell
	legs  script
}

// inRange is the plain twin of the index and the tracer: it asks every cell.
func (s scene) inRange(p r2.Point, nearest bool) []int32 {
	cells, least := []int32{}, math.Inf(1)
	for j, c := range s.cells {
		dx, dy := math.Abs(p.X-c.Position.X), math.Abs(p.Y-c.Position.Y)
		if s.area.Torus {
			dx, dy = math.Remainder(dx, s.area.Width), math.Remainder(dy, s.area.Height)
		}
		switch d := dx*dx + dy*dy; {
		case d > c.Range*c.Range:
		case !nearest:
			cells = append(cells, int32(j))
		case d < least:
			cells, least = []int32{int32(j)}, d
		}
	}
	return cells
}

// sample looks at the scene in the middle of each step. Legs start on steps.
func (s scene) sample(survey mobility.Survey, step float64) (sets map[string]float64, q map[int32]float64, seconds float64) {
	reach := func(leg mobility.Leg, at float64) []int32 { return s.inRange(leg.At(at), survey.Nearest) }
	if survey.Patience > 0 {
		reach = s.patientReach(survey)
	}
	sets, q = map[string]float64{}, map[int32]float64{}
	name, before := "[]", []int32{}
	for at := survey.From + step/2; at < survey.To; at += step {
		i := slices.IndexFunc(s.legs, func(leg mobility.Leg) bool { return leg.Start <= at && at < leg.End })
		if i < 0 {
			continue
		}
		if cells := reach(s.legs[i], at); !slices.Equal(cells, before) {
			name, before = fmt.Sprint(cells), cells
		}
		for _, j := range before {
			q[j] += step
		}
		sets[name] += step
		seconds += step
	}
	return sets, q, seconds
}

// patientReach applies the definition of patience to the tracer's contacts,
// which the scenes without patience check. No sampling could stand in for them:
// the briefest contact counts for the whole patience.
func (s scene) patientReach(survey mobility.Survey) func(mobility.Leg, float64) []int32 {
	byCell := make([][]mobility.Contact, len(s.cells))
	tracer := mobility.NewField(s.area, s.cells).NewTracer()
	for _, leg := range s.legs {
		tracer.Trace(&leg, max(leg.Start, survey.From), leg.End, survey.Nearest, func(_, _ float64, contacts []mobility.Contact) {
			for _, c := range contacts {
				if c.End-c.Start > 1e-12 { // else rounding made it, of a leg that only touches the circle
					byCell[c.Cell] = append(byCell[c.Cell], c)
				}
			}
		})
	}
	return func(_ mobility.Leg, at float64) []int32 {
		cells := []int32{}
		for j, contacts := range byCell {
			if slices.ContainsFunc(contacts, func(c mobility.Contact) bool { return c.End > at && c.Start <= at+survey.Patience }) {
				cells = append(cells, int32(j))
			}
		}
		return cells
	}
}

// randomScene has every awkward case now and then.
func randomScene(r *rand.Rand) scene {
	s := scene{area: mobility.Area{Width: 600 + 900*r.Float64(), Height: 600 + 900*r.Float64(), Torus: r.IntN(3) == 0}}
	point := func() r2.Point { return s.area.RandomPoint(r) }
	count := []int{1, 5, 20, 60, 150}[r.IntN(5)]
	longest := []float64{60, 200, 900}[r.IntN(3)] // 900 m reaches round a torus, and puts over 64 cells in range
	for j := range count {
		c := mobility.Cell{Position: point(), Range: longest}
		switch kind := r.IntN(12); {
		case kind == 0 && j > 0:
			c = s.cells[r.IntN(j)]
		case kind == 1:
			c.Position.X += 5e6
		case kind < 5:
			c.Range *= r.Float64()
		}
		s.cells = append(s.cells, c)
	}
	at := point()
	for now := 0.0; now < 130; {
		duration, c := float64(1+r.IntN(20)), s.cells[r.IntN(count)]
		to := point().Mul(1.4).Sub(r2.Point{X: 200, Y: 200})
		switch r.IntN(10) {
		case 0: // a pause
			to = at
		case 1: // a leg of no length
			s.legs = append(s.legs, mobility.Leg{Start: now, End: now, From: at})
		case 2: // an absence and a jump
			now, at = now+duration, point()
		case 3: // a tangent
			at = c.Position.Add(r2.Point{X: -300, Y: c.Range})
			to = at.Add(r2.Point{X: 700})
		case 4: // a start on the circle
			at = c.Position.Add(r2.Point{X: c.Range})
			to = at.Add(point()).Sub(point())
		case 5: // along an edge of the area, which is a seam of the torus
			at.X, to.X = 0, 0
		}
		if to.Sub(at).Norm() > 1e5 {
			at = point() // back from a stray cell
		}
		s.legs = append(s.legs, mobility.Leg{Start: now, End: now + duration, From: at, Velocity: to.Sub(at).Mul(1 / duration)})
		now, at = now+duration, to
	}
	return s
}

func TestExactCoverageAgreesWithDenseSampling(t *testing.T) {
	const step = 1.0 / 64
	widest := 0
	for seed := range uint64(160) {
		r := rand.New(rand.NewPCG(seed, 7))
		s := randomScene(r)
		survey := mobility.Survey{From: 5, To: 100, Nearest: seed%2 == 1, Patience: float64(seed / 2 % 2 * 9), KeepRow: everyRow}
		got := measured(t, mobility.NewField(s.area, s.cells), mobility.Group{Model: s.legs, Count: 1}, survey)
		sets, q, seconds := s.sample(survey, step)
		if math.Abs(got.Present-seconds) > 1e-9 {
			t.Fatalf("seed %d: present for %v s, want %v", seed, got.Present, seconds)
		}
		exactSets, exactQ := setShares(got.Sets), map[int32]float64{}
		for _, set := range got.Sets {
			exactSets[fmt.Sprint(set.Cells)] *= seconds
			widest = max(widest, len(set.Cells))
		}
		for i, j := range got.Rows[0].Cells {
			exactQ[j] = got.Rows[0].Q[i] * seconds
		}
		// Sampling errs by under a step for each stay, and few stays are alike.
		const tolerance = 6 * step
		if set, off := farthest(exactSets, sets); off > tolerance {
			t.Errorf("seed %d: set %s lasts %v s, sampled %v", seed, set, exactSets[set], sets[set])
		}
		if cell, off := farthest(exactQ, q); off > tolerance {
			t.Errorf("seed %d: cell %d is reachable for %v s, sampled %v", seed, cell, exactQ[cell], q[cell])
		}
	}
	if widest <= 64 {
		t.Errorf("no scene had more than %d cells in range", widest)
	}
}

func TestPointQueriesAgreeWithAskingEveryCell(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 8))
		s := randomScene(r)
		field := mobility.NewField(s.area, s.cells)
		for range 100 {
			p := s.cells[r.IntN(len(s.cells))].Position.Add(s.area.RandomPoint(r)).Sub(s.area.RandomPoint(r))
			got := field.InRange(p, nil)
			slices.Sort(got)
			if want := s.inRange(p, false); !slices.Equal(got, want) {
				t.Fatalf("seed %d: at %v got %v, want %v", seed, p, got, want)
			}
			if want := append(s.inRange(p, true), -1)[0]; field.Nearest(p, got) != want {
				t.Fatalf("seed %d: at %v the nearest is %d, not %d", seed, p, want, field.Nearest(p, got))
			}
		}
	}
}
