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
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// An extract is one part of the first run, taken out by itself.
type extract struct {
	Options
	scenario *spec.Scenario
	inputs   *replication.Inputs
	folder   *store.Folder // nil without Out
}

func (e *Experiment) extract(what string, o Options) (x extract, err error) {
	if x.Options, err = e.begin(o); err != nil {
		return x, err
	}
	if e.Spec.Points() > 1 {
		x.Warn(fmt.Sprintf("the %s is that of the sweep's first point (%s)", what, tables.Setting(e.Spec.Keys, e.Spec.Values(0))))
	}
	if x.Out != "" {
		if x.folder, err = store.Open(x.Out); err != nil {
			return x, err
		}
	}
	x.inputs = replication.NewInputs(x.Warn)
	x.scenario, err = e.Spec.Point(0)
	return x, err
}

// Catalog returns the catalog of the first run, and with o.Out writes it there.
func (e *Experiment) Catalog(ctx context.Context, o Options) (*recommender.Catalog, error) {
	x, err := e.extract("catalog", o)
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
	x, err := e.extract("exported movement", o)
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
