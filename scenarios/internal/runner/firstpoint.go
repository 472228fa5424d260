package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/replication"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// A FirstPoint is an experiment's first point by itself, for work that stores no run.
type FirstPoint struct {
	Options
	experiment *Experiment
	scenario   *spec.Scenario
	inputs     *replication.Inputs
	log        warningLog
	warnings   []string      // about its inputs
	folder     *store.Folder // nil without Out
}

// firstPoint warns that the rest of a sweep is left out of what is wanted.
func (e *Experiment) firstPoint(wanted string, o Options) (x *FirstPoint, err error) {
	x = &FirstPoint{experiment: e}
	if x.Options, err = e.begin(o); err != nil {
		return nil, err
	}
	if e.Spec.Points() > 1 {
		x.Warn(fmt.Sprintf("the %s is that of the sweep's first point (%s)", wanted, tables.Setting(e.Spec.Keys, e.Spec.Values(0))))
	}
	if x.Out != "" {
		if x.folder, err = store.Open(x.Out); err != nil {
			return nil, err
		}
	}
	x.log.pass = x.Warn
	x.inputs = replication.NewInputs(x.log.warn)
	x.inputs.Workers = x.Workers
	x.scenario, err = e.Spec.Point(0)
	return x, err
}

// Catalog returns the catalog of the first run, and with o.Out writes it there.
func (e *Experiment) Catalog(ctx context.Context, o Options) (*recommender.Catalog, error) {
	x, err := e.firstPoint("catalog", o)
	if err != nil {
		return nil, err
	}
	catalog, err := x.inputs.Catalog(x.scenario)
	if err = errors.Join(err, ctx.Err()); err != nil || x.folder == nil {
		return catalog, err
	}
	var files store.Inputs
	source, err := newInputHasher(&files).catalog(x.scenario)
	if err != nil {
		return nil, err
	}
	for _, command := range store.Commands {
		if plan, _ := x.folder.Plan(command); plan != nil && plan.Catalog != source {
			x.Warn("the runs in " + x.Out + " were made with another catalog than this one")
		}
	}
	return catalog, x.folder.Publisher(protectedPaths(files.Files, e.File)).Publish(source, []store.File{
		{Path: "catalog.csv", Write: func(w io.Writer) error { return dataset.WriteCatalog(w, catalog) }},
		{Path: "relations.csv", Write: func(w io.Writer) error { return dataset.WriteRelations(w, catalog) }},
	})
}

// Export writes the movement of the first run.
func (e *Experiment) Export(ctx context.Context, path string, o Options) error {
	if _, err := trace.ExportFormat(path); err != nil {
		return err
	}
	x, err := e.firstPoint("exported movement", o)
	if err != nil {
		return err
	}
	if _, err := e.checkPoint(ctx, x.inputs, 0, true); err != nil {
		return err
	}
	if target, err := os.Stat(path); err == nil {
		for _, read := range x.scenario.Files() {
			if info, err := os.Stat(read); err == nil && os.SameFile(info, target) {
				return input.At(path, 0, "this experiment reads the file, so the export needs another name")
			}
		}
	}
	return store.Export(x.folder, path, func(w io.Writer) error {
		return withStack(catchPanic(func() error { return x.inputs.Export(ctx, x.scenario, path, w) }))
	})
}

// FirstPoint checks the point's input, for single runs.
func (e *Experiment) FirstPoint(ctx context.Context, o Options) (*FirstPoint, error) {
	x, err := e.firstPoint("scenario", o)
	if err != nil {
		return nil, err
	}
	if _, err := e.checkPoint(ctx, x.inputs, 0, false); err != nil {
		return nil, err
	}
	x.warnings = x.log.take(x.scenario.Files())
	return x, nil
}

// Room gives a replication's capacities and catalog without running it.
func (x *FirstPoint) Room(replication int) ([]float64, *recommender.Catalog, error) {
	return x.inputs.Room(x.scenario, replication)
}

// Run does a replication, and returns it as the only run of an experiment.
func (x *FirstPoint) Run(ctx context.Context, number int) (*result.Experiment, error) {
	scenario, err := x.experiment.scenarioOf(runID{0, number})
	if err != nil {
		return nil, err
	}
	var run *result.Run
	if err := catchPanic(func() (err error) {
		run, _, err = x.inputs.Run(ctx, scenario, replication.Job{Replication: number, Workers: x.Workers})
		return err
	}); err != nil {
		return nil, withStack(err)
	}
	run.Warnings = x.warnings
	e := x.experiment.Spec
	return &result.Experiment{
		Name: e.Name, Keys: e.Keys, Units: e.Units, Warnings: e.Warnings, FirstReplication: number,
		Points: []result.Point{{Values: e.Values(0), Runs: []*result.Run{run}}},
	}, nil
}
