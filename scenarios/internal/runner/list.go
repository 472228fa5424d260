package runner

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/termsafe"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// ListExperiments writes the experiments in a folder, each with the keys on which they differ.
func ListExperiments(w io.Writer, dir string) error {
	folder, err := openExisting(dir)
	if err != nil {
		return err
	}
	all := folder.Experiments()
	if len(all) == 0 {
		return errNoRuns(folder)
	}
	var list strings.Builder
	settings := make([]map[string]string, len(all))
	for i, h := range all {
		settings[i] = settingsOf(h.Plan)
	}
	differing := differingKeys(settings)
	for i, h := range all {
		fmt.Fprintf(&list, "%s  %s %s, %d of %d runs", h.Plan.ShortID(), h.Command, h.Plan.Name, folder.CountRuns(h), len(h.Plan.Points)*h.Plan.Replications)
		if h.Current {
			list.WriteString(", current")
		}
		list.WriteByte('\n')
		own := keysToShow(settings[i], settings, differing)
		for _, key := range own[:min(len(own), maxNamed)] {
			fmt.Fprintf(&list, "    %s = %s\n", key, cmp.Or(settings[i][key], "(not set)"))
		}
		if len(own) > maxNamed {
			fmt.Fprintf(&list, "    and %d more\n", len(own)-maxNamed)
		}
	}
	fmt.Fprintf(&list, "\nTo get one back: softhit report %s --experiment ID\n", dir)
	_, err = io.WriteString(w, termsafe.Text(list.String()))
	return err
}

// keysToShow is the differing keys that an experiment has. The few that tell it from the
// most similar other one come first, even if only that has them, since the list may be cut.
func keysToShow(own map[string]string, all []map[string]string, differing []string) []string {
	var fewest []string
	for _, other := range all {
		keys := slices.DeleteFunc(slices.Clone(differing), func(key string) bool { return own[key] == other[key] })
		if len(keys) > 0 && (fewest == nil || len(keys) < len(fewest)) {
			fewest = keys
		}
	}
	if len(fewest) > maxNamed {
		fewest = nil
	}
	return append(fewest, slices.DeleteFunc(slices.Clone(differing), func(key string) bool { return own[key] == "" || slices.Contains(fewest, key) })...)
}

// settingsOf maps each key of the resolved scenario, which has one a line, to its value.
// It adds the build, and the hash of each input file.
func settingsOf(plan *store.Plan) map[string]string {
	settings := map[string]string{"build": plan.Build, "call of the external policies": plan.Call}
	table, times := "", map[string]int{}
	for line := range strings.Lines(plan.Scenario) {
		line = strings.TrimSpace(line)
		if name := strings.Trim(line, "[]"); strings.HasPrefix(line, "[[") {
			times[name]++
			if table = name + "."; times[name] > 1 {
				table = fmt.Sprintf("%s[%d].", name, times[name])
			}
		} else if strings.HasPrefix(line, "[") {
			table = name + "."
		} else if key, value, ok := strings.Cut(line, " = "); ok {
			settings[table+key] = value
		}
	}
	hashes := map[string][]string{}
	for _, in := range plan.Inputs {
		key := "SHA-256 of " + filepath.Base(in.Path)
		hashes[key] = append(hashes[key], in.SHA256[:min(12, len(in.SHA256))])
	}
	for key, sums := range hashes {
		settings[key] = strings.Join(sums, " ")
	}
	return settings
}

// differingKeys lists the keys on which the experiments disagree. Those that all
// have come first, since they tend to be the cause of the others.
func differingKeys(settings []map[string]string) []string {
	have := map[string]int{}
	for _, s := range settings {
		for key := range s {
			have[key]++
		}
	}
	keys := slices.DeleteFunc(slices.Collect(maps.Keys(have)), func(key string) bool {
		return !slices.ContainsFunc(settings, func(s map[string]string) bool { return s[key] != settings[0][key] })
	})
	slices.SortFunc(keys, func(a, b string) int { return cmp.Or(have[b]-have[a], strings.Compare(a, b)) })
	return keys
}
