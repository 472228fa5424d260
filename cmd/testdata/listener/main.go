// This program adds a collector and a policy that runs all caches together.
package main

import (
	"errors"
	"log"
	"math/rand/v2"

	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/cmd"
	"github.com/softhit-sim/softhit/scenarios"
	"github.com/softhit-sim/softhit/sim"
)

// Entries counts how often a user comes into the range of a cell.
type Entries struct{}

func (Entries) Collect(run *sim.Run) (func() sim.Output, error) {
	entries := 0.0
	run.Listen(func(e sim.Event) {
		if e.Counted {
			entries++
		}
	}, sim.Enter)
	return func() sim.Output {
		seconds := float64(run.Users()) * (run.Engine().To - run.Engine().From)
		return sim.Output{Metrics: []sim.Metric{
			{Name: "entries_an_hour", Label: "cells entered", Unit: "1/h", Scheme: sim.AllSchemes, Value: 3600 * entries / seconds},
		}}
	}, nil
}

// Flood has every cell fetch what is missed in range of any.
type Flood struct{}

func (Flood) NewLearner(setting online.Setting, src rand.Source) (online.Learner, error) {
	return flood{setting.Caches, rand.New(src)}, nil
}

type flood struct {
	caches *online.Caches
	random *rand.Rand
}

func (f flood) Observe(r *online.Request) error {
	if r.Taken != online.Miss || len(r.Cells) == 0 {
		return nil
	}
	for cell := range int32(f.caches.NumCells()) {
		if f.caches.Holds(cell, r.Content) || f.caches.Size(r.Content) > f.caches.Capacity(cell) {
			continue
		}
		for !f.caches.Fits(cell, r.Content) {
			held := f.caches.Held(cell)
			f.caches.Evict(cell, held[f.random.IntN(len(held))])
		}
		if err := f.caches.Insert(cell, r.Content); err != nil {
			return err
		}
	}
	return nil
}

func main() {
	registry := scenarios.NewRegistry()
	err := errors.Join(
		registry.AddCollector("entries", "cells entered an hour", func() sim.Collector { return &Entries{} }),
		registry.AddJoint("flood", "all cells fetch what is missed", func() online.JointPolicy { return &Flood{} }))
	if err != nil {
		log.Fatal(err)
	}
	cmd.Main(registry)
}
