// Package cmd owns the softhit command line: flags in, text out. A program that
// adds its own models or policies to a registry and hands it to [Main] has the
// whole tool.
package cmd

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/softhit-sim/softhit/internal/termsafe"
	"github.com/softhit-sim/softhit/scenarios"
)

// The exit statuses.
const (
	succeeded   = 0
	failed      = 1
	badInput    = 2
	interrupted = 130
)

// interruptWait is how long Ctrl-C waits for work that does not heed it, such as a
// plug-in's. Every write is atomic, so to exit sooner loses nothing.
const interruptWait = time.Second

// Main runs the command in os.Args with the registry's names, and exits.
func Main(registry *scenarios.Registry) {
	delayFirstCollection()
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, func() {
		time.Sleep(interruptWait)
		fmt.Fprintln(os.Stderr, "\nsofthit: interrupted")
		os.Exit(interrupted)
	})
	os.Exit(Run(ctx, registry, os.Args[1:], os.Stdout, os.Stderr))
}

// delayFirstCollection lets the heap grow to 12 MB, not 4, before the garbage collector
// first runs. A small run then ends without it, about 2 ms sooner.
func delayFirstCollection() {
	if os.Getenv("GOGC") == "" {
		runtime.AddCleanup(new(*int), func(usual int) { debug.SetGCPercent(usual) }, debug.SetGCPercent(300))
	}
}

// Run runs one command, such as {"run", "--set", "seed=2"}, and returns its exit
// status: 0, 2 for bad input, 130 if ctx was cancelled, and 1 for any other failure.
func Run(ctx context.Context, registry *scenarios.Registry, args []string, stdout, stderr io.Writer) int {
	t := &tool{registry: registry, stdout: stdout, console: &console{w: stderr}}
	root := t.root()
	root.SetArgs(append([]string{}, args...)) // cobra takes nil for os.Args
	root.SetOut(stdout)
	root.SetErr(stderr)
	command, err := root.ExecuteContextC(ctx)
	t.console.clear()
	if err == nil {
		return succeeded
	}
	message, status := err.Error(), failed
	switch {
	case errors.Is(err, context.Canceled):
		message, status = strings.Replace(message, context.Canceled.Error(), "interrupted", 1), interrupted
		t.console.clearEcho()
	case !t.started:
		message, status = usageError(command, args, strings.TrimSpace(message)), badInput
	case scenarios.IsBadInput(err):
		status = badInput
	}
	fmt.Fprintln(stderr, "softhit:", termsafe.Text(message))
	return status
}

// A tool is the state of one command line.
type tool struct {
	registry *scenarios.Registry
	stdout   io.Writer
	console  *console
	started  bool // the arguments were understood, so an error is not one of usage

	flags
}

// action marks the point at which cobra has accepted the arguments.
func (t *tool) action(do func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(c *cobra.Command, args []string) error {
		t.started = true
		return do(c.Context(), args)
	}
}

func (t *tool) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "softhit",
		Short: "Simulate mobile edge caching with soft cache hits",
		Long: `softhit simulates users who move through small cells, and who may accept a
related content in place of the one they asked for. It says what each cell
should hold, and how many requests that serves.

SCENARIO is a TOML file or a built-in name; "default" if it is left out.
Exit status: 0, 2 for bad input, 1 for any other failure, 130 when interrupted.`,
		Example: `  softhit run                           nine schemes on the default scenario
  softhit run --set cells.capacity=10   the same, with one key changed
  softhit show default > mine.toml      a commented scenario to start from
  softhit run mine.toml`,
		SilenceUsage:  true,
		SilenceErrors: true,
		RunE: func(c *cobra.Command, _ []string) error {
			if t.version {
				_, err := fmt.Fprintln(t.stdout, "softhit", scenarios.Version())
				return err
			}
			return c.Help()
		},
	}
	root.Flags().BoolVar(&t.version, "version", false, "print the version and build")
	root.AddCommand(t.run(), t.coverage(), t.withRunFlags(t.catalog()), t.withRunFlags(t.check()), t.list(), t.show(), t.withRunFlags(t.report()), t.slurm(), t.serve())
	return root
}
