package replication

import (
	"fmt"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// caveats say what a run's figures rest on that a reader might not expect.
func (w *world) caveats() (texts []string) {
	add := func(text string) {
		if text != "" {
			texts = append(texts, text)
		}
	}
	if w.job.CoverageOnly {
		add(w.synthetic())
		return texts
	}
	add(w.hindsight())
	add(w.synthetic())
	if w.Relations.Model != nil && w.data != nil && w.hasSoftHits() {
		add(fmt.Sprintf(`The relations between the file's contents are synthetic (%s), and so is every soft hit; set relations.file, or relations.model = "none".`, w.Relations.ModelName))
	}
	if file := w.Catalog.File; file != nil && file.Limit > 0 {
		add(fmt.Sprintf("The catalog has %d contents, out of at most the first %d of its file (catalog.limit); nobody asks for the rest.", w.catalog.Len(), file.Limit))
	}
	if w.hasSoftHits() && serves[*recommender.Deliver](w.Schemes) {
		add("A delivered substitute cannot be refused: it counts as a hit, and only satisfaction weighs it.")
	}
	if w.Requests.Patience > 0 && slices.ContainsFunc(w.Schemes, isOnline) {
		add("A request that waits sees all that passes through an online cache, so changing often earns hits by itself; read the backhaul beside the hit ratio.")
	}
	return texts
}

// hindsight names what some planner saw of the measured window itself.
func (w *world) hindsight() string {
	var demand, movement bool
	for _, scheme := range w.Schemes {
		switch scheme.Policy.(type) {
		case nil, *caching.File, *caching.Random:
		case *caching.Popular:
			demand = true
		default:
			demand, movement = true, movement || scheme.CoverageKnowledge == "measured" || scheme.CoverageKnowledge == "snapshot"
		}
	}
	var seen []string
	if demand && w.table != nil && w.catalog.counted {
		seen = append(seen, "requests")
	} else if demand && w.Catalog.ShotNoise != nil {
		seen = append(seen, "changing popularity")
	}
	if movement && slices.ContainsFunc(w.Users, func(g spec.Group) bool { return g.Positions == nil }) {
		seen = append(seen, "movement")
	}
	if w.Time.Survey > 0 || seen == nil {
		return ""
	}
	return result.Hindsight + ", on the very " + strings.Join(seen, " and ") + " on which they are scored; time.survey plans on the past."
}

// synthetic lists the parts that are drawn, if others come from files.
func (w *world) synthetic() string {
	hasFile := w.sites != nil || w.data != nil && !w.job.CoverageOnly
	var parts []string
	add := func(drawn bool, part, how string) {
		if part += " (" + how + ")"; drawn && !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	add(w.Cells.Layout != nil && w.contacts == nil, "cells", w.Cells.LayoutName)
	for _, group := range w.Users {
		hasFile = hasFile || group.Trace != nil || group.Streets != nil
		add(group.Trace == nil && group.Positions == nil, "movement", group.ModelName)
	}
	if !w.job.CoverageOnly {
		law := w.Catalog.Popularity
		if law == "" {
			law = "zipf-values"
		}
		add(w.law() != nil, "popularity", law)
		add(w.Relations.Model != nil && w.data == nil && w.hasSoftHits(), "relations", w.Relations.ModelName)
		add(w.Catalog.Sizes == "lognormal", "sizes", "lognormal")
		add(w.table == nil, "requests", "Poisson")
	}
	if !hasFile || parts == nil {
		return ""
	}
	return "Beside the input files, these are synthetic: " + strings.Join(parts, ", ") + "."
}

func serves[Model recommender.Serving](schemes []spec.Scheme) bool {
	return slices.ContainsFunc(schemes, func(s spec.Scheme) bool { _, is := s.Serving.(Model); return is })
}

// hasSoftHits reports whether a substitute can be served at all.
func (w *world) hasSoftHits() bool {
	return w.catalog.Relations.Len() > 0 &&
		slices.ContainsFunc(w.Users, func(g spec.Group) bool { return g.Substitutes }) &&
		slices.ContainsFunc(w.Schemes, func(s spec.Scheme) bool { _, hard := s.Serving.(*recommender.Hard); return !hard })
}

// acceptance is the mean utility of the catalog's relations, each weighted by the
// popularity of the content asked for. It is 0 if nothing is recommended.
func (w *world) acceptance() float64 {
	if w.job.CoverageOnly || !w.hasSoftHits() || !serves[*recommender.Recommend](w.Schemes) {
		return 0
	}
	var sum, weight float64
	for k, popularity := range w.catalog.Popularity {
		for _, u := range w.catalog.Relations.Substitutes(int32(k)).Utilities {
			sum, weight = sum+popularity*float64(u), weight+popularity
		}
	}
	if weight == 0 {
		return 0
	}
	return sum / weight
}

// recorded reports whether movement or requests are played from a file.
func (set *setting) recorded() bool {
	for _, t := range set.traces {
		if t != nil && !t.Static {
			return true
		}
	}
	return set.table != nil
}
