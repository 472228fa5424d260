package scenarios

import (
	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
	"github.com/softhit-sim/softhit/sim"
)

// A Registry holds the names that a scenario may choose. Add to it before any Load.
//
// A plug-in is a struct whose tagged fields are its scenario keys, such as
//
//	Share float64 `key:"share" max:"1" help:"the part of each cell that is drawn at random"`
//
// The function that registers it must return a pointer to a new struct, filled
// with the defaults, at each call.
//
// If a later softhit gives a built-in the name or a key of a plug-in, the plug-in keeps it.
type Registry struct{ names *spec.Registry }

// NewRegistry returns a registry of the built-in names.
func NewRegistry() *Registry { return &Registry{spec.NewRegistry()} }

// AddModel names a movement model, for users.model.
func (r *Registry) AddModel(name, help string, new func() mobility.Model) error {
	return r.names.AddModel(name, help, new)
}

// AddPolicy names a placement policy, for schemes.policy.
func (r *Registry) AddPolicy(name, help string, new func() caching.Policy) error {
	return r.names.AddPolicy(name, help, new)
}

// AddOnline names the policy of an online cache, for schemes.policy.
func (r *Registry) AddOnline(name, help string, new func() online.Policy) error {
	return r.names.AddOnline(name, help, new)
}

// AddJoint names a policy that runs the caches of all cells together, for schemes.policy.
func (r *Registry) AddJoint(name, help string, new func() online.JointPolicy) error {
	return r.names.AddJoint(name, help, new)
}

// AddCollector names a collector, for the key kind of a [[collectors]] table.
func (r *Registry) AddCollector(name, help string, new func() sim.Collector) error {
	return r.names.AddCollector(name, help, new)
}

// AddServing names a serving model, for schemes.serving.
func (r *Registry) AddServing(name, help string, new func() recommender.Serving) error {
	return r.names.AddServing(name, help, new)
}

// An Entry is a name that a scenario may choose, by setting Selector to it.
type Entry struct {
	Kind       string // such as "movement model"
	Selector   string // such as "users.model"
	Name, Help string
	Keys       []Key // its own, which stand in the same table as Selector
}

// A Key describes a scenario key.
type Key struct {
	Name    string
	Default string // as TOML; empty if it has none
	Takes   string // the values that it takes, in words
	Help    string
}

// Entries lists the plug-ins and presets, kind by kind.
func (r *Registry) Entries() []Entry {
	var entries []Entry
	for _, e := range r.names.Entries() {
		entry := Entry{Kind: e.Kind, Selector: e.Key, Name: e.Name, Help: e.Help}
		for _, key := range e.Keys {
			entry.Keys = append(entry.Keys, Key{key.Name, key.Default, key.Takes, key.Help})
		}
		entries = append(entries, entry)
	}
	return entries
}

// A Builtin is a scenario that comes with softhit, and that Load knows by name.
type Builtin struct{ Name, Description, TOML string }

// Builtins lists the built-in scenarios, "default" first.
func Builtins() []Builtin {
	var builtins []Builtin
	for _, b := range spec.Builtins() {
		builtins = append(builtins, Builtin{b.Name, b.Description, b.TOML})
	}
	return builtins
}

// Version names softhit's version and this program's build. Runs that another
// build made are never reused.
func Version() string {
	build, err := store.Build()
	if err != nil {
		return "(unknown build)"
	}
	return build
}
