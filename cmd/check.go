package cmd

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/softhit-sim/softhit/internal/text"
)

func (t *tool) check() *cobra.Command {
	c := &cobra.Command{
		Use:   "check [SCENARIO]",
		Short: "Check a scenario and its files; print it resolved, with its work",
		Long: `Check reads a scenario and its input files, and runs nothing. It prints the
scenario with every default filled in, which can be saved and run, and under
it, as comments, what was read from each file, the number of runs and an
estimate of their work, time and memory.`,
		Example: `  softhit check mine.toml
  softhit check default --set users.model=levy > levy.toml`,
		RunE: t.action(func(ctx context.Context, args []string) error {
			e, err := t.load(args)
			if err != nil {
				return err
			}
			w, err := e.Check(ctx, t.options(""))
			if err != nil {
				return err
			}
			var files strings.Builder
			for line := range strings.Lines(w.Inputs) {
				fmt.Fprintf(&files, "# Read %s", strings.ReplaceAll(line, "; ", "\n#   "))
			}
			_, err = fmt.Fprintf(t.stdout, "%s\n%s# %s: %s of %s\n# Largest run: %s, %s, %s, %.4g simulated hours\n"+
				"# All runs together: about %.2g legs, %.2g crossings and %.2g requests\n"+
				"# Roughly %s of CPU time in all, and %.0f MiB of memory a run\n", e.TOML(), &files,
				text.Count(w.Points*w.Replications, "run"), text.Count(w.Points, "point"), text.Count(w.Replications, "replication"),
				text.Count(w.Users, "user"), text.Count(w.Cells, "cell"), text.Count(w.Contents, "content"), w.Seconds/3600,
				w.Legs, w.Crossings, w.Requests, roughTime(w.CPUSeconds), w.MemoryBytes/(1<<20))
			return err
		}),
	}
	t.takeScenario(c)
	t.takeQuiet(c)
	return c
}

func roughTime(seconds float64) string {
	switch {
	case seconds < 99:
		return fmt.Sprintf("%.2g s", seconds)
	case seconds < 99*60:
		return fmt.Sprintf("%.0f min", seconds/60)
	}
	return fmt.Sprintf("%.0f h", seconds/3600)
}
