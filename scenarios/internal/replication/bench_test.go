package replication

import (
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// BenchmarkRun is one replication on one worker, for profiles.
func BenchmarkRun(b *testing.B) {
	const workloads = "../../../internal/bench/workloads/"
	district := []string{"users.count=10000", "catalog.count=10000", "area.width=3162.28", "area.height=3162.28", "cells.count=200"}
	for _, c := range []struct {
		name, scenario string
		sets           []string
		coverageOnly   bool
	}{
		{"default", "default", nil, false},
		{"W1", workloads + "w1.toml", nil, true},
		{"W2", workloads + "w2.toml", nil, true},
		{"W3", workloads + "w3.toml", nil, false},
		{"LRU", workloads + "w3.toml", []string{"schemes.policy=lru"}, false},
		{"downloads", workloads + "w3.toml", []string{"links={}", "catalog.mean_size=10MB"}, false},
		{"dense", "default", []string{"cells.count=300"}, false},
		{"district", "city", district, false},
		{"city", "city", nil, false},
	} {
		b.Run(c.name, func(b *testing.B) {
			e, err := spec.Load(c.scenario, c.sets, spec.NewRegistry())
			if err != nil {
				b.Fatal(err)
			}
			s, err := e.Point(0)
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				play(b, s, Job{CoverageOnly: c.coverageOnly, Workers: 1})
			}
		})
	}
}
