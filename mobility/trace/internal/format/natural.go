package format

import (
	"cmp"
	"slices"
	"strings"
)

// naturalOrder sorts the ids, and gives the new place of each old number below count.
func naturalOrder(numbers map[string]int32, count int) (ids []string, ranks []int32) {
	for id := range numbers {
		ids = append(ids, id)
	}
	slices.SortFunc(ids, func(a, b string) int { return cmp.Or(compareNaturally(a, b), strings.Compare(a, b)) })
	ranks = make([]int32, count)
	for rank, id := range ids {
		ranks[numbers[id]] = int32(rank)
	}
	return ids, ranks
}

// compareNaturally compares runs of digits by their value: ap2 comes before ap10.
func compareNaturally(a, b string) int {
	const digits = "0123456789"
	for a != "" && b != "" {
		restA, restB := strings.TrimLeft(a, digits), strings.TrimLeft(b, digits)
		order := cmp.Compare(a[0], b[0])
		if len(restA) < len(a) && len(restB) < len(b) {
			x, y := strings.TrimLeft(a[:len(a)-len(restA)], "0"), strings.TrimLeft(b[:len(b)-len(restB)], "0")
			order = cmp.Or(cmp.Compare(len(x), len(y)), strings.Compare(x, y))
		} else {
			restA, restB = a[1:], b[1:]
		}
		if order != 0 {
			return order
		}
		a, b = restA, restB
	}
	return cmp.Compare(len(a), len(b))
}
