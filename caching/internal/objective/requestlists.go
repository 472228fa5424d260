package objective

import "slices"

// requestLists gathers copies by the request that they can serve, as linked lists.
type requestLists struct {
	last     []int32 // by request, 1 + its latest link; 0 for none
	links    []link
	requests []int32
	copies   []heldCopy
}

type link struct {
	heldCopy
	previous int32
}

func (l *requestLists) add(k int32, c heldCopy) {
	if l.last[k] == 0 {
		l.requests = append(l.requests, k)
	}
	l.links = append(l.links, link{c, l.last[k]})
	l.last[k] = int32(len(l.links))
}

// sum is Σ_k p_k·value(k, its copies, best first). It empties the lists.
func (l *requestLists) sum(requests []request, value func(k int32, copies []heldCopy) float64) float64 {
	sum := 0.0
	for _, k := range l.requests {
		l.copies = l.copies[:0]
		for at := l.last[k]; at != 0; at = l.links[at-1].previous {
			l.copies = append(l.copies, l.links[at-1].heldCopy)
		}
		l.last[k] = 0
		slices.SortFunc(l.copies, func(a, b heldCopy) int { return bestFirst(a.Offer, b.Offer) })
		sum += requests[k].popularity * value(requests[k].content, l.copies)
	}
	l.links, l.requests = l.links[:0], l.requests[:0]
	return sum
}
