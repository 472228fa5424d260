package spec

import (
	"fmt"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A vocabulary lists, table by table, every key that some choice of plug-ins
// takes. One name may come several times.
type vocabulary map[string][]*keys.Key

func newVocabulary(r *Registry) vocabulary {
	v := vocabulary{}
	for _, d := range tables {
		v[d.name] = d.ownKeys()
	}
	for _, f := range r.pluginSets() {
		for _, p := range f.plugins {
			for _, k := range p.keys {
				v.add(f, p, k)
			}
		}
	}
	return v
}

// add puts a key last, unless it is an outside plug-in's and so wins over a newer one.
func (v vocabulary) add(f *pluginSet, p *plugin, k *keys.Key) {
	at := len(v[f.table])
	if i := slices.IndexFunc(v[f.table], func(old *keys.Key) bool { return old.Name == k.Name }); i >= 0 && p.outside && !hasWord(releasedKeys[f.path()], k.Name) {
		at = i
	}
	v[f.table] = slices.Insert(v[f.table], at, k)
}

func (v vocabulary) has(table, key string) bool { return keys.Find(v[table], key) != nil }

func (v vocabulary) names(table string) (names []string) {
	for _, k := range v[table] {
		if !slices.Contains(names, k.Name) {
			names = append(names, k.Name)
		}
	}
	return names
}

// accept finds the first declaration of the key that takes the value. It also
// returns the value in normal form, which is nil if it leaves the key unset.
func (v vocabulary) accept(table, key string, value *tomltree.Node, dir string) (*keys.Key, *tomltree.Node, error) {
	var first error
	for _, k := range v[table] {
		if k.Name != key {
			continue
		}
		normal, err := k.Normalize(value, dir)
		if err == nil {
			return k, normal, nil
		}
		if first == nil {
			first = err
		}
	}
	return nil, nil, first
}

// unknown is the message for a key that its table lacks.
func (v vocabulary) unknown(table, key string) string {
	message := fmt.Sprintf("unknown key %q", tomltree.Shorten(join(table, key)))
	names := v.names(table)
	if table == "" {
		names = slices.Concat(names, tableNames(), []string{"sweep"})
	}
	near := keys.Nearest(key, names)
	if tablesWith := v.tablesWith(key); tablesWith != nil && !strings.EqualFold(near, key) {
		return fmt.Sprintf("%s; %s belongs %s", message, key, strings.Join(tablesWith, ", or "))
	}
	if near != "" {
		return fmt.Sprintf("%s; did you mean %q?", message, join(table, near))
	}
	var all []string
	for _, other := range append([]string{""}, tableNames()...) {
		all = append(all, v.names(other)...)
	}
	if near = keys.Nearest(key, all); near != "" {
		return fmt.Sprintf("%s; did you mean %s, which belongs %s?", message, near, strings.Join(v.tablesWith(near), ", or "))
	}
	return fmt.Sprintf("%s; the keys here are %s", message, strings.Join(names, ", "))
}

// tablesWith says in words where a key may stand.
func (v vocabulary) tablesWith(key string) (tablesWith []string) {
	if v.has("", key) {
		tablesWith = append(tablesWith, "at the top, before any [table]")
	}
	for _, table := range tableNames() {
		if v.has(table, key) {
			tablesWith = append(tablesWith, fmt.Sprintf("in %s, as %s.%s", heading(table), table, key))
		}
	}
	return tablesWith
}

// unit is that of a key's declarations, or none if plug-ins disagree on it.
func (v vocabulary) unit(table, key string) unit.Unit {
	var units []keys.Unit
	for _, k := range v[table] {
		if k.Name == key {
			units = append(units, k.Unit)
		}
	}
	if units = slices.Compact(units); len(units) != 1 {
		return ""
	}
	return units[0].Base()
}
