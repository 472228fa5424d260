package runner

import (
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

func TestARunThatCannotFitIsRefusedWithTheKeysToBlame(t *testing.T) {
	real := availableMemory
	defer func() { availableMemory = real }()
	availableMemory = func() float64 { return 1 << 30 }
	for blame, sets := range map[string][]string{
		"users.count":   {"users.count=5000000", "schemes=[{policy=lru}]"},
		"catalog.count": {"catalog.count=10000000"},
	} {
		s, err := spec.Load("default", sets, spec.NewRegistry())
		if err != nil {
			t.Fatal(err)
		}
		e, want, warned := &Experiment{Spec: s}, "this machine allows 1.0 GiB; lower "+blame, ""
		if _, err := e.Execute(t.Context(), store.Run, Options{}); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if _, err := e.Check(t.Context(), Options{Warn: func(warning string) { warned += warning }}); err != nil || !strings.Contains(warned, want) {
			t.Errorf("check gave %v and warned %q", err, warned)
		}
	}
}
