package spec

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/builtin"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A Builtin is a scenario that comes with the program.
type Builtin struct{ Name, Description, TOML string }

// Builtins lists the built-in scenarios: "default", then the others by name.
func Builtins() []Builtin {
	var all []Builtin
	for _, name := range builtinNames() {
		text, _ := builtinText(name)
		b := Builtin{Name: name, TOML: string(text)}
		if root, err := tomltree.Parse(b.TOML, name); err == nil && root.Get("description") != nil {
			b.Description = root.Get("description").Text
		}
		all = append(all, b)
	}
	return all
}

func builtinText(name string) ([]byte, bool) {
	text, err := builtin.Files.ReadFile(name + ".toml")
	return text, err == nil
}

func builtinNames() []string {
	files, _ := fs.Glob(builtin.Files, "*.toml") // fails only for a bad pattern
	names := []string{"default"}
	for _, file := range files {
		if name := strings.TrimSuffix(file, ".toml"); name != "default" {
			names = append(names, name)
		}
	}
	slices.Sort(names[1:])
	return names
}
