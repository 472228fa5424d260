package dataset

import (
	"cmp"
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// A graph holds the relations until it is known which contents are kept. It has either
// pairs or, for a dense symmetric data set, rows.
type graph struct {
	contents   int
	pairs      []recommender.Relation
	rows       []recommender.Row
	users      []string
	byUser     [][]recommender.Relation // each sorted by comparePairs
	components components
}

func newGraph(contents int) *graph {
	return &graph{contents: contents, components: newComponents(contents)}
}

func comparePairs(a, b recommender.Relation) int {
	return cmp.Or(cmp.Compare(a.Requested, b.Requested), cmp.Compare(a.Offered, b.Offered))
}

// renumber keeps one whole component, under numbers that keep its order.
func (g *graph) renumber(numbers []int32, kept int) {
	g.contents = kept
	g.pairs = renumberPairs(g.pairs, numbers)
	for user, pairs := range g.byUser {
		g.byUser[user] = renumberPairs(pairs, numbers)
	}
	g.rows = retain(g.rows, numbers)
	for _, row := range g.rows {
		for i, n := range row.Contents {
			row.Contents[i] = numbers[n]
		}
	}
}

func renumberPairs(pairs []recommender.Relation, numbers []int32) []recommender.Relation {
	kept := pairs[:0]
	for _, p := range pairs {
		if p.Requested, p.Offered = numbers[p.Requested], numbers[p.Offered]; p.Requested != none && p.Offered != none {
			kept = append(kept, p)
		}
	}
	return kept
}

// attach gives data the graph's relations of at least minUtility.
func (g *graph) attach(data *Data, minUtility float64) {
	data.HasRelations, data.UserRelations = true, nil
	if len(g.byUser) > 0 {
		data.UserRelations = make(map[string]*recommender.Relations, len(g.byUser))
	}
	for user, own := range g.byUser {
		pairs := slices.Clone(own)
		for _, p := range g.pairs {
			if _, overridden := slices.BinarySearchFunc(own, p, comparePairs); !overridden {
				pairs = append(pairs, p)
			}
		}
		data.UserRelations[g.users[user]] = recommender.NewRelations(g.contents, pairs).AtLeast(minUtility)
	}
	if g.rows != nil {
		data.Catalog.Relations = recommender.SymmetricRelations(g.rows).AtLeast(minUtility)
	} else {
		data.Catalog.Relations = recommender.NewRelations(g.contents, g.pairs).AtLeast(minUtility)
	}
}

// components is a union-find forest, whose roots are the lowest of their trees.
type components []int32

func newComponents(contents int) components {
	c := make(components, contents)
	for k := range c {
		c[k] = int32(k)
	}
	return c
}

func (c components) root(k int32) int32 {
	for c[k] != k {
		c[k] = c[c[k]]
		k = c[k]
	}
	return k
}

func (c components) join(k, n int32) {
	k, n = c.root(k), c.root(n)
	c[max(k, n)] = min(k, n)
}

// largest numbers the contents of the largest component, the first if several
// tie, and gives none to the rest.
func (c components) largest() (numbers []int32, count int) {
	numbers = make([]int32, len(c))
	for k := range c {
		numbers[c.root(int32(k))]++
	}
	root := int32(slices.Index(numbers, slices.Max(numbers)))
	for k := range numbers {
		if numbers[k] = none; c.root(int32(k)) == root {
			numbers[k] = int32(count)
			count++
		}
	}
	return numbers, count
}
