package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/text"
)

// naturalOrder sorts the ids, and gives the new place of each old number below count.
func naturalOrder(numbers map[string]int32, count int) (ids []string, ranks []int32) {
	for id := range numbers {
		ids = append(ids, id)
	}
	slices.SortFunc(ids, func(a, b string) int { return cmp.Or(text.CompareNaturally(a, b), strings.Compare(a, b)) })
	ranks = make([]int32, count)
	for rank, id := range ids {
		ranks[numbers[id]] = int32(rank)
	}
	return ids, ranks
}
