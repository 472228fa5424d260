package cmd

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/softhit-sim/softhit/scenarios"
)

// flags holds the values of all commands' flags; only one command runs.
type flags struct {
	out, detail, export string
	sets                []string
	workers             int
	shard               shardFlag
	noReport, quiet     bool
	events, version     bool
	listOnly            bool
	experiment          string
	cluster             scenarios.Slurm
}

type shardFlag scenarios.Shard

func (s *shardFlag) Type() string { return "I/N" }

func (s *shardFlag) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

func (s *shardFlag) Set(value string) error {
	before, after, _ := strings.Cut(value, "/")
	index, badIndex := strconv.Atoi(before)
	count, badCount := strconv.Atoi(after)
	if badIndex != nil || badCount != nil || index < 0 || index >= count {
		return errors.New("write I/N with I from 0 to N-1, such as 0/4")
	}
	*s = shardFlag{index, count}
	return nil
}

// takeScenario gives a command its SCENARIO argument and --set.
func (t *tool) takeScenario(c *cobra.Command) {
	c.Args = oneScenario
	c.ValidArgsFunction = completeScenario
	c.Flags().StringArrayVar(&t.sets, "set", nil, "change a key of the scenario, as `KEY=VALUE`; repeatable")
	c.RegisterFlagCompletionFunc("set", t.completeSet)
}

func (t *tool) load(args []string) (*scenarios.Experiment, error) {
	return t.registry.Load(scenarioIn(args), t.sets...)
}

func scenarioIn(args []string) string {
	if len(args) == 0 {
		return "default"
	}
	return args[0]
}

// takeOut gives a command --out and --quiet.
func (t *tool) takeOut(c *cobra.Command, fallback string) {
	c.Flags().StringVar(&t.out, "out", "", "write the results to `DIR` (default "+fallback+")")
	c.MarkFlagDirname("out")
	t.takeQuiet(c)
}

func (t *tool) takeQuiet(c *cobra.Command) {
	c.Flags().BoolVarP(&t.quiet, "quiet", "q", false, "show no progress and no closing remarks; results and warnings stay")
}

// takeOutputs gives a command the flags that choose among the result files.
func (t *tool) takeOutputs(c *cobra.Command, detail string) {
	c.Flags().StringVar(&t.detail, "detail", "", "write detail/ for `first|all|none` of the replications (default "+detail+")")
	c.RegisterFlagCompletionFunc("detail", cobra.FixedCompletions([]string{"first", "all", "none"}, cobra.ShellCompDirectiveNoFileComp))
	c.Flags().BoolVar(&t.noReport, "no-report", false, "leave out report.html and its charts")
}

func (t *tool) takeEvents(c *cobra.Command) {
	c.Flags().BoolVar(&t.events, "events", false, "also write every event to events.csv in each detail folder; it can be large")
}

// takeRunFlags gives a command all that is needed to run a scenario here.
func (t *tool) takeRunFlags(c *cobra.Command) {
	t.takeScenario(c)
	t.takeOut(c, "results/NAME")
	t.takeOutputs(c, "first")
	t.takeEvents(c)
	c.Flags().IntVar(&t.workers, "workers", 0, "use `N` cores; the results are the same (default all)")
	c.Flags().Var(&t.shard, "shard", "do only part I of N, counted from 0; softhit report merges the parts")
	c.RegisterFlagCompletionFunc("workers", cobra.NoFileCompletions)
	c.RegisterFlagCompletionFunc("shard", cobra.NoFileCompletions)
}

// withRunFlags lets a command take the flags of run that cannot change its
// result, unlisted, so that a script can pass one list of flags to them all.
func (t *tool) withRunFlags(c *cobra.Command) *cobra.Command {
	run := &cobra.Command{}
	new(tool).takeRunFlags(run)                    // nothing reads their values
	c.Flags().IntVar(&t.workers, "workers", 0, "") // but embeddings are compared on so many
	c.Flags().MarkHidden("workers")
	for _, name := range []string{"out", "detail", "no-report", "events"} {
		if flag := run.Flags().Lookup(name); c.Flags().Lookup(name) == nil {
			flag.Hidden = true
			c.Flags().AddFlag(flag)
		}
	}
	return c
}

// options uses out if there is no --out.
func (t *tool) options(out string) scenarios.Options {
	o := scenarios.Options{
		Out: t.out, Workers: t.workers, Detail: scenarios.Detail(t.detail), NoReport: t.noReport, Events: t.events,
		Shard: scenarios.Shard(t.shard), Warn: t.console.warn, ExperimentID: t.experiment,
	}
	if o.Out == "" {
		o.Out = out
	}
	if !t.quiet && t.console.isTerminal() {
		o.Progress = t.console.progress
	}
	return o
}
