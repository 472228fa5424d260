package cmd

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
)

func (t *tool) slurm() *cobra.Command {
	c := &cobra.Command{
		Use:   "slurm [SCENARIO] --tasks N [flags] [-- SBATCH ARGUMENTS]",
		Short: "Run a scenario as a Slurm job array",
		Long: `Slurm submits a job array of N shards, and a job that follows it and writes the
results. Arguments after -- go to sbatch, for both jobs. The result folder and
the input files must be on a file system that the nodes share.`,
		Example: `  softhit slurm sweep.toml --tasks 50 --dry-run
  softhit slurm sweep.toml --tasks 50 --wait -- --partition=short --time=1:00:00`,
	}
	t.takeScenario(c)
	t.takeOut(c, "results/NAME")
	t.takeOutputs(c, "first")
	t.takeEvents(c)
	c.Flags().IntVar(&t.cluster.Tasks, "tasks", 0, "split the runs over `N` tasks (required)")
	c.Flags().IntVar(&t.workers, "workers", 0, "ask for `N` CPUs a task (default: use what Slurm gives)")
	c.Flags().BoolVar(&t.cluster.Coverage, "coverage", false, "run the coverage command in place of run")
	c.Flags().BoolVar(&t.cluster.Wait, "wait", false, "wait for the results, and print their table")
	c.Flags().BoolVar(&t.cluster.DryRun, "dry-run", false, "write the scripts and print the sbatch commands, but submit nothing")
	c.RegisterFlagCompletionFunc("tasks", cobra.NoFileCompletions)
	c.RegisterFlagCompletionFunc("workers", cobra.NoFileCompletions)
	c.MarkFlagRequired("tasks")

	own := func(args []string) int {
		if dash := c.ArgsLenAtDash(); dash >= 0 {
			return dash
		}
		return len(args)
	}
	c.Args = func(_ *cobra.Command, args []string) error {
		if own(args) > 1 {
			return errors.New("give one scenario, and put arguments for sbatch after --")
		}
		return nil
	}
	c.RunE = t.action(func(ctx context.Context, args []string) error {
		t.cluster.Sbatch = args[own(args):]
		e, err := t.load(args[:own(args)])
		if err != nil {
			return err
		}
		return e.Submit(ctx, t.stdout, t.cluster, t.options(e.DefaultOut()))
	})
	return c
}
