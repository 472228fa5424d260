package replication

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/scenarios/internal/validation"
)

// judged is a point of `softhit coverage`.
func judged(t testing.TB, s *spec.Scenario, replications int) result.Point {
	t.Helper()
	in, point := NewInputs(nil), result.Point{}
	for r := range replications {
		run, _, err := attempt(t, in, s, Job{Replication: r, CoverageOnly: true, Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		point.Runs = append(point.Runs, run)
	}
	return point
}

var verdictSeeds = flag.Int("verdict-seeds", 0, "count false alarms over so many seeds, with 1, 2, 3 and 10 replications")

// exactCases are small scenarios, with the assumptions that are exact in each.
var exactCases = []struct{ name, keys, exact string }{
	{"Poisson torus, standing users", `area.edge = "torus"
cells = { layout = "poisson", count = 8, range = 300 }
users = { model = "static", count = 50 }`, "uniform q, clipped q, stationary q, independence of cells, Poisson coverage"},
	{"Poisson torus, moving users", `area.edge = "torus"
cells = { layout = "poisson", count = 20, range = [150, 250] }
users = { model = "random-direction", count = 10 }
time = { survey = "1h", duration = "1h" }`, "uniform q, clipped q, stationary q, likeness of users, Poisson coverage, contact rate, mean stay"},
	{"few contacts", `area.edge = "torus"
cells = { layout = "poisson", count = 3 }
users = { model = "random-direction", count = 3 }
time = { duration = "30m" }`, "uniform q, clipped q, stationary q, likeness of users, Poisson coverage, contact rate, mean stay"},
	{"one cell in a box", `cells.count = 1
users = { model = "static", count = 50 }
assumptions = [{ name = "mine", density = "1" }]`, "mine, clipped q, stationary q, independence of cells"},
	{"random waypoint", `cells.count = 4
users.count = 8
time = { survey = "3h", duration = "3h" }`, "stationary q, likeness of users"},
}

// falseAlarms counts, by assumption, the seeds in which an exact one is said to fail.
func falseAlarms(t *testing.T, keys, exact string, seeds int, replications ...int) map[string][]int {
	alarms := map[string][]int{}
	for seed := 1; seed <= seeds; seed++ {
		runs := judged(t, load(t, keys, nil, fmt.Sprint("seed=", seed)), slices.Max(replications)).Runs
		for i, n := range replications {
			for _, a := range validation.Assumptions(result.Point{Runs: runs[:n]}) {
				if strings.Contains(exact, a.Name) && alarms[a.Name] == nil {
					alarms[a.Name] = make([]int, len(replications))
				}
				if alarms[a.Name] != nil && a.Judgements[0].Answer == validation.Fails {
					alarms[a.Name][i]++
				}
			}
		}
	}
	return alarms
}

func TestAnExactFormulaSeldomFails(t *testing.T) {
	for _, c := range exactCases {
		seeds, replications := 20, []int{1, 10}
		if *verdictSeeds > 0 {
			seeds, replications = *verdictSeeds, []int{1, 2, 3, 10}
		} else if !strings.HasPrefix(c.name, "Poisson") {
			continue
		}
		alarms := falseAlarms(t, c.keys, c.exact, seeds, replications...)
		if len(alarms) != 1+strings.Count(c.exact, ",") {
			t.Errorf("%s: only these were judged: %v", c.name, alarms)
		}
		for _, name := range slices.Sorted(maps.Keys(alarms)) {
			t.Logf("%s, %s: %v of %d seeds with %v replications", c.name, name, alarms[name], seeds, replications)
			if float64(slices.Max(alarms[name])) > 0.05*float64(seeds) {
				t.Errorf("%s: %s fails too often", c.name, name)
			}
		}
	}
}

func TestPoissonCoverageIsExactOnAPoissonTorus(t *testing.T) {
	// With two cells on average, one field in seven has none.
	for _, cells := range []float64{2, 8} {
		point := judged(t, load(t, exactCases[0].keys, nil, fmt.Sprint("cells.count=", cells)), 1000)
		e, none := validation.Estimate(point, "poisson_covered_error"), math.Exp(-cells*math.Pi*0.09)
		if e.N != 1000 || math.Abs(e.Mean) > 1.5*(e.High-e.Mean) || !strings.Contains(fmt.Sprint(validation.Sentences(point)), "πr²) holds") {
			t.Errorf("%g cells: the error is %+v\n%q", cells, e, validation.Sentences(point))
		}
		exactly(t, "the Poisson share with no cell", validation.Counts(point)[0].Poisson, none)
		// The luck that one run is allowed is the spread that runs have.
		figures := point.Runs[0].Verdict.Figures
		noise := figures[slices.IndexFunc(figures, func(f result.Figure) bool { return f.Name == "poisson_covered_error" })].Noise
		if spread := (e.High - e.Mean) / 1.96 * math.Sqrt(1000); math.Abs(noise/spread-1) > 0.15 {
			t.Errorf("%g cells: runs spread by %.3f, and one is allowed %.3f", cells, spread, noise)
		}
	}
}
