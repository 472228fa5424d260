package replication

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/scenarios/internal/validation"
)

func TestThePolynomialGivesItsKnownQ(t *testing.T) {
	point := judged(t, load(t, `cells.positions = [[500, 500], [100, 100]]
users.count = 200
assumptions = [{ name = "polynomial", density = "x*(width-x)*y*(height-y)" }, { name = "disc", q = "pi*r^2/(width*height)" }, { name = "even", density = "7" }]`, nil), 1)
	for j, want := range [][2]float64{{0.2604, 0.251}, {0.0354, 0.042}} {
		if got := point.Runs[0].Verdict.Pairs[j]; math.Abs(got.Own[0]-want[0]) > 5e-5 || math.Abs(got.Measured-want[1]) > 0.006 {
			t.Errorf("cell %d: q is %.5f and measured %.4f, want %v", j, got.Own[0], got.Measured, want)
		}
	}
	for _, figure := range []string{"_q_bias", "_q_cell_rms", "_q_rms", "_q_worst"} {
		exactly(t, "disc"+figure, validation.Estimate(point, "disc"+figure).Mean, validation.Estimate(point, "uniform"+figure).Mean)
		if got, want := validation.Estimate(point, "even"+figure).Mean, validation.Estimate(point, "clipped"+figure).Mean; !(math.Abs(got-want) < 1e-6) {
			t.Errorf("even%s is %g, want %g", figure, got, want)
		}
	}
	if said := validation.Sentences(point); !strings.HasPrefix(said[0], `Your assumption "polynomial" holds`) || !strings.HasPrefix(said[1], `Your assumption "disc" fails`) {
		t.Errorf("the verdict is %q", said)
	}
}

func qTable(rows []result.UserRow) files {
	table := "user,cell,q\n"
	for _, user := range rows {
		for i, cell := range user.Cells {
			table += fmt.Sprintf("%s,%d,%v\n", user.ID, cell, user.Q[i])
		}
	}
	return files{"q.csv": table}
}

func TestATableOfTheMeasuredQHasNoErrorAndPlansAsFemtoSCH(t *testing.T) {
	const contacts = "user,cell,start,end\nann,a,0,500\nann,b,300,900\nann,,900,1000\nbob,b,0,50\nbob,c,20,100\n"
	for _, keys := range []string{
		"users = [{ count = 0 }, { count = 9 }, { model = 'hotspots', count = 6, exponent = 1.2 }]\ntime.duration = '2h'",
		"users.file = 'contacts.csv'",
		"users.count = 9\ntime = { survey = '1h', duration = '1h' }\nrequests.patience = 60",
	} {
		keys += "\ncatalog.count = 100\n"
		_, detail := play(t, load(t, keys, files{"contacts.csv": contacts}), Job{CoverageOnly: true, Detail: true})
		rows := detail.Users
		if detail.Survey != nil {
			rows = detail.Survey.Users
		}
		s := load(t, keys+`analysis.cost = true
assumptions = [{ name = "mine", file = "q.csv" }]
schemes = ["FemtoSCH*", { name = "on mine", coverage_knowledge = "mine" }]`, qTable(rows).with("contacts.csv", contacts))
		point := judged(t, s, 1)
		exactly(t, "mine_hits_lost", validation.Estimate(point, "mine_hits_lost").Mean, 0)
		for _, figure := range []string{"mine_q_bias", "mine_q_cell_rms", "mine_q_rms", "mine_q_worst"} {
			if detail.Survey == nil {
				exactly(t, figure, validation.Estimate(point, figure).Mean, 0)
			}
		}
		if _, detail := play(t, s, Job{Detail: true}); fmt.Sprint(detail.Placements[0].Cells) != fmt.Sprint(detail.Placements[1].Cells) {
			t.Errorf("%s\nplaced %v", keys, detail.Placements)
		}
	}
}

func TestACostIsTheDifferenceBetweenTwoSchemesOfARun(t *testing.T) {
	s := load(t, `time = { survey = "1h", duration = "1h" }
users.count = 10
cells.count = 10
catalog.count = 100
analysis.cost = true
assumptions = [{ name = "left", density = "x < 500 ? 3 : 1" }, { name = "slope", q = "x/width/4" }, { name = "table", file = "q.csv" }]
schemes = ["ExactSCH*", "FemtoSCH*", { name = "a", coverage_knowledge = "left" }, { name = "b", coverage_knowledge = "slope" }, { name = "c", coverage_knowledge = "table" },
  { name = "d", coverage_knowledge = "uniform" }, { name = "e", coverage_knowledge = "analytic" }]`, files{"q.csv": "cell,q\n0,0.5\n3,1\n"})
	point := judged(t, s, 1)
	run, _ := play(t, s, Job{})
	for name, pair := range map[string][2]int{"independent": {0, 1}, "left": {0, 2}, "slope": {1, 3}, "table": {1, 4}, "uniform": {1, 5}, "stationary": {0, 6}} {
		want := metric.Expected.Of(&run.Schemes[pair[0]]) - metric.Expected.Of(&run.Schemes[pair[1]])
		if exactly(t, name, validation.Estimate(point, name+"_hits_lost").Mean, want); want == 0 {
			t.Errorf("%s costs nothing, so it tests nothing", name)
		}
	}
	all := validation.Assumptions(point)
	for i := 4; all[i].HasCost(); i++ {
		if all[0].Name != "left" || all[i].Judgements[0].Cost.Mean > all[i-1].Judgements[0].Cost.Mean {
			t.Errorf("%s leads, and %s comes after %s", all[0].Name, all[i].Name, all[i-1].Name)
		}
	}
}

func TestACostIsOfTheSameCellsWhereTheAreaComesFromFiles(t *testing.T) {
	s := load(t, `users.file = "walk.csv"
cells = { count = 30, range = 400 }
catalog.count = 50
analysis.cost = true
assumptions = [{ name = "east", density = "x^2" }]
schemes = ["ExactSCH*", "FemtoSCH*", { name = "a", coverage_knowledge = "east" }]`, files{"walk.csv": "user,time,x,y\nann,0,0,0\nann,2000,3000,0\nann,4000,3000,3000\nann,7000,0,0\n"})
	point := judged(t, s, 1)
	run, _ := play(t, s, Job{})
	for name, i := range map[string]int{"independent": 1, "east": 2} {
		exactly(t, name, validation.Estimate(point, name+"_hits_lost").Mean, metric.Expected.Of(&run.Schemes[0])-metric.Expected.Of(&run.Schemes[i]))
	}
}

func TestACostRefusesAUtilityThatIsNoProbability(t *testing.T) {
	s := load(t, "analysis.cost = true\nrelations.utility = 1.5\nschemes = [{ serving = 'deliver', max_utility = 2 }]", nil)
	if _, err := NewInputs(nil).Check(s, true); !input.IsBad(err) || !strings.Contains(err.Error(), "relations.utility is 1.5") {
		t.Errorf("the error is %v", err)
	}
}

func TestBadAssumptionsAreRefusedWithKeyAndPlace(t *testing.T) {
	const field = "cells.positions = [[100, 100], [900, 500]]\nusers.count = 2\n[[assumptions]]\nname = 'a'\n"
	for keys, want := range map[string]string{
		`q = "pi*R^2"`:                    `test.toml:5: assumptions.q has the unknown name "R" at character 4`,
		`density = "r"`:                   `unknown name "r"`,
		`q = "2 x"`:                       "cannot be read at character 3",
		`q = "x // 2"`:                    "write / to divide",
		`q = "len(x)"`:                    `unknown function "len"`,
		`q = "sqrt(x, y)"`:                "give it one",
		`q = "[1][0]"`:                    "other than arithmetic",
		`q = "0.5 - x/1000"`:              "test.toml:5: assumptions.q is negative, -0.4, for cell 1, at x = 900, y = 500",
		`q = "1/(x-100)"`:                 "is infinite for cell 0",
		`q = "sqrt(500-x) > 0 ? 1 : 0"`:   "has no value for cell 1",
		`density = "500 - y"`:             "assumptions.density is negative",
		`density = "1/x"`:                 "is infinite at x = 0, y = 0",
		`density = "0*x"`:                 "is 0 all over the area",
		"q = '1'\ndensity = '1'":          "test.toml:6: assumptions.density cannot stand beside q",
		"":                                "says nothing",
		"q = '1'\n[[assumptions]]\nq='1'": "is missing",
		"q = '1'\n[[assumptions]]\nname = 'survey'\nq = '1'": "choose another",
		"q = '1'\n[[schemes]]\ncoverage_knowledge = 'b'":     `test.toml:7: schemes.coverage_knowledge must be`,
		"q = '" + strings.Repeat("(", 5000) + "'":            "longer than the limit",
	} {
		e, err := spec.Parse([]byte(field+keys), "test.toml", ".", nil, spec.NewRegistry())
		var s *spec.Scenario
		if err == nil {
			s, err = e.Point(0)
		}
		if err == nil {
			_, err = NewInputs(nil).Check(s, true)
		}
		if !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s gave %v, want %q", keys, err, want)
		}
	}
	for table, want := range map[string]string{
		"cell,q\n0,0.5\n1,12\n": "q.csv:3: q is 12, outside [0, 1]", "cell,q\n0,-0.1\n": "outside [0, 1]", "cell,q\n0,\n": "q.csv:2", "cell,q\n0,nan\n": "q.csv:2",
		"cell,q\n2,0.5\n": `cell "2" is unknown`, "user,cell,q\n2,0,0.5\n": `user "2"`, "cell,q\n0,0.5\n0,0.5\n": "line 2 already", "cell,q\n": "no rows",
	} {
		if _, err := NewInputs(nil).Check(load(t, field+"file = 'q.csv'", files{"q.csv": table}), true); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", table, err, want)
		}
	}
	s := load(t, "users.file = 'c.csv'\nassumptions = [{ name = 'a', density = '1' }]", files{"c.csv": "user,cell,start,end\nann,a,0,500\n"})
	if _, err := NewInputs(nil).Check(s, true); !input.IsBad(err) || !strings.Contains(err.Error(), "assumptions.density needs positions") {
		t.Errorf("a density on contacts gave %v", err)
	}
}

func TestAFormulasQAboveOneIsOneAndARectangleIsNamed(t *testing.T) {
	point := judged(t, load(t, walk+"assumptions = [{ name = 'a', q = 'x/500' }]", abc), 1)
	run, said := point.Runs[0], fmt.Sprint(validation.Sentences(point))
	if q := run.Verdict.Pairs; q[0].Own[0] != 0.8 || q[1].Own[0] != 1 || !strings.Contains(fmt.Sprint(run.Notes), "taken as 1") || !strings.Contains(said, "1000 m by 200 m, from (0, 400)") {
		t.Errorf("%v\n%q\n%s", q, run.Notes, said)
	}
}
