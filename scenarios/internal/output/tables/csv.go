// Package tables owns the results as rows and columns: the CSV files, and the
// text that the commands print.
package tables

import (
	"io"

	"github.com/softhit-sim/softhit/internal/text"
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
		pointFile(first, "summary.csv", []string{"scheme", "metric", "mean", "ci_low", "ci_high", "n"},
			func(w pointWriter, _ result.Point) {
				for _, e := range experiments {
					summaryRows(w, e)
				}
			}),
		pointFile(first, "coverage.csv", []string{"replication", "covered", "mean_cells", "independent_covered", "present_hours"},
			func(w pointWriter, _ result.Point) { coverageRows(w, experiments) }),
	}
	for _, e := range experiments {
		if e.CoverageOnly {
			files = append(files, verdictFiles(e)...)
			continue
		}
		files = append(files,
			pointFile(e, "runs.csv", runColumns(), runRows),
			pointFile(e, "differences.csv", []string{"scheme", "baseline", "metric", "mean", "ci_low", "ci_high", "n"}, differenceRows),
			pointFile(e, "timeline.csv", []string{"scheme", "start", "end", "requests", "hard_hits", "soft_hits", "hit_ratio"}, timelineRows))
	}
	return files
}

// runMetrics are the columns of runs.csv after the counts. New ones go last.
var runMetrics = []result.Metric{
	result.HitRatio, result.Satisfaction, result.Expected, result.PaperExpected, result.UpperBound,
	result.MeanWait, result.ByteHitRatio, result.Backhaul, result.BackhaulBytes, result.Pushed, result.Che,
}

func runColumns() []string {
	columns := []string{"replication", "scheme", "requests", "hard_hits", "soft_hits", "misses"}
	for _, metric := range runMetrics {
		columns = append(columns, metric.Name)
	}
	return columns
}

func runRows(w pointWriter, point result.Point) {
	for replication, run := range point.Runs {
		if run == nil {
			continue
		}
		for i := range run.Schemes {
			s := &run.Schemes[i]
			w.startRow()
			w.Int(replication)
			w.Text(s.Name)
			for _, count := range [...]int64{s.Requests, s.HardHits, s.SoftHits, s.Misses} {
				w.Int(int(count))
			}
			for _, metric := range runMetrics {
				w.Float(metric.Of(s))
			}
			w.EndRow()
		}
	}
}

// coverageRows takes each run from the first command that has finished it.
func coverageRows(w pointWriter, experiments []*result.Experiment) {
	for replication := range experiments[0].Points[w.number].Runs {
		for _, e := range experiments {
			if run := e.Points[w.number].Runs[replication]; run != nil {
				w.startRow()
				w.Int(replication)
				w.endRow(run.Coverage.Covered, run.Coverage.MeanCells, run.Coverage.IndependentCovered, run.Coverage.PresentHours)
				break
			}
		}
	}
}

func summaryRows(w pointWriter, e *result.Experiment) {
	point := e.Points[w.number]
	for i, name := range point.SchemeNames() {
		for _, metric := range result.Metrics {
			w.estimateRow(point.Estimate(i, metric), name, metric.Name)
		}
	}
	if e.CoverageOnly {
		for _, figure := range CoverageFigures(point) {
			w.estimateRow(figure.Estimate, "", figure.Name)
		}
	}
}

func differenceRows(w pointWriter, point result.Point) {
	names := point.SchemeNames()
	for scheme := range names {
		for baseline := range scheme {
			if baseline > 0 && len(names) > allPairsUpTo {
				break
			}
			for _, metric := range [...]result.Metric{result.HitRatio, result.Satisfaction, result.Expected} {
				w.estimateRow(point.Difference(scheme, baseline, metric), names[scheme], names[baseline], metric.Name)
			}
		}
	}
}

// timelineRows pools the replications, whose steps are the same.
func timelineRows(w pointWriter, point result.Point) {
	for scheme, name := range point.SchemeNames() {
		var pooled []result.Bin
		for _, run := range point.Runs {
			if run == nil {
				continue
			}
			for i, bin := range run.Schemes[scheme].Timeline {
				if i == len(pooled) {
					pooled = append(pooled, result.Bin{Start: bin.Start, End: bin.End})
				}
				pooled[i].Requests += bin.Requests
				pooled[i].HardHits += bin.HardHits
				pooled[i].SoftHits += bin.SoftHits
			}
		}
		for _, bin := range pooled {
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
