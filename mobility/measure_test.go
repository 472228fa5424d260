package mobility_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/softhit-sim/softhit/internal/modeltest"
	"github.com/softhit-sim/softhit/mobility"
)

type script = modeltest.Script

var kilometre = mobility.Area{Width: 1000, Height: 1000}

func cellsAt(sites []r2.Point, reach float64) []mobility.Cell {
	cells := make([]mobility.Cell, len(sites))
	for j, p := range sites {
		cells[j] = mobility.Cell{Position: p, Range: reach}
	}
	return cells
}

func everyRow(int) bool { return true }

func measured(t testing.TB, f *mobility.Field, g mobility.Group, s mobility.Survey) *mobility.Coverage {
	t.Helper()
	c, err := f.Measure(context.Background(), g, s)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func setShares(sets []mobility.Set) map[string]float64 {
	shares := map[string]float64{}
	for _, set := range sets {
		shares[fmt.Sprint(set.Cells)] += set.Share
	}
	return shares
}

// farthest is the largest difference between two sparse vectors.
func farthest[K comparable](a, b map[K]float64) (key K, most float64) {
	for _, m := range []map[K]float64{a, b} {
		for k := range m {
			if d := math.Abs(a[k] - b[k]); !(d <= most) {
				key, most = k, d
			}
		}
	}
	return key, most
}

func TestWalkPastTwoCells(t *testing.T) {
	field := mobility.NewField(kilometre, cellsAt([]r2.Point{{X: 400, Y: 500}, {X: 600, Y: 500}}, 200))
	walker := mobility.Group{Count: 1, Model: script{{End: 1000, From: r2.Point{Y: 500}, Velocity: r2.Point{X: 1}}}}
	for name, c := range map[string]struct {
		survey               mobility.Survey
		sets                 map[string]float64
		q                    float64
		covered, independent float64
	}{
		"all":      {mobility.Survey{}, map[string]float64{"[]": .4, "[0]": .2, "[0 1]": .2, "[1]": .2}, .4, .6, .64},
		"nearest":  {mobility.Survey{Nearest: true}, map[string]float64{"[]": .4, "[0]": .3, "[1]": .3}, .3, .6, .51},
		"patience": {mobility.Survey{Patience: 100}, map[string]float64{"[]": .3, "[0]": .2, "[0 1]": .3, "[1]": .2}, .5, .7, .75},
	} {
		c.survey.To, c.survey.KeepRow = 1000, everyRow
		got := measured(t, field, walker, c.survey)
		if set, off := farthest(setShares(got.Sets), c.sets); off > 1e-14 || len(got.Sets) != len(c.sets) {
			t.Errorf("%s: set %s is off in %v", name, set, got.Sets)
		}
		have := []float64{got.Rows[0].Q[0], got.Rows[0].Q[1], got.MeanCells, got.Covered, got.IndependentCovered}
		for i, want := range []float64{c.q, c.q, 2 * c.q, c.covered, c.independent} {
			if math.Abs(have[i]-want) > 1e-14 {
				t.Errorf("%s: figure %d is %v, want %v", name, i, have[i], want)
			}
		}
	}
}

func TestUserAtTheRangeIsCovered(t *testing.T) {
	field := mobility.NewField(kilometre, cellsAt([]r2.Point{{X: 400, Y: 500}}, 200))
	users := mobility.Static{Positions: []r2.Point{{X: 520, Y: 660}, {X: 600.000001, Y: 500}}}
	got := measured(t, field, mobility.Group{Model: users, Count: 2}, mobility.Survey{To: 10, KeepRow: everyRow})
	if !slices.Equal(got.Rows[0].Q, []float64{1}) || len(got.Rows[1].Q) != 0 || got.Covered != 0.5 {
		t.Errorf("got %+v", got)
	}
}

func TestHorizonHidesLaterMovement(t *testing.T) {
	field := mobility.NewField(kilometre, cellsAt([]r2.Point{{X: 400, Y: 500}}, 200))
	walker := mobility.Group{Count: 1, Model: script{{End: 1000, From: r2.Point{Y: 500}, Velocity: r2.Point{X: 1}}}}
	for horizon, want := range map[float64]float64{0: 0.5, 150: 0} {
		if got := measured(t, field, walker, mobility.Survey{To: 100, Patience: 150, Horizon: horizon}); math.Abs(got.Covered-want) > 1e-14 {
			t.Errorf("horizon %v: covered %v, want %v", horizon, got.Covered, want)
		}
	}
}

func TestCoverageMatchesClosedForms(t *testing.T) {
	torus := mobility.Area{Width: 1000, Height: 1000, Torus: true}
	walkers := mobility.RandomWaypoint{Speed: mobility.Range{Low: 0.5, High: 1.5}}
	for name, c := range map[string]struct {
		area           mobility.Area
		layout         mobility.Layout
		model          mobility.Model
		covered, cells float64
	}{
		"Poisson, no edges": {torus, mobility.Poisson{Count: 20}, walkers, 0.9190, 2.513},
		"20 on a torus":     {torus, mobility.PoissonFixed{Count: 20}, walkers, 0.9318, 2.513},
		"Poisson, box":      {kilometre, mobility.Poisson{Count: 20}, mobility.Static{}, 0.863, 2.103},
		"20 in a box":       {kilometre, mobility.PoissonFixed{Count: 20}, mobility.Static{}, 0.875, 2.103},
		"random waypoint":   {kilometre, mobility.PoissonFixed{Count: 20}, walkers, 0.913, 2.357},
	} {
		const fields = 3000
		var covered, cells []float64
		src := rand.NewPCG(1, 2)
		for range fields {
			field := mobility.NewField(c.area, cellsAt(c.layout.Sites(c.area, src), 200))
			got := measured(t, field, mobility.Group{Model: c.model, Count: 40, Seed: src.Uint64()}, mobility.Survey{To: 600})
			covered, cells = append(covered, got.Covered), append(cells, got.MeanCells)
		}
		for want, values := range map[float64][]float64{c.covered: covered, c.cells: cells} {
			const rounding = 5e-4
			if mean, sd := stat.MeanStdDev(values, nil); math.Abs(mean-want) > 4*stat.StdErr(sd, fields)+rounding {
				t.Errorf("%s: %.4f ± %.4f, want %v", name, mean, stat.StdErr(sd, fields), want)
			}
		}
	}
}

func randomWalkers(side float64, cells, users int) (*mobility.Field, mobility.Group) {
	area := mobility.Area{Width: side, Height: side}
	sites := mobility.PoissonFixed{Count: cells}.Sites(area, rand.NewPCG(3, 4))
	model := mobility.RandomWaypoint{Speed: mobility.Range{Low: 0.5, High: 1.5}}
	return mobility.NewField(area, cellsAt(sites, 200)), mobility.Group{Model: model, Count: users, Seed: 5}
}

func TestWorkersChangeNoBit(t *testing.T) {
	// 9,000 users carry a set's ticks past 64 bits.
	field, group := randomWalkers(1000, 3, 9000)
	for _, survey := range []mobility.Survey{{}, {Nearest: true}, {Patience: 300}, {Patience: 300, MaxSets: 3}} {
		survey.From, survey.To = 50, 700
		one := measured(t, field, group, survey)
		sum := 0.0
		for _, set := range one.Sets {
			sum += set.Share
		}
		if math.Abs(sum-1) > 1e-12 {
			t.Errorf("%+v: the shares sum to %v", survey, sum)
		}
		for _, survey.Workers = range []int{2, 7} {
			if many := measured(t, field, group, survey); !reflect.DeepEqual(one, many) {
				t.Errorf("%+v differs from one worker", survey)
			}
		}
	}
}

func TestTooManySetsAreSampled(t *testing.T) {
	const instants = 4000
	field, group := randomWalkers(2000, 80, 100)
	survey := mobility.Survey{To: 20000, Patience: 600}
	exact := measured(t, field, group, survey)
	survey.MaxSets = instants
	sampled := measured(t, field, group, survey)
	if exact.Sampled || !sampled.Sampled || len(sampled.Sets) > instants+group.Count {
		t.Fatalf("%d sets became %d", len(exact.Sets), len(sampled.Sets))
	}
	if sampled.Covered != exact.Covered || sampled.MeanCells != exact.MeanCells {
		t.Errorf("the means are no longer exact: %+v", sampled)
	}
	reach := func(c *mobility.Coverage) map[int32]float64 {
		q := map[int32]float64{}
		for _, set := range c.Sets {
			for _, j := range set.Cells {
				q[j] += set.Share
			}
		}
		return q
	}
	if cell, off := farthest(reach(exact), reach(sampled)); off > 4*0.5/math.Sqrt(instants) {
		t.Errorf("cell %d is off by %v", cell, off)
	}
}

type stuck struct{}

func (stuck) Path(mobility.Area, int, rand.Source) mobility.Path { return stuck{} }
func (stuck) Next() (mobility.Leg, bool)                         { return mobility.Leg{}, true }

func TestBrokenModelsAreRefused(t *testing.T) {
	field, _ := randomWalkers(1000, 3, 0)
	for want, model := range map[string]mobility.Model{
		"time must advance":      stuck{},
		"must be finite":         script{{End: 5, From: r2.Point{X: math.NaN()}}},
		"not end before":         script{{End: math.Inf(1), Velocity: r2.Point{X: 1}}},
		"after one that ends at": script{{End: 5}, {Start: 3, End: 9}},
	} {
		_, err := field.Measure(context.Background(), mobility.Group{Model: model, Count: 1}, mobility.Survey{To: 10})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkMeasure(b *testing.B) {
	for _, c := range []struct {
		name         string
		side         float64
		cells, users int
		survey       mobility.Survey
	}{
		{"W1", 1000, 20, 1000, mobility.Survey{To: 86400}},
		{"W2", 10000, 2000, 10000, mobility.Survey{To: 3600}},
		{"nearest", 1000, 20, 1000, mobility.Survey{To: 86400, Nearest: true}},
		{"patience", 1000, 20, 1000, mobility.Survey{To: 86400, Patience: 300}},
	} {
		b.Run(c.name, func(b *testing.B) {
			field, group := randomWalkers(c.side, c.cells, c.users)
			for b.Loop() {
				measured(b, field, group, c.survey)
			}
		})
	}
}
