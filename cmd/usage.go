package cmd

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/softhit-sim/softhit/scenarios"
)

// usageError adds to cobra's refusal of a command line what was likely meant.
func usageError(c *cobra.Command, args []string, message string) string {
	switch unknownCommand := strings.HasPrefix(message, "unknown command") && !c.HasParent(); {
	case unknownCommand && args[0] == "version":
		message += "; write `softhit --version`"
	case unknownCommand && (strings.HasSuffix(args[0], ".toml") || isBuiltin(args[0])):
		message = fmt.Sprintf("%s is a scenario, not a command; write `softhit run %[1]s`", args[0])
	case strings.HasPrefix(message, "unknown flag") && c.Flags().Lookup("set") != nil:
		message += "\nA key of the scenario is changed with --set, as in --set seed=2."
	}
	return fmt.Sprintf("%s\nSee `%s --help`.", message, c.CommandPath())
}

func isBuiltin(name string) bool {
	return slices.ContainsFunc(scenarios.Builtins(), func(b scenarios.Builtin) bool { return b.Name == name })
}

func oneScenario(_ *cobra.Command, args []string) error {
	if len(args) > 1 {
		return fmt.Errorf("give at most 1 scenario, not %q; each key needs its own --set, in quotes if it has spaces", args)
	}
	return nil
}

func someFolders(_ *cobra.Command, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("name at least 1 result folder, such as results/default")
	}
	return nil
}
