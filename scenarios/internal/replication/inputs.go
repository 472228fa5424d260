// Package replication owns one run: from a checked scenario and a replication's number
// it draws the cells, users and catalog, measures coverage, plans, simulates, and
// sets the formulas beside the tallies.
package replication

import (
	"fmt"
	"slices"
	"sync"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/recommender/dataset"
	"github.com/softhit-sim/softhit/sim"
)

// Inputs remembers the files, catalogs and coverage that runs share. Goroutines
// may share it; what it remembers changes no result.
type Inputs struct {
	Workers int // the cores on which a file may be read; 0 for all

	warn   func(string)
	mu     sync.Mutex
	events []EventCount

	traces   memo[string, *trace.Trace]
	replays  memo[string, *trace.Replay]
	contacts memo[string, mobility.ContactSource]
	rates    memo[string, contactRates]
	sites    memo[string, *trace.Sites]
	maps     memo[string, *trace.Map]
	streets  memo[string, *trace.StreetModel]
	datasets memo[string, *dataset.Data]
	tables   memo[string, *dataset.RequestLog]
	catalogs memo[string, *fullCatalog]
	plans    memo[string, plan]
	coverage memo[coverageKey, []*mobility.Coverage]
}

// NewInputs sends warnings to warn, each time that an input is used; warn may be nil.
func NewInputs(warn func(string)) *Inputs {
	const files, spare = 16, 32 << 20
	in := &Inputs{warn: warn}
	in.traces.keep, in.replays.keep, in.sites.keep, in.maps.keep = files, files, files, files
	in.streets.keep, in.datasets.keep, in.tables.keep, in.plans.keep = files, files, files, files
	in.contacts.keep, in.rates.keep = files, files
	in.catalogs.keep, in.catalogs.budget, in.catalogs.weigh = 6, spare/4, (*fullCatalog).bytes
	in.coverage.keep, in.coverage.budget, in.coverage.weigh = 6, spare, coverageBytes
	return in
}

func (in *Inputs) warnOf(messages ...string) {
	in.mu.Lock()
	defer in.mu.Unlock()
	for _, message := range messages {
		if in.warn != nil {
			in.warn(message)
		}
	}
}

func (in *Inputs) countEvents(events sim.EventCounts) {
	in.mu.Lock()
	defer in.mu.Unlock()
	for kind, n := range events {
		if kind == len(in.events) {
			in.events = append(in.events, EventCount{Kind: sim.Kind(kind).String()})
		}
		in.events[kind].N += n
	}
}

// An EventCount is how many events of one kind were played.
type EventCount struct {
	Kind string
	N    int64
}

// EventCounts lists the kinds of event that were played.
func (in *Inputs) EventCounts() []EventCount {
	in.mu.Lock()
	defer in.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(in.events), func(c EventCount) bool { return c.N == 0 })
}

// keyOf spells plain values, or pointers to them, as a key.
func keyOf(values ...any) string {
	key := ""
	for _, v := range values {
		key += fmt.Sprintf("%#v;", v)
	}
	return key
}
