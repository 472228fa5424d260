package search

import (
	"cmp"
	"slices"
)

// A queue is one cell's candidates: its bids, and the contents from cursor on in
// the list of first gains. Only bids near the best are kept in order. The others
// wait in a plain list, and are refreshed a band at a time, which suits the
// processor's cache far better than one by one.
type queue struct {
	room   float64
	cursor int

	bar      float64 // a bid below it goes to cold; 0 until the first band
	heap     bids
	cold     []bid
	bestCold bid // its score is 0 if there is none

	dropped   bid  // the best that trim threw away; its score is 0 if none
	restarted bool // the cursor went back, so it meets contents that the cell holds
}

// band is the lowest score refreshed together with the best, as a share of it.
const band = 0.95

// maxBids bounds a queue, and so keeps memory from following cells × contents
// when first gains tell contents apart poorly. Tests lower it.
var maxBids, maxBidsPerCopy = 1 << 13, 32

// top is the best bid; its score is 0 if there is none.
func (q *queue) top() bid {
	if len(q.heap) > 0 && q.heap[0].beats(q.bestCold) {
		return q.heap[0]
	}
	return q.bestCold
}

func (q *queue) add(b bid) {
	switch {
	case b.score <= 0:
	case q.bar > 0 && b.score >= q.bar:
		q.heap.push(b)
	default:
		q.cold = append(q.cold, b)
		if b.beats(q.bestCold) {
			q.bestCold = b
		}
	}
}

// replaceTop puts a lower bid in the place of the heap's best.
func (q *queue) replaceTop(b bid) {
	if b.score >= q.bar {
		q.heap.replaceBest(b)
		return
	}
	q.heap.pop()
	q.add(b)
}

// warm lowers the bar, refreshes the cold bids above it, and moves to the heap
// those that stay there.
func (q *queue) warm(refresh func(bid) bid) {
	cold := q.cold
	q.bar, q.cold, q.bestCold = band*q.bestCold.score, cold[:0], bid{}
	for _, b := range cold {
		if b.score >= q.bar {
			b = refresh(b)
		}
		q.add(b)
	}
}

// trim halves a queue that is too long. If the bids kept ever fall below those
// dropped, the cell reads the list of first gains again from its start.
func (q *queue) trim(limit int) {
	if len(q.heap)+len(q.cold) <= limit {
		return
	}
	all := append(q.cold, q.heap...)
	slices.SortFunc(all, func(a, b bid) int {
		return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.rank, b.rank))
	})
	keep := (limit + 1) / 2
	if all[keep].beats(q.dropped) {
		q.dropped = all[keep]
	}
	q.heap, q.cold, q.bestCold = q.heap[:0], all[:keep], all[0]
}
