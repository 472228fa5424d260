package planner

import (
	"cmp"
	"slices"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/recommender"
)

// tieOrder lists the contents by a hash of their ids. Their numbers would give away a
// synthetic catalog's ranks, or the order in which a table goes on to ask for them.
func (w *World) tieOrder() []int32 {
	w.tiesOnce.Do(func() {
		hashes := make([]uint64, w.Catalog.Len())
		w.ties = make([]int32, len(hashes))
		for k := range hashes {
			w.ties[k], hashes[k] = int32(k), uint64(w.TieSeed.For(w.Catalog.ID(int32(k))))
		}
		slices.SortFunc(w.ties, func(a, b int32) int { return cmp.Or(cmp.Compare(hashes[a], hashes[b]), cmp.Compare(a, b)) })
	})
	return w.ties
}

// hideUnseen takes out of a problem all that it says of contents with no popularity.
// The others keep their numbers, so one that lies between them stays as a blank: it
// has no id, no relations and the largest size seen, and is no candidate.
func hideUnseen(p *caching.Problem) {
	count := len(p.Popularity)
	unseen := func(k int32) bool { return int(k) >= count || p.Popularity[k] == 0 }
	p.Candidates = slices.DeleteFunc(slices.Clone(p.Candidates), unseen)

	all, known := p.Catalog, &recommender.Catalog{IDs: make([]string, count), Popularity: p.Popularity}
	largest := 0.0
	for _, k := range p.Candidates {
		known.IDs[k], largest = all.ID(k), max(largest, all.Size(k))
	}
	if all.Sizes != nil {
		known.Sizes = slices.Repeat([]float64{largest}, count)
		for _, k := range p.Candidates {
			known.Sizes[k] = all.Sizes[k]
		}
	}

	among := map[*recommender.Relations]*recommender.Relations{} // profiles often share them
	amongSeen := func(relations *recommender.Relations) *recommender.Relations {
		if relations != nil && among[relations] == nil {
			among[relations] = relationsWithout(relations, count, unseen)
		}
		return among[relations]
	}
	p.Catalog, known.Relations = known, amongSeen(all.Relations)
	for i := range p.Pools {
		profile := *p.Pools[i].Profile
		profile.Relations = amongSeen(profile.Relations)
		p.Pools[i].Profile = &profile
	}
}

// relationsWithout is the relations among the first so many contents, less some of them.
func relationsWithout(all *recommender.Relations, count int, leftOut func(k int32) bool) *recommender.Relations {
	var pairs []recommender.Relation
	for k := range int32(count) {
		if leftOut(k) {
			continue
		}
		row := all.Substitutes(k)
		for i, n := range row.Contents {
			if !leftOut(n) {
				pairs = append(pairs, recommender.Relation{Requested: k, Offered: n, Utility: row.Utilities[i]})
			}
		}
	}
	return recommender.NewRelations(count, pairs)
}

// KeepToCandidates leaves out of a placement the contents that its planner had never seen.
func (w *World) KeepToCandidates(p *caching.Problem, placement caching.Placement) caching.Placement {
	if !w.tableIsCatalog() {
		return placement
	}
	unseen := func(k int32) bool {
		return k >= 0 && int(k) < w.Catalog.Len() && (int(k) >= len(p.Popularity) || p.Popularity[k] == 0)
	}
	kept := slices.Clone(placement)
	for j, held := range kept {
		if slices.ContainsFunc(held, unseen) {
			kept[j] = slices.DeleteFunc(slices.Clone(held), unseen)
			w.Note("A policy placed contents of the request table that it had not seen, and these were left out; Problem.Candidates lists those that it may place.")
		}
	}
	return kept
}
