// Package tables owns the results as rows and columns: the CSV files, and the
// text that the commands print.
package tables

import (
	"cmp"
	"io"
	"slices"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// allPairsUpTo is the most schemes for which differences.csv has every pair.
const allPairsUpTo = 50

// A pointWriter writes rows that start with a point's number and swept values.
type pointWriter struct {
	*text.CSVWriter
	number int
	values []string
}

func (w pointWriter) startRow() {
	w.Int(w.number)
	for _, value := range w.values {
		w.Text(value)
	}
}

func (w pointWriter) endRow(figures ...float64) {
	for _, figure := range figures {
		w.Float(figure)
	}
	w.EndRow()
}

// estimateRow writes nothing for a metric that does not apply.
func (w pointWriter) estimateRow(e result.Estimate, labels ...string) {
	if e.N == 0 {
		return
	}
	w.startRow()
	for _, label := range labels {
		w.Text(label)
	}
	w.Float(e.Mean)
	w.Float(e.Low)
	w.Float(e.High)
	w.Int(e.N)
	if e.Batches > 0 {
		w.Int(e.Batches)
	} else {
		w.Text("")
	}
	w.EndRow()
}

func csvFile(path string, columns []string, rows func(*text.CSVWriter)) store.File {
	return store.File{Path: path, Write: func(w io.Writer) error {
		csv := text.NewCSVWriter(w)
		csv.Header(columns...)
		rows(csv)
		return csv.Flush()
	}}
}

func pointFile(e *result.Experiment, path string, columns []string, rows func(pointWriter, result.Point)) store.File {
	header := append(append([]string{"point"}, e.Keys...), columns...)
	return csvFile(path, header, func(csv *text.CSVWriter) {
		for i, point := range e.Points {
			rows(pointWriter{csv, i, point.Values}, point)
		}
	})
}

// Files lists the tables of one scenario, from the runs of `softhit run`, of
// `softhit coverage`, or of both. Nothing is computed until a file is written.
func Files(experiments ...*result.Experiment) []store.File {
	first := experiments[0]
	files := []store.File{
		pointFile(first, "summary.csv", []string{"scheme", "metric", "mean", "ci_low", "ci_high", "n", "batches"},
			func(w pointWriter, _ result.Point) {
				for _, e := range experiments {
					summaryRows(w, Summarize(e.Points[w.number]))
				}
			}),
		coverageFile(experiments),
		caveatsFile(experiments),
	}
	for _, e := range experiments {
		if e.CoverageOnly {
			files = append(files, verdictFiles(e)...)
			continue
		}
		files = append(files,
			runsFile(e),
			pointFile(e, "differences.csv", []string{"scheme", "baseline", "metric", "mean", "ci_low", "ci_high", "n", "batches"}, differenceRows),
			pointFile(e, "timeline.csv", []string{"scheme", "start", "end", "requests", "hard_hits", "soft_hits", "hit_ratio"}, timelineRows))
	}
	return files
}

func runsFile(e *result.Experiment) store.File {
	columns := []string{"replication", "scheme", "requests", "hard_hits", "soft_hits", "misses"}
	metrics := metric.RunColumns(e.Points...)
	for _, m := range metrics {
		columns = append(columns, m.Name)
	}
	return pointFile(e, "runs.csv", columns, func(w pointWriter, point result.Point) {
		for replication, run := range point.Runs {
			if run == nil {
				continue
			}
			for i := range run.Schemes {
				s := &run.Schemes[i]
				w.startRow()
				w.Int(e.FirstReplication + replication)
				w.Text(s.Name)
				for _, count := range [...]int64{s.Requests, s.HardHits, s.SoftHits, s.Misses} {
					w.Int(int(count))
				}
				for _, m := range metrics {
					w.Float(m.Of(s))
				}
				w.EndRow()
			}
		}
	})
}

// coverageFile takes each run from the first command that has finished it, and
// collectors' metrics from `softhit coverage`, which has no runs.csv.
func coverageFile(experiments []*result.Experiment) store.File {
	var moved []result.Point
	if i := slices.IndexFunc(experiments, func(e *result.Experiment) bool { return e.CoverageOnly }); i >= 0 {
		moved = experiments[i].Points
	}
	builtin, collected := metric.Coverage(), metric.CollectedOfRuns(moved...)
	columns := []string{"replication"}
	for _, m := range slices.Concat(builtin, collected) {
		columns = append(columns, m.Name)
	}
	return pointFile(experiments[0], "coverage.csv", columns, func(w pointWriter, point result.Point) {
		for replication := range point.Runs {
			runOf := func(e *result.Experiment) *result.Run { return e.Points[w.number].Runs[replication] }
			first := slices.IndexFunc(experiments, func(e *result.Experiment) bool { return runOf(e) != nil })
			if first < 0 {
				continue
			}
			w.startRow()
			w.Int(experiments[0].FirstReplication + replication)
			for _, m := range builtin {
				w.Float(m.Of(runOf(experiments[first])))
			}
			for _, m := range collected {
				w.Float(m.Of(cmp.Or(moved[w.number].Runs[replication], &result.Run{})))
			}
			w.EndRow()
		}
	})
}

func summaryRows(w pointWriter, s Summary) {
	for i, name := range s.Schemes {
		for _, c := range s.Columns {
			w.estimateRow(c.Estimates[i], name, c.Name)
		}
	}
	for _, group := range s.Groups {
		for _, row := range group.Rows {
			w.estimateRow(row.Estimate, "", row.Name)
		}
	}
}

func differenceRows(w pointWriter, point result.Point) {
	names := point.SchemeNames()
	paired := slices.DeleteFunc(metric.All(), func(m *metric.Metric) bool { return !m.Paired })
	for scheme := range names {
		for baseline := range scheme {
			if baseline > 0 && len(names) > allPairsUpTo {
				break
			}
			for _, m := range paired {
				w.estimateRow(point.Difference(scheme, baseline, m.Of), names[scheme], names[baseline], m.Name)
			}
		}
	}
}

func timelineRows(w pointWriter, point result.Point) {
	for scheme, name := range point.SchemeNames() {
		for _, bin := range point.Timeline(scheme) {
			w.startRow()
			w.Text(name)
			w.Float(bin.Start)
			w.Float(bin.End)
			w.Int(int(bin.Requests))
			w.Int(int(bin.HardHits))
			w.Int(int(bin.SoftHits))
			w.endRow(float64(bin.HardHits+bin.SoftHits) / float64(bin.Requests))
		}
	}
}
