package report_test

import (
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// swept has schemes a, b, … with so many hits in 1,000, by scheme and point. Its
// replications differ by 100 hits at all points alike, and by 1 more at each further point.
func swept(key string, values []string, hits ...[]int64) *result.Experiment {
	e := &result.Experiment{Keys: []string{key}}
	for i, value := range values {
		point := result.Point{Values: []string{value}}
		for _, r := range []int64{-1, 0, 1} {
			run := runOf()
			for j := range hits {
				run.Schemes = append(run.Schemes, tally(string(rune('a'+j)), hits[j][i]+r*(100+int64(i)), 0))
			}
			point.Runs = append(point.Runs, run)
		}
		e.Points = append(e.Points, point)
	}
	return e
}

func TestASweepsFindingTellsWhatChanged(t *testing.T) {
	t.Parallel()
	sizes := []string{"2", "5", "10"}
	waiting := swept("users.speed", sizes, []int64{500, 500, 500})
	for i, point := range waiting.Points {
		for _, run := range point.Runs {
			run.Schemes[0].SetValue("mean_wait", float64(30-10*i))
		}
	}
	for name, c := range map[string]struct {
		e    *result.Experiment
		want []string
	}{
		// Differences of 2.8, 3.0 and 3.2 points give 3 ± 4.303 · 0.2/√3, where each point's own interval is ±25.
		"end to end": {swept("cells.capacity", sizes, []int64{500, 510, 530}, []int64{400, 400, 420}, []int64{300, 300, 250}, []int64{200, 200, 201}), []string{
			"<h1>As cache size goes from 2 to 10, the hit ratio of a rises from 50.0% to 53.0%.</h1>", "+3.0 percentage points (paired interval 2.5 to 3.5)",
			"rises for b, by 2.0 points; it falls for c, by 5.0 points; it shows no clear change for d.", "a has the highest mean hit ratio at all 3 points",
			`<th scope="row">c</th><td>30.0 <small>±24.8</small></td>`, `<td class="change">−5.0 <small>±0.5</small></td>`,
		}},
		"given in another order": {swept("k", []string{"10", "2"}, []int64{300, 500}), []string{"from 2 to 10, the hit ratio of a falls from 50.0% to 30.0%"}},
		"a peak":                 {swept("k", sizes, []int64{300, 500, 300}), []string{"shows no clear change", "highest in between: 50.0% at 5."}},
		"not the best scheme":    {swept("schemes.b.q", sizes, []int64{600, 600, 600}, []int64{400, 300, 200}), []string{"As insertion probability of b goes", "of b falls"}},
		"a small change":         {swept("k", sizes, []int64{600, 600, 600}, []int64{400, 400, 390}), []string{"of a shows no clear change", "falls for b, by 1.0 points"}},
		"another metric":         {waiting, []string{"the mean wait of a falls from 30 s to 10 s", "Its hit ratio shows no clear change", "tables/sweep-mean-wait.tex"}},
		"words":                  {swept("users.model", []string{"x", "y", "z"}, []int64{400, 600, 300}), []string{"runs from 30.0% (z) to 60.0% (y)", "+30.0 percentage points (paired interval 29.8 to 30.2)"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, body, _ := strings.Cut(string(render(t, c.e)[0].Data), "<header>")
			wantText(t, body, c.want...)
		})
	}
}

func TestLogAxesAreThoseNamed(t *testing.T) {
	for values, c := range map[string]struct {
		named []string
		want  bool
	}{"1 2 4": {[]string{"k"}, true}, "1 10 100": {[]string{}, false}} {
		e := swept("k", strings.Fields(values), []int64{200, 300, 400})
		e.Presentation.LogAxes = c.named
		if got := strings.Contains(filesOf(t, e)["charts/sweep-hit-ratio.svg"], "log scale"); got != c.want {
			t.Errorf("%s with log_axes = %q: a log axis is %v", values, c.named, got)
		}
	}
}
