package spec

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/testenv"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
)

var (
	update = flag.Bool("update", false, "write docs/keys.md again")
	trials = flag.Int("trials", 500, "how many random scenarios to try")
)

func TestKeyReferenceIsCurrent(t *testing.T) {
	path, want := filepath.Join(testenv.Root(t), "docs", "keys.md"), reference()
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, _ := os.ReadFile(path); strings.ReplaceAll(string(got), "\r\n", "\n") != want {
		t.Error("docs/keys.md has drifted from the code; run: go test ./scenarios/internal/spec -run KeyReference -update")
	}
}

func TestTheManualsScenariosLoad(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", "scenario.md"))
	blocks := regexp.MustCompile("(?s)```toml\r?\n(.*?)```").FindAllSubmatch(page, -1)
	if len(blocks) == 0 {
		t.Fatal("docs/scenario.md has no TOML: ", err)
	}
	for _, block := range blocks {
		scenario(t, string(block[1]))
	}
}

const referenceHead = `# Scenario keys

<!-- Generated from the structs' tags: go test ./scenarios/internal/spec -run KeyReference -update -->

Every key that a scenario takes. [scenario.md](scenario.md) has the syntax, ` + "`--set`" + ` and sweeps.
A key with no default is unset until it is given. A plug-in's keys stand in the same table as the key
that chooses it.
`

func reference() string {
	var b strings.Builder
	b.WriteString(referenceHead)
	r := NewRegistry()
	for _, table := range append([]string{""}, tableNames()...) {
		if table == "" {
			b.WriteString("\n## At the top\n")
		} else {
			fmt.Fprintf(&b, "\n## `%s`\n", heading(table))
		}
		var own []KeyInfo
		for _, target := range findTable(table).structs {
			for i, k := range describe(keysOf(target), target) {
				if !hasKey(own, k.Name) {
					k.Help += needs(r, keysOf(target)[i])
					own = append(own, k)
				}
			}
		}
		writeEntries(&b, table, own, r.Entries())
	}
	b.WriteString("\n## Text keys\n\nThese go with any `file` that is a table; see [formats.md](formats.md).\n")
	writeKeys(&b, textKeys(), "")
	return b.String()
}

// needs says when one of a table's own keys has a meaning.
func needs(r *Registry, k *keys.Key) string {
	var all []string
	for _, f := range r.pluginSets() {
		if !slices.Contains(f.restricted, k) {
			continue
		}
		if k.For.Except {
			all = append(all, fmt.Sprintf("%s is not %s", f.selector, keys.Choices(k.For.Names)))
		} else {
			all = append(all, f.selector+" is "+keys.Choices(f.namesUsing(k.Name)))
		}
	}
	all = append(all, k.When...)
	if all == nil {
		return ""
	}
	return ". *Only if* " + strings.Join(all, ", and ")
}

func textKeys() []KeyInfo { return describe(keysOf(&text.Dialect{}), &text.Dialect{}) }

func writeEntries(b *strings.Builder, table string, own []KeyInfo, all []Entry) {
	entries := slices.DeleteFunc(all, func(e Entry) bool { return !strings.HasPrefix(e.Key, table+".") })
	for i, k := range own {
		if slices.ContainsFunc(entries, func(e Entry) bool { return e.Key == table+"."+k.Name }) {
			own[i].Takes = strings.Replace(k.Takes, "text", "a name below", 1)
		}
	}
	writeTable(b, own)
	for i, e := range entries {
		if i == 0 || entries[i-1].Kind != e.Kind {
			fmt.Fprintf(b, "\n### `%s`: %s\n\n| name | what it is |\n|---|---|\n", e.Key, e.Kind)
		}
		fmt.Fprintf(b, "| `%s` | %s |\n", e.Name, e.Help)
		if i+1 < len(entries) && entries[i+1].Kind == e.Kind {
			continue
		}
		for _, e := range slices.DeleteFunc(slices.Clone(entries), func(other Entry) bool { return other.Kind != e.Kind }) {
			if keys := slices.DeleteFunc(e.Keys, func(k KeyInfo) bool { return hasKey(own, k.Name) }); len(keys) > 0 {
				fmt.Fprintf(b, "\nKeys of `%s`:\n", e.Name)
				writeTable(b, keys)
			}
		}
	}
}

func hasKey(keys []KeyInfo, name string) bool {
	return slices.ContainsFunc(keys, func(k KeyInfo) bool { return k.Name == name })
}

// writeTable lists keys, with those of text.Dialect in one row.
func writeTable(b *strings.Builder, keys []KeyInfo) {
	rest := slices.DeleteFunc(slices.Clone(keys), func(k KeyInfo) bool { return hasKey(textKeys(), k.Name) })
	last := ""
	if len(rest) < len(keys) {
		last = "| [text keys](#text-keys) | | | how the file is written |\n"
	}
	writeKeys(b, rest, last)
}

func writeKeys(b *strings.Builder, keys []KeyInfo, last string) {
	b.WriteString("\n| key | default | takes | meaning |\n|---|---|---|---|\n")
	for _, k := range keys {
		if k.Default != "" {
			k.Default = "`" + k.Default + "`"
		}
		fmt.Fprintf(b, "| `%s` | %s | %s | %s |\n", k.Name, k.Default, k.Takes, strings.ReplaceAll(k.Help, "|", `\|`))
	}
	b.WriteString(last)
}
