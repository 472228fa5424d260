package replication

import (
	"math"
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/sim"
)

// isOnline is also true of an agent, which has a Policy only to be shown the problem.
func isOnline(s spec.Scheme) bool  { return s.Online != nil || s.Joint != nil }
func isPlanned(s spec.Scheme) bool { return !isOnline(s) }

// learningSteps is 0 unless online schemes run beside planned ones, under steady demand.
func (w *world) learningSteps() int {
	if w.steady() && slices.ContainsFunc(w.Schemes, isOnline) && slices.ContainsFunc(w.Schemes, isPlanned) {
		return timelineBins
	}
	return 0
}

// recordLearning sets each online scheme against the planned one that did best in this run.
func (w *world) recordLearning(outcome *sim.Outcome, schemes []result.Scheme) {
	best, most := 0, 0.0
	for i, t := range outcome.Tallies {
		if isPlanned(w.Schemes[i]) && t.Satisfaction > most {
			best, most = i, t.Satisfaction
		}
	}
	for i, steps := range outcome.WholeRun {
		if isPlanned(w.Schemes[i]) || most == 0 {
			continue
		}
		metric.ShareOfPlanned.Set(&schemes[i], outcome.Tallies[i].Satisfaction/most)
		curve := &result.LearningCurve{Start: w.placed, From: w.measured.from, End: w.measured.to}
		for step, satisfaction := range steps {
			share := math.NaN()
			if planned := outcome.WholeRun[best][step]; planned > 0 {
				share = satisfaction / planned
			}
			curve.Shares = append(curve.Shares, share)
		}
		schemes[i].Learning = curve
	}
}
