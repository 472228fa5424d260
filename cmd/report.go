package cmd

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/softhit-sim/softhit/scenarios"
)

func (t *tool) report() *cobra.Command {
	c := &cobra.Command{
		Use:   "report DIR...",
		Short: "Rebuild tables and report from finished runs, merging folders",
		Long: `Report makes the tables and report.html from the runs kept in result folders,
such as those of shards. It needs neither the scenario nor its input files. If
runs are missing, it writes what there is, names them, and exits with status 1.

A folder keeps the runs of every experiment that it has held: --list shows them,
and --experiment brings one back.`,
		Example: `  softhit report results/mine
  softhit report shard-0 shard-1 shard-2 --out merged
  softhit report results/mine --list
  softhit report results/mine --experiment 3fa9`,
		Args:              someFolders,
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: t.action(func(ctx context.Context, dirs []string) error {
			if t.listOnly {
				var errs []error
				for _, dir := range dirs {
					errs = append(errs, scenarios.ListExperiments(t.stdout, dir))
				}
				return errors.Join(errs...)
			}
			return t.printResults(func() (*scenarios.Results, error) { return scenarios.Report(ctx, dirs, t.options("")) })
		}),
	}
	t.takeOut(c, "DIR itself, or results/NAME for several")
	t.takeOutputs(c, "all that was kept")
	c.Flags().BoolVar(&t.listOnly, "list", false, "only list the folder's experiments, by what differs between them")
	c.Flags().StringVar(&t.experiment, "experiment", "", "report the experiment with this `ID`, or whose id starts so (default the current one)")
	c.MarkFlagsMutuallyExclusive("list", "experiment")
	return c
}
