package scenarios

import (
	"strings"
	"testing"
)

func TestAFolderKeepsItsUnitsAndItsFocus(t *testing.T) {
	out := t.TempDir()
	run(t, parse(t, `
replications = 1
time = { duration = "10m" }
users = { count = 3 }
catalog = { count = 30 }
schemes = [{ preset = "Single" }]
sweep = { "requests.patience" = [0, "2m"] }`), Options{Out: out})
	again := t.TempDir()
	_, err := Report(t.Context(), []string{out}, Options{Out: again})
	must(t, err)
	if page := published(t, again)["report.html"]; !strings.Contains(page, "At patience = 2 min. Replication 0") {
		t.Errorf("the replay is not that of the point with patience:\n%.300s", page)
	}
}

func TestTheReportShowsLabels(t *testing.T) {
	out := t.TempDir()
	run(t, parse(t, small, "replications=1", "sweep={}", "sweep.label,cells.count,cells.range=[[sparse, 3, 300], [dense, 9, 150]]"), Options{Out: out})
	files := published(t, out)
	if page := files["report.html"]; !strings.Contains(page, "At sparse. ") || strings.Contains(page, "range = 300") {
		t.Error("report.html names a point by its keys")
	}
	if !strings.Contains(files["charts/sweep-hit-ratio.svg"], "dense") || !strings.Contains(files["summary.csv"], "1,dense,9,150,") {
		t.Error("the chart lacks the label, or summary.csv the values")
	}
}
