package metric

import (
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A RunMetric is a figure of a whole run, which belongs to no scheme.
type RunMetric struct {
	Info
	Format string                    // on the terminal, for package fmt
	Of     func(*result.Run) float64 // NaN where it does not apply
}

// The metrics of coverage, in the order of coverage.csv. Every run has them.
var (
	Covered = declareCoverage(Info{"covered", "covered", Share}, "%.4f",
		func(r *result.Run) float64 { return r.Coverage.Covered })
	MeanCells = declareCoverage(Info{"mean_cells", "mean cells in range", ""}, "%.3f",
		func(r *result.Run) float64 { return r.Coverage.MeanCells })
	IndependentCovered = declareCoverage(Info{"independent_covered", "covered, if cells were independent", Share}, "%.4f",
		func(r *result.Run) float64 { return r.Coverage.IndependentCovered })
	PresentHours = declareCoverage(Info{"present_hours", "hours present, summed over users", ""}, "%.1f",
		func(r *result.Run) float64 { return r.Coverage.PresentHours })
)

var coverage []RunMetric

func declareCoverage(info Info, format string, of func(*result.Run) float64) RunMetric {
	coverage = append(coverage, RunMetric{info, format, of})
	return coverage[len(coverage)-1]
}

// Coverage lists the metrics of coverage.
func Coverage() []RunMetric { return slices.Clone(coverage) }

// OfRuns lists the metrics of coverage, and then CollectedOfRuns.
func OfRuns(points ...result.Point) []RunMetric {
	return append(Coverage(), CollectedOfRuns(points...)...)
}
