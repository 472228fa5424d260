package objective

import (
	"cmp"
	"slices"
)

// gainTerms keeps, for each content asked about, the requests that it serves, summed
// by class: requests of one class miss equally often in every view. With sparse
// relations most requests are served by nothing else that is held, so a gain
// reads two or three terms from one place in memory.
type gainTerms[C comparable] struct {
	pools   []Pool
	classOf func(pool int, k, n int32) C
	slot    [][]int32 // by pool and content, its place in terms; nil where no terms are kept
	terms   [][]term[C]
}

// A term is Σ p_k u_kn over the requests of one class.
type term[C comparable] struct {
	class  C
	weight float64
}

func newGainTerms[C comparable](m *Model, classOf func(pool int, k, n int32) C) gainTerms[C] {
	const maxPools = 16 // each takes memory for every content
	d := gainTerms[C]{pools: m.pools, classOf: classOf, slot: make([][]int32, len(m.pools)), terms: make([][]term[C], 1)}
	for i, pool := range m.pools[:min(maxPools, len(m.pools))] {
		if pairs := pool.Profile.Relations.Len(); pairs > 0 && pairs < memoDegree*m.contents {
			d.slot[i] = make([]int32, m.contents)
		}
	}
	return d
}

// of lists the heaviest term first. It returns nil for a pool whose terms are not kept.
func (d *gainTerms[C]) of(pool int, n int32) []term[C] {
	slot := d.slot[pool]
	if slot == nil {
		return nil
	}
	if terms := d.terms[slot[n]]; len(terms) > 0 {
		return terms
	}
	return d.build(pool, n)
}

func (d *gainTerms[C]) build(pool int, n int32) []term[C] {
	slot, profile := d.slot[pool], d.pools[pool].Profile
	if slot[n] == 0 {
		slot[n], d.terms = int32(len(d.terms)), append(d.terms, nil)
	}
	terms := append(d.terms[slot[n]], term[C]{d.classOf(pool, n, n), profile.Popularity[n]})
	row := profile.Relations.StandsInFor(n)
	for i, k := range row.Contents {
		class, weight := d.classOf(pool, k, n), profile.Popularity[k]*profile.Utility(k, n, row.Utilities[i])
		// Large classes turn up early, so only the start of a long list is searched.
		if at := slices.IndexFunc(terms[:min(16, len(terms))], func(t term[C]) bool { return t.class == class }); at >= 0 {
			terms[at].weight += weight
		} else {
			terms = append(terms, term[C]{class, weight})
		}
	}
	slices.SortStableFunc(terms, func(a, b term[C]) int { return cmp.Compare(b.weight, a.weight) })
	d.terms[slot[n]] = terms
	return terms
}

// forgetSharingRequests drops the terms of all contents that serve a request which
// n serves, since n's first copy changes the classes of those requests.
func (d *gainTerms[C]) forgetSharingRequests(n int32) {
	for pool, slot := range d.slot {
		if slot == nil {
			continue
		}
		relations := d.pools[pool].Profile.Relations
		forget := func(k int32) {
			d.terms[slot[k]] = d.terms[slot[k]][:0]
			for _, other := range relations.Substitutes(k).Contents {
				d.terms[slot[other]] = d.terms[slot[other]][:0]
			}
		}
		forget(n)
		for _, k := range relations.StandsInFor(n).Contents {
			forget(k)
		}
	}
}
