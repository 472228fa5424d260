package spec

import (
	"fmt"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// tableNames are in the order in which a scenario is printed.
var tableNames = []string{"time", "area", "cells", "users", "catalog", "relations", "requests", "analysis", "schemes"}

// isListed reports whether a scenario may have several tables of this name.
func isListed(table string) bool { return table == "users" || table == "schemes" }

func heading(table string) string {
	if isListed(table) {
		return "[[" + table + "]]"
	}
	return "[" + table + "]"
}

// ownStructs returns, at their defaults, the structs whose keys stand in a table
// beside those of its plug-ins.
func ownStructs(table string) []any {
	switch table {
	case "time":
		return []any{new(defaultTime)}
	case "area":
		return []any{new(defaultArea)}
	case "cells":
		return []any{new(defaultCells)}
	case "users":
		return []any{new(defaultGroup)}
	case "catalog":
		return []any{new(defaultCatalog), newShotNoise(), &dataset.CatalogFile{}}
	case "relations":
		return []any{new(defaultRelations)}
	case "requests":
		return []any{new(defaultRequests), &dataset.RequestsFile{}}
	case "analysis":
		return []any{new(defaultAnalysis)}
	case "schemes":
		return []any{new(defaultScheme)}
	}
	return []any{new(defaultHeader), new(defaultScenario)}
}

func newShotNoise() *recommender.ShotNoise { return &recommender.ShotNoise{Peak: 0.2} }

// A vocabulary lists, table by table, every key that some choice of plug-ins
// takes. One name may come several times.
type vocabulary map[string][]*keys.Key

func newVocabulary(r *Registry) vocabulary {
	v := vocabulary{}
	for _, table := range append([]string{""}, tableNames...) {
		for _, target := range ownStructs(table) {
			v[table] = append(v[table], keysOf(target)...)
		}
	}
	for _, f := range r.families() {
		v[f.table] = append(v[f.table], f.keys()...)
	}
	return v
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

// accept finds a declaration of the key that takes the value, and spells the
// value as it does; nil if that leaves the key unset.
func (v vocabulary) accept(table, key string, value *tomltree.Node, dir string) (*keys.Key, *tomltree.Node, error) {
	var first error
	for _, k := range v[table] {
		if k.Name != key {
			continue
		}
		normal, err := k.Normal(value, dir)
		if err == nil {
			return k, normal, nil
		}
		if first == nil {
			first = err
		}
	}
	return nil, nil, first
}

// unknown words the error for a key that its table lacks.
func (v vocabulary) unknown(table, key string) string {
	message := fmt.Sprintf("unknown key %q", tomltree.Shorten(join(table, key)))
	names := v.names(table)
	if table == "" {
		names = slices.Concat(names, tableNames, []string{"sweep"})
	}
	near := keys.Nearest(key, names)
	if homes := v.homes(key); homes != nil && !strings.EqualFold(near, key) {
		return fmt.Sprintf("%s; %s belongs %s", message, key, strings.Join(homes, ", or "))
	}
	if near != "" {
		return fmt.Sprintf("%s; did you mean %q?", message, join(table, near))
	}
	var all []string
	for _, other := range append([]string{""}, tableNames...) {
		all = append(all, v.names(other)...)
	}
	if near = keys.Nearest(key, all); near != "" {
		return fmt.Sprintf("%s; did you mean %s, which belongs %s?", message, near, strings.Join(v.homes(near), ", or "))
	}
	return fmt.Sprintf("%s; the keys here are %s", message, strings.Join(names, ", "))
}

// homes says where a key may stand.
func (v vocabulary) homes(key string) (homes []string) {
	if v.has("", key) {
		homes = append(homes, "at the top, before any [table]")
	}
	for _, table := range tableNames {
		if v.has(table, key) {
			homes = append(homes, fmt.Sprintf("in %s, as %s.%s", heading(table), table, key))
		}
	}
	return homes
}
