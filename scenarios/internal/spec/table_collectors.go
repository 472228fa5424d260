package spec

import (
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/sim"
)

var collectorsTable = tableDecl{
	name: "collectors", structs: []any{&Collector{}}, optional: true,
	list: &listDecl{
		noun: "collector", limit: limit.Schemes, shorthand: "kind", namesMayRepeat: true,
		nameOf: func(find func(key string) *setting) string { return find("kind").word() },
	},
	read: each(func(s *Scenario) *[]Collector { return &s.Collectors }, (*reading).readCollector),
}

// A Collector hears the events of each run, and adds its own metrics and tables.
type Collector struct {
	Kind string `key:"kind" help:"the name under which a program has added the collector"`

	Collector sim.Collector
}

func (r *reading) readCollector(t *table, c *Collector) {
	*c = Collector{}
	t.bind(c)
	switch kinds := &r.registry.collectors; {
	case len(kinds.plugins) == 0:
		t.failf("kind", "can name nothing, as this program has no collectors; run the scenario with the program that adds them by Registry.AddCollector")
	case c.Kind == "":
		t.failf("kind", "is missing; it must be %s", keys.Choices(kinds.names()))
	default:
		c.Collector, _ = t.choose(kinds, c.Kind, false).(sim.Collector)
	}
}
