package cmd

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/scenarios"
)

func (t *tool) list() *cobra.Command {
	return &cobra.Command{
		Use:   "list [NAME]",
		Short: "List built-in scenarios, models and policies, or the keys of one",
		Example: `  softhit list
  softhit list levy`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: t.completeEntry,
		RunE: t.action(func(_ context.Context, args []string) error {
			if len(args) == 1 {
				return t.listKeys(args[0])
			}
			rows := []string{"built-in scenarios, for `softhit run NAME`"}
			for _, b := range scenarios.Builtins() {
				rows = append(rows, "  "+b.Name+"\t"+b.Description)
			}
			kind := ""
			for _, entry := range t.registry.Entries() {
				if entry.Kind != kind {
					kind, rows = entry.Kind, append(rows, "", fmt.Sprintf("%s, for %s", entry.Kind, entry.Selector))
				}
				rows = append(rows, "  "+entry.Name+"\t"+entry.Help)
			}
			return printAligned(t.stdout, append(rows, "", "`softhit list NAME` gives a model's or policy's keys; `softhit show NAME`, a scenario's TOML."))
		}),
	}
}

func (t *tool) listKeys(name string) error {
	var rows []string
	for _, entry := range t.registry.Entries() {
		if entry.Name != name {
			continue
		}
		rows = append(rows, "", fmt.Sprintf("%s = %q: %s", entry.Selector, name, entry.Help))
		for _, key := range entry.Keys {
			takes := key.Takes
			if key.Default != "" {
				takes += "; default " + key.Default
			}
			rows = append(rows, "  "+key.Name+"\t"+key.Help, "\t"+takes)
		}
	}
	if rows == nil {
		return input.Errorf("there is no model or policy named %q; `softhit list` names them all", name)
	}
	return printAligned(t.stdout, rows[1:])
}

func (t *tool) show() *cobra.Command {
	return &cobra.Command{
		Use:               "show [NAME]",
		Short:             "Print a built-in scenario's commented TOML, to start from",
		Example:           `  softhit show default > mine.toml`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeBuiltin,
		RunE: t.action(func(_ context.Context, args []string) error {
			name, builtins := scenarioIn(args), scenarios.Builtins()
			if i := slices.IndexFunc(builtins, func(b scenarios.Builtin) bool { return b.Name == name }); i >= 0 {
				_, err := io.WriteString(t.stdout, builtins[i].TOML)
				return err
			}
			if strings.HasSuffix(name, ".toml") {
				return input.Errorf("show prints built-in scenarios; `softhit check %s` prints a file, with its defaults", name)
			}
			var names []string
			for _, b := range builtins {
				names = append(names, b.Name)
			}
			return input.Errorf("there is no built-in scenario named %q; there are %s", name, strings.Join(names, ", "))
		}),
	}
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
