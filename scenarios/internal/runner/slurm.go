package runner

import (
	"context"
	"errors"
	"io"
	"path/filepath"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/scenarios/internal/slurm"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// Slurm has the fields of scenarios.Slurm.
type Slurm struct {
	Tasks                  int
	Coverage, Wait, DryRun bool
	Sbatch                 []string
}

// Submit queues a job array of shards, and a job that follows it and calls Report.
func (e *Experiment) Submit(ctx context.Context, w io.Writer, cluster Slurm, o Options) error {
	switch {
	case cluster.Tasks < 1:
		return input.Errorf("--tasks is %d: it must be 1 or more", cluster.Tasks)
	case o.Out == "" || o.Shard != Shard{}:
		return input.Errorf("a Slurm job needs a result folder, and picks its own shards")
	}
	if err := slurm.Check(cluster.Sbatch, cluster.DryRun); err != nil {
		return err
	}
	command := store.Run
	if cluster.Coverage {
		command = store.Coverage
	}
	x, err := e.prepare(ctx, command, o)
	if err != nil {
		return err
	}
	out := x.writer()
	if err := out.check(x.runs, x.detailed()); err != nil {
		return err
	}
	jobs, err := x.writeJobs(cluster, o.Workers)
	if err != nil {
		return err
	}
	if cluster.DryRun {
		return jobs.Describe(w, cluster.Wait)
	}
	// With its plan kept, the report job can name what is missing even if no task starts,
	// and whatever else is submitted meanwhile.
	accepted := func() error { return errors.Join(x.folder.KeepPlan(x.runs.plan, command), out.setPlan(command)) }
	return jobs.Submit(ctx, w, x.Warn, cluster.Wait, accepted)
}

func (x *execution) writeJobs(cluster Slurm, cpus int) (*slurm.Jobs, error) {
	out, err := filepath.Abs(x.Out)
	if err != nil {
		return nil, err
	}
	program, err := store.OpenExecutable()
	if err != nil {
		return nil, err
	}
	defer program.Close()
	flags := []string{"--detail", string(DetailFirst)}
	if x.Detail != "" {
		flags[1] = string(x.Detail)
	}
	if x.NoReport {
		flags = append(flags, "--no-report")
	}
	if x.Events {
		flags = append(flags, "--events")
	}
	return slurm.Prepare(slurm.Experiment{
		Name: x.runs.Name, ID: x.runs.plan.ShortID(), Scenario: x.runs.Scenario, Program: program, Out: out, Command: string(x.runs.command),
		Tasks: min(cluster.Tasks, x.runs.size()), CPUs: cpus, Flags: flags, Sbatch: cluster.Sbatch,
	})
}
