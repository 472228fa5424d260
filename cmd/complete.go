package cmd

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/softhit-sim/softhit/scenarios"
)

func completeBuiltin(_ *cobra.Command, args []string, typed string) (names []string, _ cobra.ShellCompDirective) {
	for _, b := range scenarios.Builtins() {
		if len(args) == 0 && strings.HasPrefix(b.Name, typed) {
			names = append(names, cobra.CompletionWithDesc(b.Name, b.Description))
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// completeScenario lets the shell offer files where no built-in name fits.
func completeScenario(c *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	names, _ := completeBuiltin(c, args, typed)
	return names, cobra.ShellCompDirectiveDefault
}

func (t *tool) completeEntry(_ *cobra.Command, args []string, typed string) (names []string, _ cobra.ShellCompDirective) {
	for _, entry := range t.registry.Entries() {
		if len(args) == 0 && strings.HasPrefix(entry.Name, typed) {
			names = append(names, cobra.CompletionWithDesc(entry.Name, entry.Help))
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// completeSet offers keys, and after the = of a key that picks a plug-in, their names.
func (t *tool) completeSet(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	var choices []string
	directive := cobra.ShellCompDirectiveDefault
	if strings.Contains(typed, "=") {
		for _, entry := range t.registry.Entries() {
			choices = append(choices, cobra.CompletionWithDesc(entry.Selector+"="+entry.Name, entry.Help))
		}
	} else {
		directive = cobra.ShellCompDirectiveNoSpace | cobra.ShellCompDirectiveNoFileComp
		choices = t.keys()
	}
	return slices.DeleteFunc(choices, func(choice string) bool { return !strings.HasPrefix(choice, typed) }), directive
}

// keys lists, as "table.key=", those of the default scenario and of every plug-in.
func (t *tool) keys() (keys []string) {
	for _, entry := range t.registry.Entries() {
		table, _, _ := strings.Cut(entry.Selector, ".")
		for _, key := range entry.Keys {
			keys = append(keys, table+"."+key.Name+"=")
		}
	}
	if e, err := t.registry.Load("default"); err == nil {
		table := ""
		for line := range strings.Lines(e.TOML()) {
			if key, _, ok := strings.Cut(line, " = "); ok {
				keys = append(keys, table+key+"=")
			} else if strings.HasPrefix(line, "[") {
				table = strings.Trim(line, "[]\n") + "."
			}
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}
