package search

import "math"

// A gainBound is an upper bound on the score of a content in a cell.
type gainBound struct {
	score float64
	rank  int32 // of the content, by popularity
	tag   int32 // in a cell's heap, the step at which score was exact; among cells, the cell
}

// beats orders bounds by score, then popularity and content, then cell.
func (b gainBound) beats(other gainBound) bool {
	if b.score != other.score {
		return b.score > other.score
	}
	if b.rank != other.rank {
		return b.rank < other.rank
	}
	return b.tag < other.tag
}

// rounded keeps 30 bits of a score, about 9 digits, so that gains which differ
// only by the order of a sum tie.
func rounded(score float64) float64 {
	const dropped = 52 - 30
	return math.Float64frombits((math.Float64bits(score) + 1<<(dropped-1)) >> dropped << dropped)
}

// A boundHeap is a heap with the best first. Four children a node fill one cache line.
type boundHeap []gainBound

func (h *boundHeap) push(b gainBound) {
	*h = append(*h, b)
	heap, at := *h, len(*h)-1
	for at > 0 && b.beats(heap[(at-1)/4]) {
		heap[at], at = heap[(at-1)/4], (at-1)/4
	}
	heap[at] = b
}

func (h *boundHeap) pop() {
	last := (*h)[len(*h)-1]
	if *h = (*h)[:len(*h)-1]; len(*h) > 0 {
		h.replaceBest(last)
	}
}

func (h boundHeap) replaceBest(b gainBound) {
	at := 0
	for first := 1; first < len(h); first = 4*at + 1 {
		best := first
		for child := first + 1; child < min(first+4, len(h)); child++ {
			if h[child].score == h[best].score && h[child].beats(h[best]) {
				best = child
			}
			// best = child if its score is higher, by the sign bit: a branch could not be predicted.
			best += (child - best) & int(int64(math.Float64bits(h[best].score-h[child].score))>>63)
		}
		if !h[best].beats(b) {
			break
		}
		h[at], at = h[best], best
	}
	h[at] = b
}
