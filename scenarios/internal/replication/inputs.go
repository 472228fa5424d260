// Package replication owns one run: from a checked scenario and a replication's number
// it draws the cells, users and catalog, measures coverage, plans, simulates, and
// sets the formulas beside the tallies.
package replication

import (
	"fmt"
	"slices"
	"sync"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/recommender/dataset"
)

// Inputs remembers the files, catalogs and coverage that runs share. Goroutines
// may share it; what it remembers changes no result.
type Inputs struct {
	warn   func(string)
	mu     sync.Mutex
	warned map[string]bool
	events []EventCount

	traces   memo[string, *trace.Trace]
	replays  memo[string, *trace.Replay]
	sites    memo[string, *trace.Sites]
	maps     memo[string, *trace.Map]
	streets  memo[string, *trace.StreetModel]
	datasets memo[string, *dataset.Data]
	tables   memo[string, *dataset.Requests]
	catalogs memo[string, *content]
	plans    memo[string, caching.Placement]
	coverage memo[coverageKey, []*mobility.Coverage]
}

// NewInputs sends each distinct warning to warn once; warn may be nil.
func NewInputs(warn func(string)) *Inputs {
	const files, spare = 16, 32 << 20
	in := &Inputs{warn: warn, warned: map[string]bool{}}
	in.traces.keep, in.replays.keep, in.sites.keep, in.maps.keep = files, files, files, files
	in.streets.keep, in.datasets.keep, in.tables.keep, in.plans.keep = files, files, files, files
	in.catalogs.keep, in.catalogs.budget, in.catalogs.weigh = 6, spare/4, (*content).bytes
	in.coverage.keep, in.coverage.budget, in.coverage.weigh = 6, spare, coverageBytes
	return in
}

func (in *Inputs) warnOf(messages ...string) {
	in.mu.Lock()
	defer in.mu.Unlock()
	for _, message := range messages {
		if in.warn != nil && !in.warned[message] {
			in.warned[message] = true
			in.warn(message)
		}
	}
}

// An EventCount is how many events of one kind were played.
type EventCount struct {
	Kind string
	N    int64
}

// CountEvents adds n to the events played of that kind.
func (in *Inputs) CountEvents(kind string, n int64) {
	in.mu.Lock()
	defer in.mu.Unlock()
	i := slices.IndexFunc(in.events, func(c EventCount) bool { return c.Kind == kind })
	if i < 0 {
		i, in.events = len(in.events), append(in.events, EventCount{Kind: kind})
	}
	in.events[i].N += n
}

// EventCounts lists the kinds of event that were played, in the order of first mention.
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
