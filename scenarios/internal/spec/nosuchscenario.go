package spec

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
)

// noSuchScenario is the error for a name that is no scenario, with what was likely meant.
func noSuchScenario(name string) error {
	if _, err := os.Stat(name + ".toml"); err == nil {
		return input.At(name, 0, "there is no such file or built-in scenario; did you mean %s.toml?", name)
	}
	if strings.Contains(name, "=") {
		return input.At(name, 0, "there is no such file or built-in scenario; to change a key, write --set before it")
	}
	if strings.HasSuffix(name, "]") || strings.HasSuffix(name, "}") {
		return input.At(name, 0, "there is no such file or built-in scenario; a --set with spaces takes quotes, as --set 'users.speed=[5, 15]'")
	}
	stem, isTOML := strings.CutSuffix(filepath.Base(name), ".toml")
	if near := keys.Nearest(stem, scenariosIn(filepath.Dir(name))); isTOML && near != "" && near != stem {
		return input.At(name, 0, "there is no such file; did you mean %s.toml?", filepath.Join(filepath.Dir(name), near))
	}
	names := builtinNames()
	if near := keys.Nearest(filepath.Base(name), names); near != "" && filepath.Base(name) == name {
		return input.At(name, 0, "there is no such file or built-in scenario; did you mean the built-in %q?", near)
	}
	return input.At(name, 0, "there is no such file or built-in scenario; the built-in ones are %s", strings.Join(names, ", "))
}

func scenariosIn(dir string) (stems []string) {
	entries, _ := os.ReadDir(dir) // only for a hint
	for _, entry := range entries {
		if stem, ok := strings.CutSuffix(entry.Name(), ".toml"); ok {
			stems = append(stems, stem)
		}
	}
	return stems
}
