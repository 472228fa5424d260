package scenarios

import (
	"context"
	"io"
	"path/filepath"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/scenarios/internal/slurm"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// Slurm says how to spread an experiment over a Slurm cluster.
type Slurm struct {
	Tasks    int      // shards in the job array; no more are used than there are runs
	Coverage bool     // as Experiment.Coverage rather than Experiment.Run
	Wait     bool     // until the results are written
	DryRun   bool     // write the scripts and show the commands, but submit nothing
	Sbatch   []string // more arguments, for both jobs
}

// Submit checks the experiment, then queues a job array of shards and a job
// that follows it and calls Report. It tells w of the jobs. o.Workers, if set,
// is the CPUs to ask for each task.
//
// The jobs run a copy of this program, which must pass its arguments to package cmd.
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
	out := x.outlet()
	if err := out.check(x.harvest, x.detailed()); err != nil {
		return err
	}
	jobs, err := x.writeJobs(cluster, o.Workers)
	if err != nil {
		return err
	}
	if cluster.DryRun {
		return jobs.Describe(w, cluster.Wait)
	}
	// With the plan in place, the report job can name what is missing even if no task starts.
	if err := out.adopt(command); err != nil {
		return err
	}
	return jobs.Submit(ctx, w, x.Warn, cluster.Wait)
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
	return slurm.Prepare(slurm.Experiment{
		Name: x.harvest.Name, Scenario: x.harvest.Scenario, Program: program, Out: out, Command: string(x.harvest.command),
		Tasks: min(cluster.Tasks, x.harvest.size()), CPUs: cpus, Flags: flags, Sbatch: cluster.Sbatch,
	})
}
