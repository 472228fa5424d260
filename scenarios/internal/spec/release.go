package spec

import (
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
)

// This file lists the names of the first release, and takes no new ones. Whatever
// is built in and not listed here is newer, and must not break what was written
// for that release. So an outside plug-in may take a newer name or key for itself,
// and the resolved scenario has a newer key only where it was given.

// releasedTables are in the order in which they are printed.
var releasedTables = []string{"time", "area", "cells", "users", "catalog", "relations", "requests", "analysis", "schemes"}

// releasedPlugins has the names that each selector could choose.
var releasedPlugins = map[string]string{
	"cells.layout":       "poisson-fixed poisson grid hex list file",
	"users.model":        "random-waypoint static random-direction gauss-markov manhattan levy hotspots streets trace",
	"catalog.popularity": "zipf zipf-values uniform",
	"relations.model":    "random preferential clusters none file",
	"schemes.policy":     "greedy anneal popular random geographic file lru fifo lfu random-evict qlru sim-lru",
	"schemes.serving":    "recommend deliver hard",
}

// releasedKeys has each table's own keys, and under each selector those of its plug-ins.
var releasedKeys = map[string]string{
	"":                   "format name description label replications seed",
	"time":               "survey warmup start duration clock",
	"area":               "width height edge",
	"cells":              "layout count range capacity positions",
	"cells.layout":       releasedFileKeys,
	"users":              "name count model positions substitutes interval exponent ranking",
	"users.model":        "speed pause flight memory step deviation block turn flight_exponent hotspots favourites radius return map highways format max_gap max_speed " + releasedFileKeys,
	"catalog":            "count popularity sizes mean_size size_sigma lifetime peak format limit component fill neighbours " + releasedFileKeys,
	"catalog.popularity": "exponent max",
	"relations":          "model utility min_utility spread",
	"relations.model":    "degree utility utility_law skew symmetric " + releasedFileKeys,
	"requests":           "interval patience daily " + releasedFileKeys,
	"analysis":           "analytic bound paper_sample_users",
	"schemes":            "name preset association policy objective plan_with_relations coverage_knowledge utility_knowledge replan half_life update serving soft_hours",
	"schemes.policy":     "steps scheme q " + releasedFileKeys,
	"schemes.serving":    "offers max_utility",
}

const releasedFileKeys = "file encoding separator decimal date_order columns"

// commonDefaults are the keys whose defaults the release's full example writes
// out. These may stay where another line leaves them without meaning.
var commonDefaults = map[string]string{
	"cells":     "layout count",
	"users":     "count model speed pause ranking",
	"catalog":   "count popularity exponent lifetime",
	"relations": "model degree utility min_utility spread",
	"requests":  "interval",
	"schemes":   "objective plan_with_relations coverage_knowledge utility_knowledge offers",
}

// hasWord reports whether a word is in a list that spaces separate.
func hasWord(list, word string) bool {
	for w := range strings.FieldsSeq(list) {
		if w == word {
			return true
		}
	}
	return false
}

// isNewerKey reports whether the key was added to a table or a built-in plug-in
// that the release already had.
func (b binding) isNewerKey(table string) bool {
	owner := table
	if p := b.plugin; p != nil {
		if owner = p.set.path(); !hasWord(releasedPlugins[owner], p.name) {
			return false
		}
	}
	released, isOld := releasedKeys[owner]
	return isOld && !hasWord(released, b.key.Name)
}

// isReserved reports whether an outside plug-in of a set must not have a key,
// because something else in its table had it in the release, or another outside
// plug-in that can be chosen beside it has.
func (r *Registry) isReserved(f *pluginSet, key string) bool {
	if key == f.selector || hasWord(releasedKeys[f.table], key) {
		return true
	}
	outsideHas := func(p *plugin) bool { return p.outside && keys.Find(p.keys, key) != nil }
	return slices.ContainsFunc(r.pluginSets(), func(other *pluginSet) bool {
		return other != f && other.table == f.table && (hasWord(releasedKeys[other.path()], key) || slices.ContainsFunc(other.plugins, outsideHas))
	})
}

// outsideKeys lists the keys of the outside plug-ins that a table chooses. A newer
// built-in key of the same name keeps its default.
func (t *table) outsideKeys() (all []*keys.Key) {
	for _, f := range t.reading.registry.pluginSets() {
		if f.table != t.table {
			continue
		}
		if p := f.find(t.get(f.selector).word()); p != nil && p.outside {
			all = append(all, p.keys...)
		}
	}
	return all
}
