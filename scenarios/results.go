package scenarios

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/term"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// Results are the figures of an experiment. Points of the sweep count from 0; a
// scenario without a sweep has one.
type Results struct {
	harvests []*harvest // one for each command; two only from Report

	out          string
	files        []string // that were written there
	shard        Shard
	made, reused int  // runs
	replaced     bool // the folder held other results, none of which was of use
}

// An Estimate is a mean over N replications with its 95% Student-t interval: a
// row of summary.csv. A value that does not apply is NaN, and then N may be 0.
type Estimate struct {
	Mean, Low, High float64
	N               int
}

// Points is the number of points.
func (r *Results) Points() int { return len(r.harvests[0].Points) }

// Keys lists the swept keys.
func (r *Results) Keys() []string { return slices.Clone(r.harvests[0].Keys) }

// Values lists a point's value of each swept key, as the CSV files have them.
func (r *Results) Values(point int) []string { return slices.Clone(r.harvests[0].Points[point].Values) }

// Schemes names a point's schemes; none if no run of it has finished.
func (r *Results) Schemes(point int) []string { return r.harvests[0].Points[point].SchemeNames() }

// Estimate is a metric of summary.csv, such as "hit_ratio". The empty scheme has
// those of movement alone, such as "covered". An unknown name gives N = 0.
func (r *Results) Estimate(point int, scheme, metric string) Estimate {
	if i, of, ok := r.find(point, scheme, metric); ok {
		return Estimate(r.harvests[0].Points[point].Estimate(i, of))
	}
	if scheme != "" {
		return unknown()
	}
	for _, h := range slices.Backward(r.harvests) {
		for _, group := range tables.RunGroups(h.Points[point]) {
			for _, row := range group.Rows {
				if row.Name == metric {
					return Estimate(row.Estimate)
				}
			}
		}
	}
	return unknown()
}

// Difference is a metric of scheme less that of baseline, paired by replication.
func (r *Results) Difference(point int, scheme, baseline, metric string) Estimate {
	i, of, ok := r.find(point, scheme, metric)
	if j := slices.Index(r.Schemes(point), baseline); ok && j >= 0 {
		return Estimate(r.harvests[0].Points[point].Difference(i, j, of))
	}
	return unknown()
}

func unknown() Estimate { return Estimate{math.NaN(), math.NaN(), math.NaN(), 0} }

func (r *Results) find(point int, scheme, name string) (place int, of func(*result.Scheme) float64, ok bool) {
	place = slices.Index(r.Schemes(point), scheme)
	for _, m := range metric.All(r.harvests[0].Points[point]) {
		if m.Name == name {
			return place, m.Of, place >= 0
		}
	}
	return place, nil, false
}

// Print writes the tables that the softhit command shows, as wide as w if that is
// a terminal. A shard has none.
func (r *Results) Print(w io.Writer) error {
	if r.shard.partial() {
		return nil
	}
	var texts []string
	for _, h := range r.harvests {
		texts = append(texts, tables.Text(h.Experiment, widthOf(w)))
	}
	_, err := io.WriteString(w, strings.Join(texts, "\n"))
	return err
}

func widthOf(w io.Writer) int {
	const narrowest = 40
	if file, ok := w.(*os.File); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			return max(width, narrowest)
		}
	}
	return tables.DefaultWidth
}

// Receipt says, in a few lines, what was written where, and how many runs were
// found done. It is empty if nothing was written.
func (r *Results) Receipt() string {
	var lines []string
	if r.reused > 0 {
		lines = append(lines, fmt.Sprintf("Reused %d of %s.", r.reused, text.Count(r.reused+r.made, "finished run")))
	}
	switch {
	case r.out != "" && r.shard.partial():
		lines = append(lines, fmt.Sprintf("Shard %d/%d has %s in %s. After the last shard, `softhit report` writes the results.",
			r.shard.Index, r.shard.Count, text.Count(r.reused+r.made, "run"), r.out))
	case slices.Contains(r.files, reportFile):
		lines = append(lines, fmt.Sprintf("Results are in %s; open %s", r.out, filepath.Join(r.out, reportFile)))
	case len(r.files) > 0:
		lines = append(lines, "Results are in "+r.out)
	}
	if r.replaced {
		lines = append(lines, "They replace another experiment's, whose runs are kept; --out keeps both.")
	}
	return strings.Join(lines, "\n")
}
