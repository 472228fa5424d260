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
)

// A Registry gives plug-ins their names and defaults. Add to it before any Load.
type Registry struct {
	layouts, models, laws, relations, policies, servings family
}

// A family is the plug-ins among which one key chooses.
type family struct {
	table, selector string
	members         []*plugin
}

type plugin struct {
	kind, name, help string
	new              func() any
	keys             []*keys.Key
	ignores          []string // the table's own keys that mean nothing to it
}

// The kinds of Entry.
const (
	KindLayout     = "cell layout"
	KindModel      = "movement model"
	KindPopularity = "popularity law"
	KindRelations  = "relation model"
	KindPolicy     = "placement policy"
	KindOnline     = "online policy"
	KindServing    = "serving model"
	KindPreset     = "preset"
)

// AddModel names a movement model. Each call of new must return a pointer to a
// new struct that holds the defaults; only its tagged fields are then set.
func (r *Registry) AddModel(name, help string, new func() mobility.Model) error {
	return add(&r.models, KindModel, name, help, new, keysOf(&Group{}), "positions")
}

// AddPolicy names a placement policy, as AddModel does a model.
func (r *Registry) AddPolicy(name, help string, new func() caching.Policy) error {
	return add(&r.policies, KindPolicy, name, help, new, slices.Concat(keysOf(&Scheme{}), r.servings.keys()), fixedIgnores...)
}

// AddOnline names an online policy, as AddModel does a model.
func (r *Registry) AddOnline(name, help string, new func() online.Policy) error {
	return add(&r.policies, KindOnline, name, help, new, slices.Concat(keysOf(&Scheme{}), r.servings.keys()), onlineIgnores...)
}

// AddServing names a serving model, as AddModel does a model.
func (r *Registry) AddServing(name, help string, new func() recommender.Serving) error {
	return add(&r.servings, KindServing, name, help, new, slices.Concat(keysOf(&Scheme{}), r.policies.keys()))
}

// add checks a plug-in, whose keys will stand in one table with those taken.
func add[T any](f *family, kind, name, help string, new func() T, taken []*keys.Key, ignores ...string) error {
	switch {
	case name == "" || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsGraphic(r) }):
		return fmt.Errorf("%s %q: a name must be one line of text", kind, name)
	case f.find(name) != nil:
		return fmt.Errorf("%s %q: that name is taken", kind, name)
	case new == nil:
		return fmt.Errorf("%s %q: its constructor is nil", kind, name)
	}
	value := new()
	if err := keys.Fresh(value, new()); err != nil {
		return fmt.Errorf("%s %q: %w", kind, name, err)
	}
	own := keysOf(value)
	for _, k := range own {
		if keys.Find(taken, k.Name) != nil {
			return fmt.Errorf("%s %q: the key %q already has another meaning in [[%s]]; give it another name", kind, name, k.Name, f.table)
		}
		if n := k.Get(value); n != nil {
			if _, err := k.Normal(n, ""); err != nil {
				return fmt.Errorf("%s %q: the default of %s %w", kind, name, k.Name, err)
			}
		}
	}
	f.members = append(f.members, &plugin{kind: kind, name: name, help: help, keys: own, ignores: ignores, new: func() any { return new() }})
	return nil
}

// keysOf lists the keys of a struct that is known to be sound.
func keysOf(target any) []*keys.Key {
	list, err := keys.Of(target)
	if err != nil {
		panic(err)
	}
	return list
}

func (f *family) find(name string) *plugin {
	for _, p := range f.members {
		if p.name == name {
			return p
		}
	}
	return nil
}

func (f *family) names() []string {
	names := make([]string, len(f.members))
	for i, p := range f.members {
		names[i] = p.name
	}
	return names
}

func (f *family) keys() (all []*keys.Key) {
	for _, p := range f.members {
		all = append(all, p.keys...)
	}
	return all
}

// takers names the members for which a key has a meaning.
func (f *family) takers(key string) (names []string) {
	for _, p := range f.members {
		if f.takes(p.name, key) {
			names = append(names, p.name)
		}
	}
	return names
}

// takes reports whether a key is one of a member's, or one of the table's that
// only some members heed and this one does.
func (f *family) takes(name, key string) bool {
	p := f.find(name)
	if p == nil || slices.Contains(p.ignores, key) {
		return false
	}
	return keys.Find(p.keys, key) != nil || slices.ContainsFunc(f.members, func(other *plugin) bool { return slices.Contains(other.ignores, key) })
}

func (r *Registry) families() []*family {
	return []*family{&r.layouts, &r.models, &r.laws, &r.relations, &r.policies, &r.servings}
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
	for _, f := range r.families() {
		for _, p := range f.members {
			entries = append(entries, Entry{p.kind, f.table + "." + f.selector, p.name, p.help, describe(p.keys, p.new())})
		}
	}
	for _, p := range presets {
		entries = append(entries, Entry{Kind: KindPreset, Key: "schemes.preset", Name: p.name, Help: p.help})
	}
	kinds := []string{KindLayout, KindModel, KindPopularity, KindRelations, KindPolicy, KindOnline, KindServing, KindPreset}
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
