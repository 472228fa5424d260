package search

import (
	"cmp"
	"slices"
)

// A queue is one cell's candidates: those with a bound, and the contents from
// cursor on in the list of first gains. Only bounds that reach the round's
// threshold are kept in order. The others wait in an unsorted list.
type queue struct {
	room   float64
	cursor int

	heap         boundHeap
	unsorted     []gainBound
	bestUnsorted gainBound // its score is 0 if there is none

	// unsorted[:cold] are far below the threshold, and are not read in every round.
	cold     int
	bestCold gainBound

	dropped   gainBound // the best that trim threw away; its score is 0 if none
	restarted bool      // the cursor went back, so it meets contents that the cell holds
}

// maxQueued limits a queue, and so keeps memory from following cells × contents
// when first gains tell contents apart poorly. Tests lower it.
var maxQueued, maxQueuedPerCopy = 1 << 13, 32

// top is the best bound; its score is 0 if there is none.
func (q *queue) top() gainBound {
	if len(q.heap) > 0 && q.heap[0].beats(q.bestUnsorted) {
		return q.heap[0]
	}
	return q.bestUnsorted
}

func (q *queue) add(b gainBound, threshold float64) {
	switch {
	case b.score <= 0:
	case b.score >= threshold:
		q.heap.push(b)
	default:
		if len(q.unsorted) == cap(q.unsorted) {
			q.unsorted = slices.Grow(q.unsorted, len(q.unsorted)) // append would copy a long list five times over
		}
		q.unsorted = append(q.unsorted, b)
		q.bestUnsorted = better(q.bestUnsorted, b)
	}
}

// replaceTop puts a lower bound in the place of the heap's best.
func (q *queue) replaceTop(b gainBound, threshold float64) {
	if b.score >= threshold {
		q.heap.replaceBest(b)
		return
	}
	q.heap.pop()
	q.add(b, threshold)
}

// refreshUnsorted refreshes the unsorted bounds that reach the threshold, and moves
// to the heap those that still do.
func (q *queue) refreshUnsorted(threshold float64, refresh func(gainBound) gainBound) {
	if q.bestCold.score >= threshold {
		q.cold, q.bestCold = 0, gainBound{}
	}
	kept, best, coldBelow := q.unsorted[:q.cold], gainBound{}, coldShare*threshold
	for _, b := range q.unsorted[q.cold:] {
		if b.score >= threshold {
			if b = refresh(b); b.score >= threshold {
				q.heap.push(b)
				continue
			}
		}
		if b.score <= 0 {
			continue
		}
		kept = append(kept, b)
		if b.score >= coldBelow {
			best = better(best, b)
			continue
		}
		kept[len(kept)-1], kept[q.cold] = kept[q.cold], b
		q.cold, q.bestCold = q.cold+1, better(q.bestCold, b)
	}
	q.unsorted, q.bestUnsorted = kept, better(best, q.bestCold)
}

// A bound below coldShare of the threshold is cold: the threshold takes some ten rounds to fall so far.
const coldShare = 0.6

func better(a, b gainBound) gainBound {
	if b.score >= a.score && b.beats(a) {
		return b
	}
	return a
}

// trim halves a queue that is too long. If the bounds kept ever fall below those
// dropped, the cell reads the list of first gains again from its start.
func (q *queue) trim(limit int) {
	if len(q.heap)+len(q.unsorted) <= limit {
		return
	}
	all := append(q.unsorted, q.heap...)
	slices.SortFunc(all, func(a, b gainBound) int {
		return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.rank, b.rank))
	})
	keep := (limit + 1) / 2
	if all[keep].beats(q.dropped) {
		q.dropped = all[keep]
	}
	q.heap, q.unsorted, q.bestUnsorted, q.cold, q.bestCold = q.heap[:0], all[:keep], all[0], 0, gainBound{}
}
