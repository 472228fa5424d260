package scenarios

import (
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"golang.org/x/term"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/runner"
)

// Results are the figures of an experiment. Points of the sweep count from 0; a
// scenario without a sweep has one.
type Results struct{ outcome *runner.Outcome }

func newResults(outcome *runner.Outcome, err error) (*Results, error) {
	if outcome == nil {
		return nil, err
	}
	return &Results{outcome}, err
}

// first is the runs of `run`, or of `coverage` if there are no others.
func (r *Results) first() *result.Experiment { return r.outcome.Experiments[0] }

// An Estimate is a mean over N replications with its 95% Student-t interval: a
// row of summary.csv. A value that does not apply is NaN, and then N may be 0.
// If N is 1, an interval is from batches of the run's window.
type Estimate struct {
	Mean, Low, High float64
	N               int
}

// Points is the number of points.
func (r *Results) Points() int { return len(r.first().Points) }

// Keys lists the swept keys.
func (r *Results) Keys() []string { return slices.Clone(r.first().Keys) }

// Values lists a point's value of each swept key, as the CSV files have them.
func (r *Results) Values(point int) []string { return slices.Clone(r.first().Points[point].Values) }

// Schemes names a point's schemes; none if no run of it has finished.
func (r *Results) Schemes(point int) []string { return r.first().Points[point].SchemeNames() }

// Estimate is a metric of summary.csv, such as "hit_ratio". The empty scheme has
// those of movement alone, such as "covered". An unknown name gives N = 0.
func (r *Results) Estimate(point int, scheme, metric string) Estimate {
	if i, of, ok := r.find(point, scheme, metric); ok {
		return estimate(r.first().Points[point].Estimate(i, of))
	}
	if scheme != "" {
		return unknown()
	}
	for _, e := range slices.Backward(r.outcome.Experiments) {
		for _, group := range tables.RunGroups(e.Points[point]) {
			for _, row := range group.Rows {
				if row.Name == metric {
					return estimate(row.Estimate)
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
		return estimate(r.first().Points[point].Difference(i, j, of))
	}
	return unknown()
}

func estimate(e result.Estimate) Estimate { return Estimate{e.Mean, e.Low, e.High, e.N} }

func unknown() Estimate { return Estimate{math.NaN(), math.NaN(), math.NaN(), 0} }

func (r *Results) find(point int, scheme, name string) (place int, of func(*result.Scheme) float64, ok bool) {
	place = slices.Index(r.Schemes(point), scheme)
	for _, m := range metric.All(r.first().Points[point]) {
		if m.Name == name {
			return place, m.Of, place >= 0
		}
	}
	return place, nil, false
}

// Print writes the tables that the softhit command shows, as wide as w if that is
// a terminal. A shard has none.
func (r *Results) Print(w io.Writer) error {
	if r.outcome.Shard.Partial() {
		return nil
	}
	var texts []string
	for _, e := range r.outcome.Experiments {
		texts = append(texts, tables.Text(e, widthOf(w)))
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

// Receipt says, in a few lines, what was written where, how many runs were found
// done, and how many events the others played. It is empty if nothing was written.
func (r *Results) Receipt() string { return r.outcome.Receipt() }
