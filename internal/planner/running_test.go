package planner

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/softhit-sim/softhit/mobility"
)

// countedModel counts the legs that are drawn.
type countedModel struct {
	mobility.Model
	path mobility.Path
	legs *int
}

func (m countedModel) Path(area mobility.Area, user int, src rand.Source) mobility.Path {
	m.path = m.Model.Path(area, user, src)
	return m
}

func (m countedModel) Next() (mobility.Leg, bool) { *m.legs++; return m.path.Next() }

func shares(c *mobility.Coverage) map[string]float64 {
	all := map[string]float64{"present": c.Present / 1e4}
	for _, set := range c.Sets {
		all[fmt.Sprint(set.Cells)] = set.Share
	}
	for _, row := range c.Rows {
		for i, cell := range row.Cells {
			all[fmt.Sprint(row.User, " in ", cell)] = row.Q[i]
		}
	}
	return all
}

func TestARunningSurveyEqualsMeasuringThePastAgain(t *testing.T) {
	area := mobility.Area{Width: 1000, Height: 1000}
	var cells []mobility.Cell
	for _, p := range (mobility.PoissonFixed{Count: 12}).Sites(area, rand.NewPCG(1, 2)) {
		cells = append(cells, mobility.Cell{Position: p, Range: 200})
	}
	field := mobility.NewField(area, cells)
	for _, v := range []View{{}, {Nearest: true}, {Patience: 700}, {Frozen: true}} {
		var legs int
		group := mobility.Group{Model: countedModel{Model: mobility.RandomWaypoint{Speed: mobility.Range{Low: 2, High: 9}}, legs: &legs}, First: 3, Count: 6, Seed: 1}
		measure := func(ctx context.Context, v View, models []mobility.Model) ([]*mobility.Coverage, error) {
			users := group
			users.Model = models[0]
			c, err := field.Measure(ctx, users, mobility.Survey{From: v.From, To: v.To, Nearest: v.Nearest, Patience: v.Patience, Horizon: v.Horizon, KeepRow: func(int) bool { return true }})
			return []*mobility.Coverage{c}, err
		}
		survey := (&World{Cohorts: []Cohort{{Users: group}}}).NewRunningSurvey(1e6, measure)
		running, once := 0, 0
		for now := 350.0; now < 12000; now += 250 {
			if v.From, v.To = 100, now; v.Frozen {
				v.From, v.To = now, now+1
			} else if v.Patience > 0 {
				v.Horizon, v.To = now, max(now-v.Patience, (v.From+now)/2)
			}
			legs = 0
			got, err := survey.Measure(t.Context(), v)
			running, legs = running+legs, 0
			want, _ := measure(t.Context(), v, []mobility.Model{group.Model})
			once = legs
			have := shares(got[0])
			for what, share := range shares(want[0]) {
				if err != nil || math.Abs(have[what]-share) > 1e-12 {
					t.Fatalf("%+v: %s is %v, want %v (%v)", v, what, have[what], share, err)
				}
			}
		}
		if running > 3*once/2 {
			t.Errorf("%+v: %d legs were drawn, and the paths have %d", v, running, once)
		}
	}
}

func TestThinningKeepsEachShareToOneInstant(t *testing.T) {
	sets := []mobility.Set{{Cells: []int32{0}, Share: 0.004}, {Cells: []int32{1}, Share: 0.596}, {Cells: []int32{2}, Share: 0.4}}
	if got := fmt.Sprint(thin(sets, 100)); got != "[{[1] 0.6} {[2] 0.4}]" {
		t.Errorf("got %s", got)
	}
}
