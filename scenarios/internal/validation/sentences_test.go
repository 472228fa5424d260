package validation

import (
	"math"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// Printed is set by the external test package, since package tables imports this one.
var Printed func(result.Point) string

// written is the verdict on the terminal, once checked for what no verdict may show.
func written(t *testing.T, p result.Point) string {
	t.Helper()
	out := Printed(p)
	for line := range strings.Lines(out) {
		if utf8.RuneCountInString(line) > 101 || strings.Contains(line, "NaN") || strings.Contains(line, "Inf") || strings.Contains(line, "%!") {
			t.Errorf("bad line %q", line)
		}
	}
	return out
}

func TestSentencesSayYesAndNo(t *testing.T) {
	for _, c := range []struct {
		name               string
		area               mobility.Area
		model              mobility.Model
		users, cells, runs int
		reach              float64
		survey, seconds    float64
		want               []string
	}{
		{"waypoint in a box", box, waypoint, 50, 20, 10, 200, day, day, []string{
			"πr²/area fails", "clipped disc fails", "stationary density holds", "Users are alike", "mostly by luck", "survey predicts", "Independence of cells fails",
		}},
		{"many small cells on a torus", torus, waypoint, 10, 300, 3, 30, 0, 40 * day, []string{
			"πr²/area holds", "clipped disc holds", "Users are alike", "Independence of cells holds", "πr²) holds", "2rvλ holds", "πr/2v holds",
		}},
		{"uniform users in a box", box, mobility.RandomDirection{Speed: walking, Flight: mobility.Range{Low: 100, High: 500}}, 50, 20, 10, 200, 0, day, []string{
			"πr²/area fails", "clipped disc holds", "πr²) fails", "2rvλ fails", "would tell habit",
		}},
		{"habits", box, hotspots, 200, 20, 1, 200, 3 * day, 3 * day, []string{"clipped disc fails", "in ways that last"}},
		{"a glance for a survey", box, waypoint, 20, 20, 3, 200, 60, day, []string{"survey does not predict", "would tell habit"}},
		{"too few to tell", torus, waypoint, 20, 20, 3, 200, 0, 600, []string{"stationary density is in doubt", "Luck alone"}},
		{"one user", torus, waypoint, 1, 20, 1, 200, 0, 600, []string{"is in doubt", "One user cannot tell"}},
		{"cells as large as the box", box, waypoint, 20, 200, 3, 700, 0, day / 4, []string{"πr/2v fails"}},
		{"standing users", torus, mobility.Static{}, 5000, 20, 1, 200, 60, 60, []string{"πr²/area holds", "in ways that last", "Independence of cells holds"}},
		{"standing users, no survey", torus, mobility.Static{}, 50, 20, 1, 200, 0, 60, []string{"since nobody moves"}},
		{"out of range", box, mobility.Static{}, 2, 2, 1, 1, 0, 60, []string{"No user was ever in range"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			var verdicts []*result.Verdict
			for seed := range uint64(c.runs) {
				cells := scattered(c.area, c.cells, c.reach, seed)
				group := watch(t, mobility.NewField(c.area, cells), mobility.Group{Model: c.model, Count: c.users, Seed: seed}, c.survey, c.seconds, 1)
				verdicts = append(verdicts, judge(c.area, r2.Rect{}, cells, []Group{group}))
			}
			p := pointOf(verdicts...)
			text, said := written(t, p), strings.Join(Sentences(p), " ")
			for _, want := range c.want {
				if !strings.Contains(said, want) {
					t.Errorf("does not say %q:\n%s", want, text)
				}
			}
			wantJudgementsAgree(t, p, said)
			if !strings.HasSuffix(strings.Join(strings.Fields(strings.ReplaceAll(text, "\n  - ", " ")), " "), said) {
				t.Error("Write does not end with the sentences")
			}
		})
	}
}

// wantJudgementsAgree checks the compact verdict against the sentences.
func wantJudgementsAgree(t *testing.T, p result.Point, said string) {
	t.Helper()
	subjects := map[string]string{
		"uniform q": "πr²/area", "clipped q": "clipped disc", "stationary q": "stationary density", "independence of cells": "Independence of cells",
		"Poisson coverage": "πr²)", "contact rate": "2rvλ", "mean stay": "πr/2v",
	}
	others := map[string]string{
		"likeness of users holds": "Users are alike", "likeness of users fails": "ways that last", "likeness of users in doubt": "Likeness of users is in doubt",
		"the survey holds": "survey predicts", "the survey fails": "survey does not predict",
	}
	all := Assumptions(p)
	if (len(all) == 0) != strings.HasPrefix(said, "No user") {
		t.Errorf("%d assumptions beside: %s", len(all), said)
	}
	for _, a := range all {
		phrase, ok := others[a.Name+" "+string(a.Judgements[0].Answer)]
		if !ok {
			phrase = subjects[a.Name] + " " + a.Judgements[0].Answer.verb()
		}
		if !strings.Contains(said, phrase) {
			t.Errorf("%+v, but: %s", a, said)
		}
	}
}

func TestEachLineOfCountsSumsToOne(t *testing.T) {
	for n := 1; n < 300; n++ {
		counts := make([]result.Count, n)
		for k := range counts {
			counts[k] = result.Count{Measured: 1 / float64(n), Independent: math.Pow(0.5, float64(min(k+1, n-1))), Poisson: 0.5 / float64(n)}
		}
		_, table, _ := strings.Cut(written(t, pointOf(&result.Verdict{Counts: counts})), "Cells in range")
		for _, line := range strings.Split(table, "\n")[1:4] {
			sum := 0.0
			for _, field := range strings.Fields(line)[1:] {
				share, _ := strconv.ParseFloat(strings.TrimSuffix(field, "%"), 64)
				sum += share
			}
			if math.Abs(sum-100) > 0.5 { // ten columns, each rounded
				t.Fatalf("%d counts:%s", n, table)
			}
		}
	}
}

func TestAWideIntervalLeavesDoubt(t *testing.T) {
	for _, c := range []struct {
		mean, half float64
		want       Answer
	}{
		{0.05, 0.02, Holds}, {-0.05, math.NaN(), Holds}, {0.05, 0.2, InDoubt},
		{-0.3, 0.4, InDoubt}, {-0.3, 0.2, Fails}, {0.3, math.NaN(), Fails},
	} {
		if got, _ := within(result.Estimate{Mean: c.mean, Low: c.mean - c.half, High: c.mean + c.half}, 0.1, 0, 0); got != c.want {
			t.Errorf("%v ± %v %v, want: %v", c.mean, c.half, got, c.want)
		}
	}
}

func TestIntervalsAreOverReplicationsIfThereAreSeveral(t *testing.T) {
	run := func(value float64, counts ...result.Count) *result.Verdict {
		return &result.Verdict{Figures: []result.Figure{{Name: "q_mean", Value: value, Low: value - 0.01, High: value + 0.01}}, Counts: counts}
	}
	p := pointOf(run(0.25, result.Count{Measured: 1}), nil)
	p.Runs = append(p.Runs, nil)
	if text := written(t, p); !strings.Contains(text, "0.250   0.240 to 0.260") || !strings.Contains(text, "over users") {
		t.Errorf("one run:\n%s", text)
	}
	p.Runs[2] = &result.Run{Verdict: run(0.35, result.Count{Measured: 0.5}, result.Count{Measured: 0.5})}
	// Student's t with one degree of freedom is 12.706.
	if text := written(t, p); !strings.Contains(text, "0.300   -0.335 to 0.935") || !strings.Contains(text, "over 2 replications") || !strings.Contains(text, "75.0%   25.0%") {
		t.Errorf("two runs:\n%s", text)
	}
	if text := written(t, pointOf(nil)); text != "" {
		t.Errorf("no verdict:\n%s", text)
	}
}

func TestNoAnswerGoesAgainstItsOwnInterval(t *testing.T) {
	for _, c := range []struct {
		errors []float64 // of each run, as shares of the mean q
		want   Answer
	}{
		{[]float64{0.05, 0.09}, InDoubt}, {[]float64{0.069, 0.071}, Holds}, {[]float64{0.5, 0.7}, InDoubt}, {[]float64{0.59, 0.61}, Fails},
	} {
		var verdicts []*result.Verdict
		for _, e := range c.errors {
			v := &result.Verdict{}
			for name, value := range map[string]float64{"q_mean": 0.1, "q_user_spread": 0.005, "q_cell_noise": 1e-4, "uniform_q_cell_rms": e / 10, "survey_q_cell_rms": e / 10} {
				v.Figures = append(v.Figures, result.Figure{Name: name, Value: value})
			}
			verdicts = append(verdicts, v)
		}
		answers := map[string]Answer{}
		for _, a := range Assumptions(pointOf(verdicts...)) {
			answers[a.Name] = a.Judgements[0].Answer
		}
		if answers["uniform q"] != c.want || answers["the survey"] != c.want {
			t.Errorf("errors of %v give %v, want %q", c.errors, answers, c.want)
		}
	}
}
