// Package utility owns what a planner knows of u_kn when it does not know each
// user's own: the distributions F_kn and their means (the paper's sub-cases 1
// and 2 of Definition 1).
package utility

import (
	"cmp"
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// A Source is users who take substitutes, with their share of all requests.
type Source struct {
	Profile *recommender.Profile
	Weight  float64
}

// A Part of a Law is uniform on [Low, High]; an atom if the two are equal.
type Part struct {
	Content         int32
	Mass, Low, High float64
}

// A Law is the distribution of one u_kn. The mass that its parts lack is at 0.
type Law []Part

// CDF is F_kn(x), for x >= 0.
func (l Law) CDF(x float64) float64 {
	above := 0.0
	for _, part := range l {
		switch {
		case x < part.Low:
			above += part.Mass
		case x < part.High:
			above += part.Mass * (part.High - x) / (part.High - part.Low)
		}
	}
	return 1 - above
}

// Laws holds F_kn over the requests for k: a mixture of the sources, each
// weighed by the requests that it makes for k.
type Laws struct {
	Mean *recommender.Relations // Eq. 3

	spread recommender.Spread // of all the sources, if they are alike
	mixed  [][]Part           // else by request, in order of content
}

// A kind is the sources whose utilities follow the same laws.
type kind struct {
	relations *recommender.Relations
	spread    recommender.Spread // without its seed
}

// NewLaws mixes the sources, of which there is at least one.
func NewLaws(contents int, sources []Source) *Laws {
	var kinds []kind
	members := map[kind][]Source{}
	oneMatrix := true
	for _, source := range sources {
		key := kind{relations: source.Profile.Relations}
		if spread := source.Profile.Spread; spread.Width > 0 {
			key.spread = recommender.Spread{Width: spread.Width, Max: spread.Max}
		}
		if members[key] == nil {
			kinds = append(kinds, key)
		}
		members[key] = append(members[key], source)
		oneMatrix = oneMatrix && key.relations == kinds[0].relations
	}
	laws := &Laws{Mean: kinds[0].relations, spread: kinds[0].spread}
	if len(kinds) == 1 {
		return laws
	}
	groups := make([][]Source, len(kinds))
	for i, key := range kinds {
		groups[i] = members[key]
	}
	laws.mixed = make([][]Part, contents)
	masses := make([]float64, len(kinds))
	for k := range laws.mixed {
		shareRequests(masses, groups, k)
		laws.mixed[k] = mix(int32(k), kinds, masses)
	}
	if !oneMatrix {
		laws.Mean = means(laws.mixed)
	}
	return laws
}

// shareRequests finds each group's share of the requests for k. If nobody asks
// for k its utilities count for nothing, and equal shares will do.
func shareRequests(shares []float64, groups [][]Source, k int) {
	total := 0.0
	for i, group := range groups {
		shares[i] = 0
		for _, source := range group {
			shares[i] += source.Weight * source.Profile.Popularity[k]
		}
		total += shares[i]
	}
	for i := range shares {
		if total > 0 {
			shares[i] /= total
		} else {
			shares[i] = 1 / float64(len(shares))
		}
	}
}

func mix(k int32, kinds []kind, masses []float64) []Part {
	var parts []Part
	for i, key := range kinds {
		row := key.relations.Substitutes(k)
		for at, n := range row.Contents {
			parts = append(parts, uniform(n, masses[i], row.Utilities[at], key.spread))
		}
	}
	slices.SortStableFunc(parts, func(a, b Part) int { return cmp.Compare(a.Content, b.Content) })
	return parts
}

func uniform(n int32, mass, mean float64, spread recommender.Spread) Part {
	half := spread.HalfWidth(mean)
	return Part{Content: n, Mass: mass, Low: mean - half, High: mean + half}
}

func means(mixed [][]Part) *recommender.Relations {
	var pairs []recommender.Relation
	for k, parts := range mixed {
		highest := 0.0
		for i, part := range parts {
			if i == 0 || part.Content != parts[i-1].Content {
				pairs = append(pairs, recommender.Relation{Requested: int32(k), Offered: part.Content})
				highest = 0
			}
			// Rounding must not lift a mean above its parts, and so above 1.
			highest = max(highest, part.High)
			pair := &pairs[len(pairs)-1]
			pair.Utility = min(highest, pair.Utility+part.Mass*(part.Low+part.High)/2)
		}
	}
	return recommender.NewRelations(len(mixed), pairs)
}

// Certain reports whether every user has the mean utilities.
func (l *Laws) Certain() bool { return l.mixed == nil && l.spread.Width == 0 }

// Append adds the parts of F_kn to buf, given the u_kn that Mean holds.
func (l *Laws) Append(buf Law, k, n int32, mean float64) Law {
	if l.mixed == nil {
		return append(buf, uniform(n, 1, mean, l.spread))
	}
	parts := l.mixed[k]
	at, _ := slices.BinarySearchFunc(parts, n, func(p Part, n int32) int { return cmp.Compare(p.Content, n) })
	for ; at < len(parts) && parts[at].Content == n; at++ {
		buf = append(buf, parts[at])
	}
	return buf
}
