package scenarios

import (
	"context"
	"io"

	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/runner"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// An Experiment is a scenario with its sweep and replications. Its keys are
// checked; its input files have not been read. It never changes.
type Experiment struct {
	spec *spec.Experiment
	file string // that it came from, if any
}

func (e *Experiment) internal() *runner.Experiment {
	return &runner.Experiment{Spec: e.spec, File: e.file}
}

// Load reads a scenario file, or the built-in scenario of that name. Each of
// sets changes a key, as --set does: "cells.capacity=10".
func (r *Registry) Load(scenario string, sets ...string) (*Experiment, error) {
	e, err := spec.Load(scenario, sets, r.names)
	if err != nil {
		return nil, err
	}
	return &Experiment{e, scenario}, nil
}

// Parse is Load for the text of a scenario. Its paths start at the working folder.
func (r *Registry) Parse(toml string, sets ...string) (*Experiment, error) {
	e, err := spec.Parse([]byte(toml), "scenario", ".", sets, r.names)
	if err != nil {
		return nil, err
	}
	return &Experiment{spec: e}, nil
}

// TOML is the resolved scenario, which gives the same results from any folder.
func (e *Experiment) TOML() string { return e.spec.TOML() }

// DefaultOut is results/NAME, the folder that the command uses without --out.
func (e *Experiment) DefaultOut() string { return runner.DefaultOut(e.spec.Name) }

// Work is an estimate of what an experiment takes.
type Work struct {
	Points, Replications int

	Users, Cells, Contents    int     // the most of any run
	Seconds                   float64 // simulated, in the longest run
	Legs, Crossings, Requests float64 // expected, over all runs

	// The time of all runs and the memory of the largest, mostly right to a factor of three.
	CPUSeconds, MemoryBytes float64

	Inputs string // what was read, on a line for each input file
}

// Check reads the input files of every point, applies the limits, and estimates
// the work. Of o it uses only Warn.
func (e *Experiment) Check(ctx context.Context, o Options) (Work, error) {
	work, err := e.internal().Check(ctx, o.internal())
	return Work(work), err
}

// Run simulates every scheme, at each point of the sweep and in each replication.
//
// A run that fails, even by a panic in a plug-in, does not stop the others: Run
// then returns both the results of the rest and an error. If ctx ends, or a
// write fails, it returns only the error; finished runs stay in o.Out.
func (e *Experiment) Run(ctx context.Context, o Options) (*Results, error) {
	return newResults(e.internal().Execute(ctx, store.Run, o.internal()))
}

// Coverage is like Run, but only moves the users: it measures q_ij and coverage
// sets, and sets them beside the analytic formulas.
func (e *Experiment) Coverage(ctx context.Context, o Options) (*Results, error) {
	return newResults(e.internal().Execute(ctx, store.Coverage, o.internal()))
}

// Catalog returns the catalog of replication 0 at the first point. With o.Out, it
// also writes catalog.csv and relations.csv there, and leaves all else as it is.
func (e *Experiment) Catalog(ctx context.Context, o Options) (*recommender.Catalog, error) {
	return e.internal().Catalog(ctx, o.internal())
}

// Export writes the movement of replication 0 at the first point, as ns-2 or CSV
// by the ending of path. It replaces a file only if o.Out has a note that an
// earlier Export wrote it.
func (e *Experiment) Export(ctx context.Context, path string, o Options) error {
	return e.internal().Export(ctx, path, o.internal())
}

// Submit checks the experiment, then queues a job array of shards and a job
// that follows it and calls Report. It tells w of the jobs. o.Workers, if set,
// is the CPUs to ask for each task.
//
// The jobs run a copy of this program, which must pass its arguments to package cmd.
func (e *Experiment) Submit(ctx context.Context, w io.Writer, cluster Slurm, o Options) error {
	return e.internal().Submit(ctx, w, runner.Slurm(cluster), o.internal())
}

// Report makes the result files from the finished runs in dirs, such as those
// of shards, and copies the runs into o.Out. It needs neither the input files
// nor the plug-ins, nor the build that made the runs.
//
// For an experiment that a later one replaced, set o.ExperimentID, or name its
// softhit-store/earlier-*.json in place of the folder.
//
// If o.Out is empty it is the folder given, or with several, results/NAME. If
// runs are missing, Report returns both the rest and an error that names them.
func Report(ctx context.Context, dirs []string, o Options) (*Results, error) {
	return newResults(runner.Report(ctx, dirs, o.internal()))
}

// ListExperiments writes the experiments that a result folder holds, each with its id
// and the keys on which they differ.
func ListExperiments(w io.Writer, dir string) error { return runner.ListExperiments(w, dir) }
