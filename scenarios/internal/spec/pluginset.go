package spec

import (
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
)

// A pluginSet is the plug-ins among which one key, the selector, chooses.
type pluginSet struct {
	table, selector string
	plugins         []*plugin
	restricted      []*keys.Key // the table's own keys that have a meaning only for some of them
}

func newPluginSet(table *tableDecl, selector string) pluginSet {
	restricted := slices.DeleteFunc(table.ownKeys(), func(k *keys.Key) bool { return k.For.Selector != selector })
	return pluginSet{table: table.name, selector: selector, restricted: restricted}
}

type plugin struct {
	kind, name, help string
	set              *pluginSet
	class            class
	outside          bool // a program has added it
	new              func() any
	keys             []*keys.Key
}

// A class is plug-ins that use the same keys of their table. A key's "for" tag may name it.
type class string

const (
	optimizingPolicy class = "@optimizing" // places by an objective
	simplePolicy     class = "@simple"     // places by popularity alone, or at random
	onlinePolicy     class = "@online"
)

// ignores reports whether a restricted key has no meaning for the plug-in.
func (p *plugin) ignores(k *keys.Key) bool {
	listed := !p.outside && slices.Contains(k.For.Names, p.name) || slices.Contains(k.For.Names, string(p.class))
	return listed == k.For.Except
}

// path is the selector as a dotted key.
func (f *pluginSet) path() string { return f.table + "." + f.selector }

func (f *pluginSet) find(name string) *plugin {
	for _, p := range f.plugins {
		if p.name == name {
			return p
		}
	}
	return nil
}

func (f *pluginSet) names() []string {
	names := make([]string, len(f.plugins))
	for i, p := range f.plugins {
		names[i] = p.name
	}
	return names
}

// namesUsing lists the plug-ins for which a key has a meaning.
func (f *pluginSet) namesUsing(key string) []string {
	return slices.DeleteFunc(f.names(), func(name string) bool { return !f.uses(name, key) })
}

// uses reports whether a key is the named plug-in's own, or a restricted one that it does not ignore.
func (f *pluginSet) uses(name, key string) bool {
	p, k := f.find(name), keys.Find(f.restricted, key)
	return p != nil && (keys.Find(p.keys, key) != nil || k != nil && !p.ignores(k))
}

// declares reports whether any of the plug-ins has the key.
func (f *pluginSet) declares(key string) bool {
	return slices.ContainsFunc(f.plugins, func(p *plugin) bool { return keys.Find(p.keys, key) != nil })
}
