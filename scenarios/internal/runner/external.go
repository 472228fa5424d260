package runner

import (
	"crypto/rand"
	"fmt"
	"slices"
	"time"

	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// A Binder gives an external scheme its policy for one run.
type Binder func(scheme *spec.Scheme, point, replication int)

// ExternalSchemes names the external schemes of all points.
func (e *Experiment) ExternalSchemes() (names []string) {
	for point := range e.Spec.Points() {
		scenario, _ := e.Spec.Point(point) // all were checked
		for _, scheme := range scenario.Schemes {
			if scheme.IsExternal() && !slices.Contains(names, scheme.Name) {
				names = append(names, scheme.Name)
			}
		}
	}
	return names
}

func (e *Experiment) checkBound() error {
	if e.Bind != nil {
		return nil
	}
	if names := e.ExternalSchemes(); names != nil {
		return fmt.Errorf("scheme %q: %w", names[0], spec.ErrExternal)
	}
	return nil
}

// scenarioOf is the scenario of a run, with the policies of its external schemes.
func (e *Experiment) scenarioOf(s runID) (*spec.Scenario, error) {
	scenario, err := e.Spec.Point(s.point)
	if err != nil || e.Bind == nil {
		return scenario, err
	}
	bound := *scenario
	bound.Schemes = slices.Clone(bound.Schemes)
	for i := range bound.Schemes {
		if bound.Schemes[i].IsExternal() {
			e.Bind(&bound.Schemes[i], s.point, s.replication)
		}
	}
	return &bound, nil
}

// newCall tells one call apart from every other. Nothing shows whether an external
// policy has changed, so its runs are stored under their call, and never reused.
func newCall() string { return time.Now().UTC().Format(time.DateTime) + " UTC, " + rand.Text()[:8] }
