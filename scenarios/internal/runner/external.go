package runner

import (
	"context"
	"crypto/rand"
	"fmt"
	"slices"
	"time"

	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/replication"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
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

// A FirstPoint does single runs of an experiment's first point, and stores nothing.
type FirstPoint struct {
	experiment *Experiment
	inputs     *replication.Inputs
	workers    int
	warnings   []string
}

// FirstPoint checks the point's input.
func (e *Experiment) FirstPoint(ctx context.Context, o Options) (*FirstPoint, error) {
	x, err := e.extract("scenario", o)
	if err != nil {
		return nil, err
	}
	log := &warningLog{pass: x.Warn}
	inputs := replication.NewInputs(log.warn)
	if _, err := e.checkPoint(ctx, inputs, 0, false); err != nil {
		return nil, err
	}
	return &FirstPoint{e, inputs, x.Workers, log.take(x.scenario.Files())}, nil
}

// Room gives a replication's capacities and catalog without running it.
func (p *FirstPoint) Room(replication int) ([]float64, *recommender.Catalog, error) {
	scenario, _ := p.experiment.Spec.Point(0)
	return p.inputs.Room(scenario, replication)
}

// Run does a replication, and returns it as the only run of an experiment.
func (p *FirstPoint) Run(ctx context.Context, number int) (*result.Experiment, error) {
	scenario, err := p.experiment.scenarioOf(runID{0, number})
	if err != nil {
		return nil, err
	}
	var run *result.Run
	if err := catchPanic(func() (err error) {
		run, _, err = p.inputs.Run(ctx, scenario, replication.Job{Replication: number, Workers: p.workers})
		return err
	}); err != nil {
		return nil, withStack(err)
	}
	run.Warnings = p.warnings
	e := p.experiment.Spec
	return &result.Experiment{
		Name: e.Name, Keys: e.Keys, Units: e.Units, Warnings: e.Warnings, FirstReplication: number,
		Points: []result.Point{{Values: e.Values(0), Runs: []*result.Run{run}}},
	}, nil
}
