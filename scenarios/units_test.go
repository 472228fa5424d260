package scenarios

import (
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

func TestUnitsComeFromTheKeysDeclarations(t *testing.T) {
	names := NewRegistry().names
	for key, want := range map[string]result.Unit{
		"time.survey": "s", "users.step": "s", "users.cars.pause": "s", "schemes.a.b.replan": "s", "catalog.lifetime": "s", "requests.patience": "s",
		"catalog.mean_size": "B", "cells.range": "m", "area.width": "m", "users.radius": "m", "users.flight": "m", "users.speed": "m/s",
		"cells.capacity": "", "cells.positions": "", "users.turn": "", "seed": "",
	} {
		if got := unitsOf([]string{key}, names)[0]; got != want {
			t.Errorf("%s is in %q, want %q", key, got, want)
		}
	}
}

func TestAFolderKeepsItsUnitsAndItsFocus(t *testing.T) {
	out := t.TempDir()
	run(t, parse(t, `
replications = 1
time = { duration = "10m" }
users = { count = 3 }
catalog = { count = 30 }
schemes = [{ preset = "Single" }]
sweep = { "requests.patience" = [0, "2m"] }`), Options{Out: out})
	again := t.TempDir()
	_, err := Report(t.Context(), []string{out}, Options{Out: again})
	must(t, err)
	if page := published(t, again)["report.html"]; !strings.Contains(page, "At requests.patience = 2 min. Replication 0") {
		t.Errorf("the replay is not that of the point with patience:\n%.300s", page)
	}
}
