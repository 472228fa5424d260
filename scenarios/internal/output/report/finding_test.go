package report_test

import (
	"html"
	"math"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/output/report"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

func render(t testing.TB, e *result.Experiment) []report.File {
	t.Helper()
	files, err := report.Render(e)
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func wantText(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(html.UnescapeString(text), phrase) {
			t.Errorf("no %q in:\n%.1500s", phrase, text)
		}
	}
}

func TestFindingFollowsTheFigures(t *testing.T) {
	t.Parallel()
	delivered := tally("deliver", 100, 800)
	delivered.SetValue("satisfaction", 0.2)
	idle := tally("idle", 0, 0)
	idle.Requests = 0
	idle.SetValue("satisfaction", math.NaN())
	noted := runOf(tally("a", 300, 0))
	noted.Notes = []string{"sets were sampled"}
	crossing := experimentOf(runOf(tally("a", 300, 0), tally("b", 200, 0)), runOf(tally("a", 311, 0), tally("b", 210, 0)))
	crossing.Keys, crossing.Points[0].Values = []string{"k"}, []string{"1"}
	crossing.Points = append(crossing.Points,
		result.Point{Values: []string{"2"}, Runs: []*result.Run{runOf(tally("a", 400, 0), tally("b", 410, 0)), runOf(tally("a", 420, 0), tally("b", 400, 0))}},
		result.Point{Values: []string{"3"}, Runs: []*result.Run{runOf(tally("b", 600, 0), tally("a", 500, 0)), nil}})

	tied := experimentOf(runOf(tally("a", 300, 0), tally("b", 200, 0)))
	tied.Keys, tied.Points[0].Values = []string{"k"}, []string{"1"}
	tied.Points = append(tied.Points, result.Point{Values: []string{"2"}, Runs: []*result.Run{runOf(tally("b", 400, 0), tally("a", 400, 0))}})
	judged := func(uniform, clipped, distance float64) *result.Run {
		run := runOf()
		run.Verdict = &result.Verdict{Figures: []result.Figure{
			{Name: "q_mean", Value: 1}, {Name: "q_cell_noise"}, {Name: "uniform_q_cell_rms", Value: uniform},
			{Name: "clipped_q_cell_rms", Value: clipped}, {Name: "independent_count_distance", Value: distance},
		}}
		return run
	}
	assumed := experimentOf(judged(0.3, 0.02, 0.01))
	assumed.Keys, assumed.Points[0].Values = []string{"k"}, []string{"1"}
	assumed.Points = append(assumed.Points, result.Point{Values: []string{"2"}, Runs: []*result.Run{judged(0.4, 0.3, 0.02)}})

	for name, c := range map[string]struct {
		e    *result.Experiment
		want []string
	}{
		// Differences of 1.0, 1.1 and 1.2 points: 1.1 ± 4.303 · 0.1/√3, though the two intervals overlap.
		"a paired lead": {experimentOf(
			runOf(tally("a", 200, 0), tally("b", 200, 10)), runOf(tally("a", 300, 0), tally("b", 300, 11)), runOf(tally("a", 400, 0), tally("b", 400, 12))),
			[]string{"b reaches a hit ratio of 31.1%", "ahead of a by 1.1 percentage points (paired interval 0.9 to 1.3)"}},
		"a lead within chance": {experimentOf(runOf(tally("a", 200, 0), tally("b", 250, 0)), runOf(tally("a", 300, 0), tally("b", 270, 0))),
			[]string{"cannot tell it from a"}},
		"a noisy third": {experimentOf(
			runOf(tally("a", 300, 0), tally("b", 290, 0), tally("c", 100, 0)), runOf(tally("a", 301, 0), tally("b", 290, 0), tally("c", 310, 0))),
			[]string{"cannot tell it from c"}},
		"one replication": {experimentOf(runOf(tally("a", 200, 0), tally("b", 200, 50), tally("c", 200, 100))),
			[]string{"c reaches a hit ratio of 30.0%.", "cannot tell a lead from chance", "no soft hits, a, reaches 20.0%, behind by 10.0 percentage points", "no intervals"}},
		"a tie":            {experimentOf(runOf(tally("a", 200, 0), tally("b", 200, 0))), []string{"b does exactly as well"}},
		"delivery":         {experimentOf(runOf(delivered, tally("hard", 300, 0))), []string{"hard reaches a satisfaction of 30.0%"}},
		"no requests":      {experimentOf(runOf(idle)), []string{"No request was made"}},
		"no runs":          {experimentOf(nil, nil), []string{"No run has finished", "2 of 2 runs"}},
		"notes":            {experimentOf(noted, nil, runOf(tally("a", 300, 0))), []string{"1 of 3 runs (replication 1)", "sets were sampled (in 1 of 2 runs)"}},
		"coverage":         {experimentOf(runOf()), []string{"in range for 90.0%", "error of 3.0 percentage points"}},
		"a tie in a sweep": {tied, []string{"at both points;", "b does exactly as well at k = 2."}},
		"a verdict":        {experimentOf(judged(0.3, 0.02, 0.01), judged(0.3, 0.02, 0.01)), []string{"<h1>Uniform q fails.", "Clipped q and independence of cells hold.", "count as one"}},
		"verdicts":         {assumed, []string{"<h1>Uniform q fails.", "Clipped q depends", `href="#verdict"`}},
		"a sweep": {crossing, []string{"a has the highest mean hit ratio at 2 of 3 points", "clear lead at 1 of 3 points",
			"of a rises from 30.0% to 50.0%", "point 2 replication 1"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, body, _ := strings.Cut(string(render(t, c.e)[0].Data), "<header>")
			header, _, _ := strings.Cut(body, "</header>")
			wantText(t, header, c.want...)
		})
	}
}
