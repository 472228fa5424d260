package validation

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

const day = 86400

var (
	box      = mobility.Area{Width: 1000, Height: 1000}
	torus    = mobility.Area{Width: 1000, Height: 1000, Torus: true}
	walking  = mobility.Range{Low: 0.5, High: 1.5}
	waypoint = mobility.RandomWaypoint{Speed: walking}
	hotspots = mobility.Hotspots{Speed: walking, Pause: mobility.Range{Low: 600, High: 3600}, Hotspots: 10, Favourites: 3, Radius: 50, Return: 0.5}
)

func scattered(area mobility.Area, count int, reach float64, seed uint64) []mobility.Cell {
	cells, src := make([]mobility.Cell, count), rand.NewPCG(seed, 1)
	for j := range cells {
		cells[j] = mobility.Cell{Position: area.RandomPoint(src), Range: reach}
	}
	return cells
}

// watch measures a group for so many seconds, after a survey if that is above 0.
// It keeps the row of one user in every.
func watch(t testing.TB, f *mobility.Field, g mobility.Group, survey, seconds float64, every int) Group {
	t.Helper()
	window := func(from, to float64) *mobility.Coverage {
		if from == to {
			return nil
		}
		c, err := f.Measure(context.Background(), g, mobility.Survey{From: from, To: to, KeepRow: func(u int) bool { return u%every == 0 }})
		if err != nil {
			t.Fatal(err)
		}
		return c
	}
	return Group{Model: g.Model, Survey: window(0, survey), Measured: window(survey, survey+seconds)}
}

func judge(area mobility.Area, bounds r2.Rect, cells []mobility.Cell, groups []Group) *result.Verdict {
	return Judge(Run{Area: area, Bounds: bounds, Cells: cells, Groups: groups})
}

func pointOf(verdicts ...*result.Verdict) result.Point {
	var p result.Point
	for _, v := range verdicts {
		run := &result.Run{Verdict: v}
		if v != nil {
			run.Coverage.Cells = len(v.Pairs)
		}
		p.Runs = append(p.Runs, run)
	}
	return p
}

func wantFigures(t *testing.T, v *result.Verdict, want map[string]float64) {
	t.Helper()
	for name, value := range want {
		got := Estimate(pointOf(v), name).Mean
		if math.IsNaN(got) != math.IsNaN(value) || math.Abs(got-value) > 1e-8 {
			t.Errorf("%s = %v, want %v", name, got, value)
		}
	}
}

// oneLeg is a model whose users make the one leg that it returns for them.
type oneLeg func(user int) mobility.Leg

func (m oneLeg) Path(_ mobility.Area, user int, _ rand.Source) mobility.Path {
	return &singleLeg{leg: m(user)}
}

type singleLeg struct {
	leg  mobility.Leg
	done bool
}

func (p *singleLeg) Next() (mobility.Leg, bool) {
	defer func() { p.done = true }()
	return p.leg, !p.done
}

func TestWalkPastTwoCells(t *testing.T) {
	cells := []mobility.Cell{{Position: r2.Point{X: 400, Y: 500}, Range: 200}, {Position: r2.Point{X: 600, Y: 500}, Range: 200}}
	walk := oneLeg(func(int) mobility.Leg {
		return mobility.Leg{End: 1000, From: r2.Point{Y: 500}, Velocity: r2.Point{X: 1}}
	})
	groups := []Group{watch(t, mobility.NewField(box, cells), mobility.Group{Model: walk, Count: 1}, 0, 1000, 1)}
	const disc = 0.04 * math.Pi
	v := judge(box, r2.Rect{}, cells, groups)
	wantFigures(t, v, map[string]float64{
		"q_mean": 0.4, "uniform_q_bias": disc - 0.4, "clipped_q_rms": 0.4 - disc, "clipped_q_worst": 0.4 - disc,
		"stationary_q_bias": math.NaN(), "survey_q_rms": math.NaN(), "q_cell_noise": math.NaN(),
		"independent_covered_error": 0.04, "independent_count_distance": 0.08, // 0.36, 0.48, 0.16 for 0.4, 0.4, 0.2
		"poisson_covered_error": 0.4 - math.Exp(-2*disc),
		"mean_speed":            1, "contacts_per_hour": 7.2, "contacts_per_hour_formula": 2.88, "contact_rate_error": -0.6,
		"mean_stay": 400, "mean_stay_formula": 100 * math.Pi,
	})
	if n := v.Counts[1]; math.Abs(n.Measured-0.4)+math.Abs(n.Independent-0.48)+math.Abs(n.Poisson-2*disc*math.Exp(-2*disc)) > 1e-8 {
		t.Errorf("one cell in range: %+v", n)
	}

	// A rectangle in place of the area: the upper halves of the discs fill π/6 of it each.
	v = judge(box, r2.RectFromPoints(r2.Point{X: 200, Y: 500}, r2.Point{X: 800, Y: 700}), cells, groups)
	wantFigures(t, v, map[string]float64{"clipped_q_bias": math.Pi/6 - 0.4, "uniform_q_bias": 0.6})
}

func dense(row mobility.Row, cells int) []float64 {
	q := make([]float64, cells)
	for k, j := range row.Cells {
		q[j] = row.Q[k]
	}
	return q
}

// plainErrors goes through every pair of a user and a cell.
func plainErrors(name string, groups []Group, cells int, prediction func(g Group, user, cell int) float64) map[string]float64 {
	var present, bias, squares, worst, cellSquares float64
	byCell := make([]float64, cells)
	for _, g := range groups {
		for i, row := range g.Measured.Rows {
			present += row.Present
			for j, q := range dense(row, cells) {
				d := prediction(g, i, j) - q
				bias, squares, worst = bias+row.Present*d, squares+row.Present*d*d, max(worst, math.Abs(d))
				byCell[j] += row.Present * d
			}
		}
	}
	for _, sum := range byCell {
		cellSquares += sum * sum / present
	}
	pairs := present * float64(cells)
	return map[string]float64{
		name + "_q_bias": bias / pairs, name + "_q_rms": math.Sqrt(squares / pairs),
		name + "_q_worst": worst, name + "_q_cell_rms": math.Sqrt(cellSquares / pairs),
	}
}

func TestSparseSumsEqualEveryPair(t *testing.T) {
	for seed := range uint64(20) {
		cells := scattered(box, 15, 0, seed)
		for j := range cells {
			cells[j].Range = 20 + float64(j*int(seed+1)*3)
		}
		field := mobility.NewField(box, cells)
		groups := []Group{
			watch(t, field, mobility.Group{Model: waypoint, Count: 7, Seed: seed}, 400, 900, 1),
			watch(t, field, mobility.Group{Model: mobility.Levy{Speed: walking, Flight: mobility.Range{Low: 50, High: 900}}, Count: 3, Seed: seed}, 400, 900, 1),
		}
		v, region := judge(box, r2.Rect{}, cells, groups), analytic.Spread{Area: box}
		for name, prediction := range map[string]func(Group, int, int) float64{
			"uniform": func(_ Group, _, j int) float64 { return region.UniformQ(cells[j]) },
			"clipped": func(_ Group, _, j int) float64 { return region.ClippedQ(cells[j]) },
			"survey":  func(g Group, i, j int) float64 { return dense(g.Survey.Rows[i], len(cells))[j] },
			"stationary": func(g Group, _, j int) float64 {
				s, _ := analytic.Stationary(box, g.Model)
				return s.Q(cells[j])
			},
		} {
			wantFigures(t, v, plainErrors(name, groups, len(cells), prediction))
		}
		squares := 0.0
		for _, pair := range v.Pairs {
			squares += math.Pow(pair.Clipped-pair.Measured, 2)
		}
		wantFigures(t, v, map[string]float64{"clipped_q_cell_rms": math.Sqrt(squares / 15)})
		if len(v.Pairs) != 15 || math.Abs(v.Pairs[1].Clipped-region.ClippedQ(cells[1])) > 1e-12 {
			t.Errorf("pairs: %+v", v.Pairs)
		}
	}
}

func TestUsersWeighByTimePresentAndTheUnsurveyedAreCounted(t *testing.T) {
	cells := []mobility.Cell{{Range: 10}}
	visitors := oneLeg(func(user int) mobility.Leg {
		return []mobility.Leg{{End: 400}, {Start: 300, End: 400, From: r2.Point{X: 50}}}[user]
	})
	group := watch(t, mobility.NewField(box, cells), mobility.Group{Model: visitors, Count: 2}, 100, 300, 1)
	wantFigures(t, judge(box, r2.Rect{}, cells, []Group{group}), map[string]float64{
		"q_mean": 0.75, "q_user_spread": math.Sqrt(0.75 * 0.25), "survey_unseen": 0.25, "survey_q_rms": 0, "survey_q_cell_rms": 0.25,
		"independent_count_distance": 0, "contacts_per_hour": math.NaN(),
	})
}

func TestPoissonBinomialEqualsEnumeration(t *testing.T) {
	q := []float64{0.3, 1, 1e-20, 0.9, 0.5, 1, 0.01, 0.7}
	want := make([]float64, len(q)+1)
	for subset := range uint(1) << len(q) {
		share := 1.0
		for j := range q {
			share *= []float64{1 - q[j], q[j]}[subset>>j&1]
		}
		want[bits.OnesCount(subset)] += share
	}
	var law poissonBinomial
	law.reset(q)
	got := make([]float64, len(want))
	copy(got[law.least:], law.shares)
	for k := range want {
		if math.Abs(got[k]-want[k]) > 1e-14 {
			t.Errorf("%d events: %v, want %v", k, got[k], want[k])
		}
	}
}

// With an exact formula, the cells' error is all noise and the true bias is 0.
func TestNoiseAndIntervalsAreCalibrated(t *testing.T) {
	const runs = 300
	cells := scattered(torus, 20, 200, 1)
	field := mobility.NewField(torus, cells)
	for _, every := range []int{1, 3} {
		var missed, errorSquares, noiseSquares float64
		for seed := range uint64(runs) {
			p := pointOf(judge(torus, r2.Rect{}, cells, []Group{
				watch(t, field, mobility.Group{Model: hiddenDensity{waypoint}, Count: 45, Seed: seed}, 0, 2000, every),
				watch(t, field, mobility.Group{Model: hiddenDensity{mobility.Static{}}, Count: 15, Seed: seed + runs}, 0, 2000, every),
			}))
			if bias := Estimate(p, "uniform_q_bias"); !(bias.Low <= 0 && 0 <= bias.High) {
				missed++
			}
			errorSquares += math.Pow(Estimate(p, "uniform_q_cell_rms").Mean, 2)
			noiseSquares += math.Pow(Estimate(p, "q_cell_noise").Mean, 2)
		}
		if math.Abs(missed/runs-0.05) > 3*math.Sqrt(0.05*0.95/runs) {
			t.Errorf("one row in %d: %v of %d intervals miss the truth", every, missed, runs)
		}
		// The mean square of one run varies by no more than χ² with one degree of freedom.
		if ratio := errorSquares / noiseSquares; math.Abs(ratio-1) > 2*math.Sqrt(2.0/runs) {
			t.Errorf("one row in %d: squared error is %v times squared noise", every, ratio)
		}
	}
}

// hiddenDensity spares a test the quadrature.
type hiddenDensity struct{ mobility.Model }

func TestIntervalOfTheCellErrorCoversTheTruth(t *testing.T) {
	const runs = 300
	cells := scattered(box, 20, 200, 2)
	field, truth := mobility.NewField(box, cells), 0.0
	users, _ := analytic.Stationary(box, waypoint)
	for _, c := range cells {
		truth += math.Pow(users.UniformQ(c)-users.Q(c), 2) / 20
	}
	missed := 0.0
	for seed := range uint64(runs) {
		group := watch(t, field, mobility.Group{Model: hiddenDensity{waypoint}, Count: 50, Seed: seed}, 0, 20_000, 1)
		if e := Estimate(pointOf(judge(box, r2.Rect{}, cells, []Group{group})), "uniform_q_cell_rms"); !(e.Low*e.Low <= truth && truth <= e.High*e.High) {
			missed++
		}
	}
	if math.Abs(missed/runs-0.05) > 3*math.Sqrt(0.05*0.95/runs) {
		t.Errorf("%v of %d intervals miss the truth", missed, runs)
	}
}

func TestOddRunsGiveTheSameFiguresAndNoInfinity(t *testing.T) {
	cells, far := scattered(box, 3, 200, 1), []mobility.Cell{{Position: r2.Point{X: 1e6}, Range: 1}}
	of := func(cells []mobility.Cell, count, every int) []Group {
		return []Group{watch(t, mobility.NewField(box, cells), mobility.Group{Model: waypoint, First: 1, Count: count}, 500, 500, every)}
	}
	all := []mobility.Cell{{Range: 1e9}}
	usual := judge(box, r2.Rect{}, cells, of(cells, 5, 1))
	for name, v := range map[string]*result.Verdict{
		"no groups":     judge(box, r2.Rect{}, cells, nil),
		"nobody":        judge(box, r2.Rect{}, cells, of(cells, 0, 1)),
		"no rows":       judge(box, r2.Rect{}, cells, of(cells, 5, 100)),
		"no cells":      judge(box, r2.Rect{}, nil, of(nil, 5, 1)),
		"never met":     judge(box, r2.Rect{}, far, of(far, 5, 1)),
		"never left":    judge(box, r2.Rect{}, all, of(all, 5, 1)),
		"a line as map": judge(box, r2.RectFromPoints(r2.Point{}, r2.Point{X: 9}), cells, of(cells, 5, 1)),
	} {
		for i, f := range usual.Figures {
			if got := v.Figures[i]; got.Name != f.Name || math.IsInf(got.Value, 0) {
				t.Errorf("%s: figure %d is %+v", name, i, got)
			}
		}
		written(t, pointOf(v))
	}
	for _, f := range usual.Figures {
		if math.IsNaN(f.Value) && !strings.HasSuffix(f.Name, "_hits_lost") {
			t.Errorf("%s is never found", f.Name)
		}
	}
}

func BenchmarkJudgeACity(b *testing.B) {
	area := mobility.Area{Width: 10_000, Height: 10_000}
	cells := scattered(area, 2000, 200, 1)
	groups := []Group{watch(b, mobility.NewField(area, cells), mobility.Group{Model: waypoint, Count: 20_000}, 3600, 3600, 1)}
	for b.Loop() {
		judge(area, r2.Rect{}, cells, groups)
	}
}
