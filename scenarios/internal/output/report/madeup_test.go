package report_test

import (
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

const hostile = `</script><b>&"`

var presets = []string{"Single", "SingleSCH", "SingleSCH*", "Femto", "FemtoSCH", "FemtoSCH*", "Exact", "ExactSCH", "ExactSCH*"}

// tally is a fixed scheme that served 1,000 requests.
func tally(name string, hard, soft int64) result.Scheme {
	ratio := float64(hard+soft) / 1000
	return result.Scheme{
		Name: name, Requests: 1000, HardHits: hard, SoftHits: soft, Misses: 1000 - hard - soft,
		Values: []result.Value{{Name: "backhaul", Number: float64(1000 - hard - soft)}, {Name: "expected", Number: ratio + 0.001}, {Name: "paper_expected", Number: ratio * 1.05}, {Name: "satisfaction", Number: ratio}},
	}
}

func runOf(schemes ...result.Scheme) *result.Run {
	return &result.Run{Schemes: schemes, Coverage: result.Coverage{Covered: 0.9, MeanCells: 2.4, IndependentCovered: 0.93, Users: 50, Cells: 20}}
}

func experimentOf(runs ...*result.Run) *result.Experiment {
	return &result.Experiment{Name: "made up", Scenario: "format = 1\n", Points: []result.Point{{Runs: runs}}}
}

// madeUp sweeps the keys over the given points; later schemes and points do better.
func madeUp(names []string, replications int, keys []string, values ...[]string) *result.Experiment {
	rng := rand.New(rand.NewPCG(1, 2))
	e := &result.Experiment{Name: "made up", Scenario: "format = 1\n", Keys: keys}
	if len(values) == 0 {
		values = [][]string{nil}
	}
	for i, v := range values {
		point := result.Point{Values: v}
		for r := range replications {
			run := runOf()
			for j, name := range names {
				scheme := tally(name, int64(100+200*i/len(values)+200*j/len(names)+rng.IntN(20)), int64(j%3*90))
				for bin := 0.0; i == 0 && bin < 48; bin++ {
					scheme.Timeline = append(scheme.Timeline, result.Bin{Start: 1800 * bin, End: 1800 * (bin + 1), Requests: 1000, HardHits: scheme.HardHits + rng.Int64N(30), SoftHits: scheme.SoftHits})
				}
				run.Schemes = append(run.Schemes, scheme)
			}
			if i == 0 && r == 0 {
				run.ReplaySample = madeUpSample(len(names), 20, 12, 10, 15)
			}
			point.Runs = append(point.Runs, run)
		}
		e.Points = append(e.Points, point)
	}
	return e
}

func madeUpSample(schemes, cells, users, legs, requests int) *result.ReplaySample {
	rng := rand.New(rand.NewPCG(3, 4))
	place := func() float64 { return 1000 * rng.Float64() }
	s := &result.ReplaySample{Width: 1000, Height: 1000, End: 3600, Contents: []string{hostile}}
	for i := 1; i < 5*cells; i++ {
		s.Contents = append(s.Contents, strconv.Itoa(i))
	}
	for i := range cells {
		s.Cells = append(s.Cells, result.ReplayCell{Number: i, X: place(), Y: place(), Range: 200})
	}
	for i := range users {
		user := result.ReplayUser{ID: fmt.Sprint("u", i)}
		leg := result.ReplayLeg{ToX: place(), ToY: place()}
		for j := range legs {
			leg = result.ReplayLeg{Start: leg.End, End: 3600 * float64(j+1) / float64(legs), FromX: leg.ToX, FromY: leg.ToY, ToX: place(), ToY: place()}
			user.Legs = append(user.Legs, leg)
		}
		for cell := range cells {
			user.Q = append(user.Q, result.ReplayQ{Cell: cell, Q: rng.Float64() / 4})
		}
		s.Users = append(s.Users, user)
	}
	for range schemes {
		var scheme result.ReplayScheme
		for cell := range cells {
			scheme.Holds = append(scheme.Holds, []int{0, rng.IntN(5 * cells), 5*cell + 1})
			scheme.Held = append(scheme.Held, 5)
		}
		for i := range users * requests {
			content := rng.IntN(5 * cells)
			scheme.Requests = append(scheme.Requests, result.ReplayRequest{Time: 3600 * rng.Float64(), User: i % users, Content: content, Taken: []int{content, 0, -1}[i%3]})
		}
		s.Schemes = append(s.Schemes, scheme)
	}
	return s
}

// each makes a point of each value of one key.
func each(values ...string) [][]string {
	var points [][]string
	for _, v := range values {
		points = append(points, []string{v})
	}
	return points
}
