package cmd

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/softhit-sim/softhit/recommender/dataset"
)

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
