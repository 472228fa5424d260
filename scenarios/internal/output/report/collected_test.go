package report_test

import (
	"math"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/output/report"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

func filesOf(t *testing.T, e *result.Experiment) map[string]string {
	t.Helper()
	files, err := report.Render(e)
	if err != nil {
		t.Fatal(err)
	}
	byPath := map[string]string{}
	for _, file := range files {
		byPath[file.Path] = string(file.Data)
	}
	return byPath
}

func TestACollectorsMetricHasAColumnAndAChart(t *testing.T) {
	for _, schemes := range [][]string{{"a"}, nil} {
		e := madeUp(schemes, 1, []string{"seed"}, each("1", "2")...)
		e.CoverageOnly = schemes == nil
		for _, point := range e.Points {
			run := point.Runs[0]
			run.ReplaySample = nil
			run.Collected = []result.Collected{{Name: "differences", Label: hostile, Unit: "J", Value: -2.5}, {Name: "never", Value: math.NaN()}}
			for i := range run.Schemes {
				run.Schemes[i].SetValue("differences", -2.5)
			}
		}
		files := filesOf(t, e)
		if page := files["report.html"]; !strings.Contains(page, `data-metric="differences" data-mean="-2.5"`) || strings.Contains(page, hostile) {
			t.Errorf("schemes %v: the table lacks the metric, or its label is not escaped", schemes)
		}
		for _, chart := range []string{"collected-differences", "sweep-collected-differences"} {
			if !strings.Contains(files["charts/"+chart+".svg"], "(J)") {
				t.Errorf("schemes %v: no chart %s with the unit", schemes, chart)
			}
		}
	}
}

func TestContactsGetNoMap(t *testing.T) {
	run := runOf(tally("a", 100, 0))
	run.NoPositions = true
	if page := filesOf(t, experimentOf(run))["report.html"]; !strings.Contains(page, "contacts have no positions") || strings.Contains(page, "<canvas") {
		t.Error("the page has a map, or does not say why it has none")
	}
}
