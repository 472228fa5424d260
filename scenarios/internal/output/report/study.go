package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A study is an experiment with what every part of the report needs to know.
type study struct {
	*result.Experiment
	keys     []string             // the swept keys as the scenario has them; Keys has them in words
	labelled []string             // the swept keys that a label stands for; Keys lacks them
	finished []int                // the points with at least one run
	focus    int                  // the point shown in detail, or -1 if none has finished
	sample   *result.ReplaySample // of the focus, or nil
	sampled  int                  // the replication that the sample is of
	schemes  []string             // of all points, in order of appearance
	score    *metric.Metric       // ranks the schemes

	winCounts map[string]winCount // by scheme
	compared  int                 // the points with several schemes
}

func newStudy(e *result.Experiment) *study {
	e, labelled := e.Labelled()
	s := &study{Experiment: relabelled(e), keys: e.Keys, labelled: labelled, focus: -1, score: metric.ScoreAt(e.Points...)}
	seen := map[string]bool{}
	for i, point := range s.Points {
		if point.First() == nil {
			continue
		}
		s.finished = append(s.finished, i)
		for _, name := range point.SchemeNames() {
			if !seen[name] {
				seen[name] = true
				s.schemes = append(s.schemes, name)
			}
		}
		for replication, run := range point.Runs {
			if run != nil && s.sample == nil && run.ReplaySample != nil {
				s.focus, s.sample, s.sampled = i, run.ReplaySample, replication
			}
		}
	}
	if s.focus < 0 && len(s.finished) > 0 {
		s.focus = s.finished[0]
	}
	s.winCounts, s.compared = s.wins()
	return s
}

func (s *study) swept() bool { return len(s.Points) > 1 && len(s.Keys) > 0 }

// setting spells out some of a point's swept values, as "key = value, …".
func (s *study) setting(point int, keys []int) string {
	parts := make([]string, len(keys))
	for i, key := range keys {
		if parts[i] = clipMiddle(s.Unit(key).Spell(s.Points[point].Values[key]), 60); s.keys[key] != result.LabelKey {
			parts[i] = clip(s.Keys[key], 60) + " = " + parts[i]
		}
	}
	return clip(strings.Join(parts, ", "), 300)
}

// describe spells out all of a point's swept values.
func (s *study) describe(point int) string { return s.setting(point, sequence(len(s.Keys))) }

// name spells out just enough of them for a sentence.
func (s *study) name(point int) string { return s.setting(point, s.DistinguishingKeys()) }

// sequence returns 0, 1, …, n-1.
func sequence(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// spread keeps at most limit items, evenly spaced, with the first and the last.
func spread[T any](items []T, limit int) []T {
	if len(items) <= limit {
		return items
	}
	kept := make([]T, limit)
	for i := range kept {
		kept[i] = items[i*(len(items)-1)/(limit-1)]
	}
	return kept
}

// mean is Point.Estimate without the cost of an interval.
func mean(p result.Point, scheme int, m *metric.Metric) float64 {
	sum, n := 0.0, 0.0
	for run := range p.Finished() {
		if v := m.Of(&run.Schemes[scheme]); !math.IsNaN(v) {
			sum += v
			n++
		}
	}
	return sum / n
}

// ranking lists the schemes that have the metric, best first.
func ranking(p result.Point, m *metric.Metric) []int {
	means := make([]float64, len(p.First().Schemes))
	var order []int
	for i := range means {
		if means[i] = mean(p, i, m); !math.IsNaN(means[i]) {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(means[b], means[a]) })
	return order
}
