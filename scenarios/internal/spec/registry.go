package spec

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
	"github.com/softhit-sim/softhit/sim"
)

// A Registry gives plug-ins their names and defaults. Add to it before any Load.
type Registry struct {
	layouts, models, laws, relations, policies, servings, collectors pluginSet
}

// The kinds of Entry.
const (
	KindLayout     = "cell layout"
	KindModel      = "movement model"
	KindPopularity = "popularity law"
	KindRelations  = "relation model"
	KindPolicy     = "placement policy"
	KindOnline     = "online policy"
	KindJoint      = "joint policy"
	KindServing    = "serving model"
	KindPreset     = "preset"
	KindCollector  = "collector"
)

// AddModel names a movement model. Each call of new must return a pointer to a
// new struct that holds the defaults; only its tagged fields are then set.
func (r *Registry) AddModel(name, help string, new func() mobility.Model) error {
	return add(r, &r.models, KindModel, "", name, help, new)
}

// AddPolicy names a placement policy, as AddModel does a model.
func (r *Registry) AddPolicy(name, help string, new func() caching.Policy) error {
	return add(r, &r.policies, KindPolicy, optimizingPolicy, name, help, new)
}

// AddOnline names an online policy, as AddModel does a model.
func (r *Registry) AddOnline(name, help string, new func() online.Policy) error {
	return add(r, &r.policies, KindOnline, onlinePolicy, name, help, new)
}

// AddJoint names a policy that runs all caches together, as AddModel does a model.
func (r *Registry) AddJoint(name, help string, new func() online.JointPolicy) error {
	return add(r, &r.policies, KindJoint, "", name, help, new)
}

// AddCollector names a collector, as AddModel does a model.
func (r *Registry) AddCollector(name, help string, new func() sim.Collector) error {
	return add(r, &r.collectors, KindCollector, "", name, help, new)
}

// AddServing names a serving model, as AddModel does a model.
func (r *Registry) AddServing(name, help string, new func() recommender.Serving) error {
	return add(r, &r.servings, KindServing, "", name, help, new)
}

// add checks and adds an outside plug-in. It replaces a built-in one of its name
// that is newer than the release.
func add[T any](r *Registry, f *pluginSet, kind string, class class, name, help string, new func() T) error {
	old := f.find(name)
	switch {
	case name == "" || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsGraphic(r) }):
		return fmt.Errorf("%s %q: a name must be one line of text", kind, name)
	case old != nil && old.outside, hasWord(releasedPlugins[f.path()], name):
		return fmt.Errorf("%s %q: that name is taken", kind, name)
	case new == nil:
		return fmt.Errorf("%s %q: its constructor is nil", kind, name)
	}
	value := new()
	if err := keys.CheckConstructor(value, new()); err != nil {
		return fmt.Errorf("%s %q: %w", kind, name, err)
	}
	own := keysOf(value)
	for _, k := range own {
		if r.isReserved(f, k.Name) {
			return fmt.Errorf("%s %q: the key %q already has another meaning in [[%s]]; give it another name", kind, name, k.Name, f.table)
		}
		if n := k.Get(value); n != nil {
			if _, err := k.Normalize(n, ""); err != nil {
				return fmt.Errorf("%s %q: the default of %s %w", kind, name, k.Name, err)
			}
		}
	}
	f.plugins = slices.DeleteFunc(f.plugins, func(p *plugin) bool { return p == old })
	f.plugins = append(f.plugins, &plugin{kind: kind, name: name, help: help, set: f, class: class, outside: true, keys: own, new: func() any { return new() }})
	return nil
}

// keysOf lists the keys of a struct that is known to be valid.
func keysOf(target any) []*keys.Key {
	list, err := keys.Of(target)
	if err != nil {
		panic(err)
	}
	return list
}

// defaultOf is the default of a table's own key, or else of a key of a selector's
// first plug-in. Times and sizes are plain numbers.
func (r *Registry) defaultOf(d *tableDecl, key string) *tomltree.Node {
	targets := slices.Clip(d.structs)
	for _, f := range r.pluginSets() {
		if f.table == d.name && len(f.plugins) > 0 {
			targets = append(targets, f.plugins[0].new())
		}
	}
	for _, target := range targets {
		if k := keys.Find(keysOf(target), key); k != nil {
			return k.WithoutUnits(k.Get(target))
		}
	}
	return nil
}

func (r *Registry) pluginSets() []*pluginSet {
	return []*pluginSet{&r.layouts, &r.models, &r.laws, &r.relations, &r.policies, &r.servings, &r.collectors}
}

// An Entry is one name that a scenario may choose, with Key = Name.
type Entry struct {
	Kind       string // such as KindModel
	Key        string // such as "users.model"
	Name, Help string
	Keys       []KeyInfo
}

// A KeyInfo describes a key. Default is TOML, or empty if it has none.
type KeyInfo struct{ Name, Default, Takes, Help string }

// Entries lists every plug-in and preset, kind by kind.
func (r *Registry) Entries() []Entry {
	var entries []Entry
	for _, f := range r.pluginSets() {
		for _, p := range f.plugins {
			entries = append(entries, Entry{p.kind, f.path(), p.name, p.help, describe(p.keys, p.new())})
		}
	}
	for _, p := range presets {
		entries = append(entries, Entry{Kind: KindPreset, Key: "schemes.preset", Name: p.name, Help: p.help})
	}
	kinds := []string{KindLayout, KindModel, KindPopularity, KindRelations, KindPolicy, KindOnline, KindJoint, KindServing, KindPreset, KindCollector}
	slices.SortStableFunc(entries, func(a, b Entry) int { return slices.Index(kinds, a.Kind) - slices.Index(kinds, b.Kind) })
	return entries
}

func describe(list []*keys.Key, target any) (infos []KeyInfo) {
	for _, k := range list {
		info := KeyInfo{Name: k.Name, Takes: k.Takes(), Help: k.Help}
		if n := k.Get(target); n != nil {
			info.Default = n.String()
		}
		infos = append(infos, info)
	}
	return infos
}
