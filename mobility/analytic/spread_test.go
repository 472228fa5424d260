package analytic_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/golang/geo/r2"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
)

var (
	kilometre = mobility.Area{Width: 1000, Height: 1000}
	walkers   = mobility.RandomWaypoint{Speed: mobility.Range{Low: 0.5, High: 1.5}}
)

func cell(x, y, reach float64) mobility.Cell {
	return mobility.Cell{Position: r2.Point{X: x, Y: y}, Range: reach}
}

func scattered(area mobility.Area, count int, reach float64, src rand.Source) []mobility.Cell {
	cells := make([]mobility.Cell, count)
	for j := range cells {
		cells[j] = mobility.Cell{Position: area.RandomPoint(src), Range: reach}
	}
	return cells
}

func measure(t *testing.T, f *mobility.Field, g mobility.Group, s mobility.Survey) *mobility.Coverage {
	t.Helper()
	coverage, err := f.Measure(context.Background(), g, s)
	if err != nil {
		t.Fatal(err)
	}
	return coverage
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.8g, want %.8g ± %.2g", what, got, want, tolerance)
	}
}

// plainQ sums the density over the points of a fine grid that the cell covers.
func plainQ(s analytic.Spread, c mobility.Cell, steps int) float64 {
	sum := 0.0
	for i := range steps * steps {
		p := r2.Point{X: s.Area.Width * (float64(i/steps) + 0.5) / float64(steps), Y: s.Area.Height * (float64(i%steps) + 0.5) / float64(steps)}
		if way := s.Area.Displacement(p.Add(s.Origin), c.Position); way.Dot(way) <= c.Range*c.Range {
			sum += s.Density(p)
		}
	}
	return sum * s.Area.Width * s.Area.Height / float64(steps*steps)
}

func TestClippedDiscsOfKnownArea(t *testing.T) {
	const disc = math.Pi * 0.04
	box, torus := analytic.Spread{Area: kilometre}, analytic.Spread{Area: mobility.Area{Width: 1000, Height: 1000, Torus: true}}
	segment := 0.04 * (math.Pi/3 - math.Sqrt(3)/4) // beyond a chord at half the radius
	near(t, "uniform", box.UniformQ(cell(0, 0, 200)), disc, 1e-15)
	near(t, "uniform, huge", box.UniformQ(cell(0, 0, 2000)), 1, 0)
	near(t, "inside", box.ClippedQ(cell(300, 600, 200)), disc, 1e-15)
	near(t, "on an edge", box.ClippedQ(cell(1000, 500, 200)), disc/2, 1e-15)
	near(t, "in a corner", box.ClippedQ(cell(0, 1000, 200)), disc/4, 1e-15)
	near(t, "less a segment", box.ClippedQ(cell(100, 500, 200)), disc-segment, 1e-15)
	near(t, "a segment", box.ClippedQ(cell(500, -100, 200)), segment, 1e-15)
	near(t, "outside", box.ClippedQ(cell(-150, -150, 200)), 0, 0)
	near(t, "over all", box.ClippedQ(cell(10, 10, 1e9)), 1, 1e-15)
	near(t, "no range", box.ClippedQ(cell(10, 10, 0)), 0, 0)
	near(t, "torus", torus.ClippedQ(cell(0, 990, 200)), disc, 1e-15)
	near(t, "torus, overlapping itself", torus.ClippedQ(cell(0, 990, 1000/math.Sqrt(3))), math.Pi/9+1/math.Sqrt(3), 1e-15)
	moved := analytic.Within(r2.RectFromPoints(r2.Point{X: -700, Y: 50}, r2.Point{X: 300, Y: 1050}))
	near(t, "moved corner", moved.Q(cell(-700, 50, 200)), disc/4, 1e-15)
}

func TestQuadratureOfAUniformDensityIsTheClippedDisc(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 2000 {
		area := mobility.Area{Width: 100 + 900*random.Float64(), Height: 100 + 900*random.Float64(), Torus: i%4 == 0}
		s, known := analytic.Stationary(area, mobility.Levy{})
		c := cell(1400*random.Float64()-200, 1400*random.Float64()-200, 900*random.Float64())
		if !known {
			t.Fatal("Levy has no density")
		}
		near(t, "q", s.Q(c), s.ClippedQ(c), 1e-10)
	}
}

func TestWaypointQAgreesWithAFineGrid(t *testing.T) {
	s, _ := analytic.Stationary(mobility.Area{Width: 1000, Height: 400}, mobility.RandomWaypoint{Speed: walkers.Speed, Pause: mobility.Range{High: 300}})
	near(t, "whole area", s.Q(cell(500, 200, 5000)), 1, 1e-5)
	for _, c := range []mobility.Cell{cell(500, 200, 150), cell(40, 30, 200), cell(700, 390, 450), cell(1100, 200, 200)} {
		near(t, "q", s.Q(c), plainQ(s, c, 800), 1e-4)
	}
}

func TestMeanCellsInTheBox(t *testing.T) {
	// A cell's q, averaged over where it may stand; by symmetry one quarter will do.
	meanCells := func(q func(mobility.Cell) float64) float64 {
		half := func(f func(float64) float64) float64 {
			return (quad.Fixed(f, 0, 200, 10, nil, 0) + quad.Fixed(f, 200, 500, 10, nil, 0)) / 500
		}
		return 20 * half(func(x float64) float64 { return half(func(y float64) float64 { return q(cell(x, y, 200)) }) })
	}
	waypoint, _ := analytic.Stationary(kilometre, walkers)
	// Two uniform points of the unit square are within r with probability πr² - 8r³/3 + r⁴/2.
	near(t, "uniform users", meanCells(waypoint.ClippedQ), 20*(math.Pi*0.04-8*0.008/3+0.0016/2), 1e-5)
	// From 40 million length-weighted legs drawn by a separate program: standard error 1e-4.
	near(t, "random waypoint", meanCells(waypoint.Q), 2.3552, 4e-4)
}

func TestAModelWithoutADensityIsTakenAsUniform(t *testing.T) {
	s, known := analytic.Stationary(kilometre, mobility.Manhattan{})
	if c := cell(50, 50, 200); known || s.Q(c) != s.ClippedQ(c) {
		t.Errorf("known = %v, q = %v", known, s.Q(c))
	}
}

func TestSetsOfTwoOverlappingDiscs(t *testing.T) {
	const disc = math.Pi * 0.04
	lens := 0.04 * (2*math.Pi/3 - math.Sqrt(3)/2)
	field := mobility.NewField(kilometre, []mobility.Cell{cell(-1600, 500, 200), cell(-1400, 500, 200)})
	users := analytic.Spread{Area: kilometre, Origin: r2.Point{X: -2000}}
	for nearest, want := range map[bool][]mobility.Set{
		false: {{Share: 1 - 2*disc + lens}, {Cells: []int32{0}, Share: disc - lens}, {Cells: []int32{0, 1}, Share: lens}, {Cells: []int32{1}, Share: disc - lens}},
		true:  {{Share: 1 - 2*disc + lens}, {Cells: []int32{0}, Share: disc - lens/2}, {Cells: []int32{1}, Share: disc - lens/2}},
	} {
		got := analytic.Sets(field, users, nearest)
		if !slices.EqualFunc(got, want, func(a, b mobility.Set) bool {
			return slices.Equal(a.Cells, b.Cells) && math.Abs(a.Share-b.Share) < 5e-4
		}) {
			t.Errorf("nearest %v: got %v, want %v", nearest, got, want)
		}
	}
	if got := analytic.Sets(mobility.NewField(kilometre, nil), users, false); len(got) != 1 || got[0].Share != 1 {
		t.Errorf("no cells: got %v", got)
	}
}

func TestSetsAddUpToEachCellsQ(t *testing.T) {
	area := mobility.Area{Width: 3000, Height: 1500}
	cells := scattered(area, 100, 150, rand.NewPCG(2, 2))
	users, _ := analytic.Stationary(area, walkers)
	q := make([]float64, len(cells))
	for _, set := range analytic.Sets(mobility.NewField(area, cells), users, false) {
		for _, j := range set.Cells {
			q[j] += set.Share
		}
	}
	for j, c := range cells {
		near(t, "q by sets over q", q[j]/users.Q(c), 1, 0.015)
	}
}

func TestSetsAreWhatMovementConvergesTo(t *testing.T) {
	const users = 100_000
	model := mobility.RandomWaypoint{Speed: walkers.Speed, Pause: mobility.Range{High: 400}}
	field := mobility.NewField(kilometre, scattered(kilometre, 8, 250, rand.NewPCG(3, 3)))
	spread, _ := analytic.Stationary(kilometre, model)
	for _, nearest := range []bool{false, true} {
		sets := analytic.Sets(field, spread, nearest)
		for _, set := range measure(t, field, mobility.Group{Model: model, Count: users}, mobility.Survey{To: 500, Nearest: nearest}).Sets {
			want := 0.0
			if i := slices.IndexFunc(sets, func(s mobility.Set) bool { return slices.Equal(s.Cells, set.Cells) }); i >= 0 {
				want = sets[i].Share
			}
			// A user's share of time varies no more than one glance would; the rest is the lattice.
			near(t, "share", set.Share, want, 4*math.Sqrt(want/users)+3e-4)
		}
	}
}

func cityOfWalkers() ([]mobility.Cell, analytic.Spread) {
	area := mobility.Area{Width: 10_000, Height: 10_000}
	users, _ := analytic.Stationary(area, walkers)
	return scattered(area, 2000, 200, rand.NewPCG(4, 4)), users
}

func BenchmarkQOf2000Cells(b *testing.B) {
	cells, users := cityOfWalkers()
	for b.Loop() {
		for _, c := range cells {
			users.Q(c)
		}
	}
}

func BenchmarkSetsOf2000Cells(b *testing.B) {
	cells, users := cityOfWalkers()
	field := mobility.NewField(users.Area, cells)
	for b.Loop() {
		analytic.Sets(field, users, false)
	}
}
