package result

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// IdenticalNote is the caveat of a point that is Identical.
const IdenticalNote = "Replications that came out identical, as when neither paths nor cells are drawn, count as one."

// Hindsight begins the one of Run.Assumed that says what planners saw of the measured window.
const Hindsight = "Placements were planned with hindsight"

// KnewTheRequests reports whether any placement was planned with hindsight on a request table.
func (e *Experiment) KnewTheRequests() bool {
	return slices.ContainsFunc(e.Points, func(p Point) bool {
		run := p.First()
		return run != nil && run.Replayed && slices.ContainsFunc(run.Assumed, func(s string) bool { return strings.HasPrefix(s, Hindsight) })
	})
}

// Caveats says, in a sentence each, what the figures rest on: what was assumed or
// drawn, what the intervals mean, and every warning about the inputs.
func (e *Experiment) Caveats() []string {
	assumed, warnings := e.ofRuns(func(r *Run) []string { return r.Assumed }), e.ofRuns(func(r *Run) []string { return r.Warnings })
	ofScenario := slices.DeleteFunc(slices.Clone(e.Warnings), func(warning string) bool { return slices.Contains(warnings, warning) })
	return slices.Concat(assumed, e.acceptance(), e.ofPoints(Point.intervalCaveats), ofScenario, warnings)
}

func (e *Experiment) acceptance() []string {
	low, high := math.Inf(1), 0.0
	for _, p := range e.Points {
		var sum, runs float64
		for run := range p.Finished() {
			if run.Acceptance > 0 {
				sum, runs = sum+run.Acceptance, runs+1
			}
		}
		if runs > 0 {
			low, high = min(low, sum/runs), max(high, sum/runs)
		}
	}
	switch {
	case high == 0:
		return nil
	case low > 1-1e-9:
		return []string{"Every substitute that is recommended is accepted; relations.utility sets that chance."}
	}
	chance := fmt.Sprintf("%.2g", low)
	if top := fmt.Sprintf("%.2g", high); top != chance {
		chance += " to " + top + ", by point"
	}
	return []string{"A recommended substitute is accepted with a mean chance of " + chance + "."}
}

func (p Point) intervalCaveats() (texts []string) {
	first := p.First()
	var identical, batched, differing bool
	for scheme := range first.Schemes {
		e := p.Estimate(scheme, func(s *Scheme) float64 { return float64(s.HardHits+s.SoftHits) / float64(s.Requests) })
		identical, batched, differing = identical || e.N == 1 && p.CountFinished() > 1, batched || e.Batches > 0, differing || e.N > 1
	}
	if p.Identical() {
		texts = append(texts, IdenticalNote)
	} else if identical {
		texts = append(texts, "Replications in which a scheme gave identical results count as one.")
	}
	if batched {
		texts = append(texts, fmt.Sprintf("The 95%% interval of a single run is from %d batches of its window. It covers the variation in time, and not that of anything drawn once.", BatchCount))
	}
	if differing && first.Replayed {
		texts = append(texts, "All replications replay the same requests, so an interval over them covers only what is drawn at random.")
	}
	return texts
}
