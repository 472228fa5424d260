package metric

import (
	"cmp"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// How a collector's metric is shown.
const (
	CollectedCaption = "Measured by a collector of the scenario."
	CollectedFormat  = "%.5g" // on the terminal
)

// collectedAt lists each metric that collectors gave, as it first appears. It leaves
// out any whose name a later release has given to a built-in metric.
func collectedAt(points []result.Point) []result.Collected {
	var all []result.Collected
	seen := map[string]bool{}
	for _, point := range points {
		for run := range point.Finished() {
			for _, c := range run.Collected {
				if !seen[c.Name] && !IsBuiltin(c.Name) {
					all = append(all, c)
				}
				seen[c.Name] = true
			}
		}
	}
	return all
}

func infoOf(c result.Collected) Info { return Info{c.Name, cmp.Or(c.Label, c.Name), c.Unit} }

// CollectedOfRuns lists the figures of whole runs that collectors gave at any of the points.
func CollectedOfRuns(points ...result.Point) []RunMetric {
	var all []RunMetric
	for _, c := range collectedAt(points) {
		if c.PerScheme {
			continue
		}
		all = append(all, RunMetric{infoOf(c), CollectedFormat, func(r *result.Run) float64 {
			if i := slices.IndexFunc(r.Collected, func(own result.Collected) bool { return own.Name == c.Name }); i >= 0 {
				return r.Collected[i].Value
			}
			return math.NaN()
		}})
	}
	return all
}

// otherColumns are the columns of runs.csv and coverage.csv that are no metrics,
// with the keys without a dot that a sweep can add to them.
var otherColumns = []string{"point", "replication", "scheme", "requests", "hard_hits", "soft_hits", "misses", "seed", result.LabelKey}

// IsBuiltin reports whether the result files already use the name, for a column or a metric.
func IsBuiltin(name string) bool {
	return slices.Contains(otherColumns, name) ||
		slices.ContainsFunc(builtin, func(m *Metric) bool { return m.Name == name }) ||
		slices.ContainsFunc(coverage, func(m RunMetric) bool { return m.Name == name }) ||
		slices.ContainsFunc(VerdictGroups(), func(g VerdictGroup) bool {
			return slices.ContainsFunc(g.Figures, func(f VerdictFigure) bool { return f.Name == name })
		})
}
