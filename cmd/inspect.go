package cmd

import (
	"context"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/recommender/dataset"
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
			w, read, err := e.Inspect(ctx, t.options(""))
			if err != nil {
				return err
			}
			var files strings.Builder
			for _, line := range read {
				fmt.Fprintf(&files, "# Read %s\n", strings.ReplaceAll(line, "; ", "\n#   "))
			}
			_, err = fmt.Fprintf(t.stdout, "%s\n%s# %s: %s of %s\n# Largest run: %s, %s, %s, %.4g simulated hours\n"+
				"# All runs together: about %.2g legs, %.2g crossings and %.2g requests\n"+
				"# Roughly %s of CPU time in all, and %.0f MiB of memory a run\n", e.TOML(), &files,
				text.Count(w.Points*w.Replications, "run"), text.Count(w.Points, "point"), text.Count(w.Replications, "replication"),
				text.Count(w.Users, "user"), text.Count(w.Cells, "cell"), text.Count(w.Contents, "content"), w.Seconds/3600,
				w.Legs, w.Crossings, w.Requests, roughTime(w.CPUSeconds), w.Bytes/(1<<20))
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

func (t *tool) catalog() *cobra.Command {
	c := &cobra.Command{
		Use:   "catalog [SCENARIO]",
		Short: "Print the catalog's statistics, and write it as CSV",
		Long: `Catalog prints the statistics of the paper's Table III for a scenario's
catalog, and writes catalog.csv and relations.csv, which a scenario can read
back. A catalog that is drawn at random is that of replication 0.`,
		Example: `  softhit catalog
  softhit catalog --set catalog.file=ratings.csv --set relations.min_utility=0.25`,
		RunE: t.action(func(ctx context.Context, args []string) error {
			e, err := t.load(args)
			if err != nil {
				return err
			}
			o := t.options(e.DefaultOut())
			catalog, err := e.Catalog(ctx, o)
			if err != nil {
				return err
			}
			if err := printStatistics(t.stdout, dataset.Describe(catalog)); err != nil {
				return err
			}
			t.remark("\ncatalog.csv and relations.csv are in " + o.Out)
			return nil
		}),
	}
	t.takeScenario(c)
	t.takeOut(c, "results/NAME")
	return c
}

func printStatistics(w io.Writer, s dataset.Statistics) error {
	rows := []string{
		fmt.Sprintf("contents\t%d", s.Contents),
		fmt.Sprintf("relations (directed)\t%d", s.Relations),
		fmt.Sprintf("contents with no substitute\t%d", s.Unrelated),
		"\t", "\tmean\tstd/mean",
	}
	moments := func(name string, m dataset.Moments) {
		format := "%s\t%.4g\t%.2f"
		if m.Mean >= 1000 {
			format = "%s\t%.0f\t%.2f"
		}
		rows = append(rows, fmt.Sprintf(format, name, m.Mean, m.Variation))
	}
	moments("related contents, Σ u_kn", s.Related)
	moments("popularity", s.Popularity)
	if s.Size.Mean > 0 {
		moments("size", s.Size)
	}
	return printAligned(w, rows)
}

// printAligned lines up the tab-separated fields of rows.
func printAligned(w io.Writer, rows []string) error {
	var aligned, trimmed strings.Builder
	table := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, strings.Join(rows, "\n"))
	table.Flush()
	for line := range strings.Lines(aligned.String()) {
		trimmed.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	_, err := io.WriteString(w, trimmed.String())
	return err
}
