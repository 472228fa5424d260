// Package setmix adds up the coverage sets of several groups of users.
package setmix

import (
	"slices"

	"github.com/softhit-sim/softhit/mobility"
)

// A Part is the sets of one group, in lexical order, and the group's weight.
type Part struct {
	Sets   []mobility.Set
	Weight float64
}

// Sum is the weighted sum of the parts, in lexical order. It may share memory with them.
func Sum(parts []Part) []mobility.Set {
	if len(parts) == 1 && parts[0].Weight == 1 {
		return parts[0].Sets
	}
	var all []mobility.Set
	for _, part := range parts {
		for _, set := range part.Sets {
			all = append(all, mobility.Set{Cells: set.Cells, Share: part.Weight * set.Share})
		}
	}
	if len(parts) == 1 {
		return all
	}
	slices.SortStableFunc(all, func(a, b mobility.Set) int { return slices.Compare(a.Cells, b.Cells) })
	mixed := all[:0]
	for _, set := range all {
		if last := len(mixed) - 1; last >= 0 && slices.Equal(mixed[last].Cells, set.Cells) {
			mixed[last].Share += set.Share
		} else {
			mixed = append(mixed, set)
		}
	}
	return mixed
}
