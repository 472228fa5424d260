package cmd

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/softhit-sim/softhit/scenarios"
)

func (t *tool) run() *cobra.Command {
	c := &cobra.Command{
		Use:   "run [SCENARIO]",
		Short: "Run a scenario, print its table, and write the results",
		Long: `Run simulates every scheme of a scenario, prints a table with 95% intervals,
and writes CSV files and report.html. Each finished run is kept in the result
folder: running again, even with more replications or points, does only what is
missing.`,
		Example: `  softhit run
  softhit run mine.toml --out results/first-try
  softhit run --set catalog.file=crawl/ --set replications=30
  softhit run --set 'users.speed=[5, 15]' --set requests.patience=60`,
		RunE: t.action(func(ctx context.Context, args []string) error {
			e, err := t.load(args)
			if err != nil {
				return err
			}
			return t.printResults(func() (*scenarios.Results, error) { return e.Run(ctx, t.options(e.DefaultOut())) })
		}),
	}
	t.takeRunFlags(c)
	return c
}

func (t *tool) coverage() *cobra.Command {
	c := &cobra.Command{
		Use:   "coverage [SCENARIO]",
		Short: "Measure q_ij and coverage sets, and judge the analytic assumptions",
		Long: `Coverage moves the users and makes no requests. It measures q_ij and the
coverage sets, and says how well the analytic formulas for them hold.`,
		Example: `  softhit coverage
  softhit coverage --set users.file=cabs/ --set cells.file=sites.csv
  softhit coverage --set users.model=levy --export walk.ns2`,
		RunE: t.action(func(ctx context.Context, args []string) error {
			e, err := t.load(args)
			if err != nil {
				return err
			}
			o := t.options(e.DefaultOut())
			if t.export != "" {
				if err := e.Export(ctx, t.export, o); err != nil {
					return err
				}
				t.remark("The movement is in " + t.export)
			}
			return t.printResults(func() (*scenarios.Results, error) { return e.Coverage(ctx, o) })
		}),
	}
	t.takeRunFlags(c)
	c.Flags().StringVar(&t.export, "export", "", "also write the movement of replication 0 to `FILE`: .csv, or .ns2 for ns-2")
	return c
}

// printResults prints the results of work, even if some of its runs failed.
func (t *tool) printResults(work func() (*scenarios.Results, error)) error {
	start := time.Now()
	results, err := work()
	if results == nil {
		return err
	}
	t.console.clear()
	err = errors.Join(err, results.Print(t.stdout))
	if receipt := results.Receipt(); receipt != "" {
		t.remark(fmt.Sprintf("\nTook %v. %s", time.Since(start).Round(time.Millisecond), receipt))
	}
	return err
}

func (t *tool) remark(line string) {
	if !t.quiet {
		t.console.say(line)
	}
}
