package online

import (
	"cmp"
	"container/heap"
	"math"
	"slices"
)

// A scoreTable has one cell's scores under MarginalLFU.
type scoreTable struct {
	caches *Caches
	cell   int32

	scores   []score
	places   map[int32]int32 // in scores, by content; a quarter of the memory of a contentIndex
	requests fadingSum       // in reach
	weakest  densityHeap
}

// A fadingSum is multiplied by one factor at the end of each round.
type fadingSum struct {
	value float64
	past  float64 // the value when this round began
	aged  float64 // the derivative of past by the logarithm of that factor
}

func (s *fadingSum) recent() float64 { return s.value - s.past }

func (s *fadingSum) fade(factor float64) {
	*s = fadingSum{factor * s.value, factor * s.value, factor * (s.aged + s.value)}
}

func (s *fadingSum) addMultiple(times float64, other fadingSum) {
	*s = fadingSum{s.value + times*other.value, s.past + times*other.past, s.aged + times*other.aged}
}

// A score is what a content adds to the requests of a cell. A candidate would add
// overlap more if the cell did not hold its rival.
type score struct {
	content, rival int32
	fadingSum
	overlap float64
}

func newScoreTable(caches *Caches, cell int32) *scoreTable {
	return &scoreTable{caches: caches, cell: cell, places: map[int32]int32{}}
}

// of is a content's score, until another is started.
func (t *scoreTable) of(content int32) *score {
	place := t.place(content)
	return &t.scores[place]
}

// place finds or starts a content's score.
func (t *scoreTable) place(content int32) int32 {
	place, known := t.places[content]
	if !known {
		place = int32(len(t.scores))
		t.places[content], t.scores = place, append(t.scores, score{content: content, rival: Miss})
	}
	return place
}

func (t *scoreTable) perSize(content int32, value float64) float64 {
	return value / max(t.caches.Size(content), 1e-100)
}

// fade ends a round. It returns the evidence, from -1 to 1, that a longer half-life
// would have predicted the round better: the cosine between the errors of that
// prediction and its derivatives by the half-life.
func (t *scoreTable) fade(factor float64) (longer float64) {
	var products, errors, slopes float64
	var ahead, age float64
	if past := t.requests.past; past > 0 {
		ahead, age = t.requests.recent()/past, t.requests.aged/past
	}
	for i := range t.scores {
		s := &t.scores[i]
		e, slope := s.recent()-ahead*s.past, s.aged-age*s.past
		products, errors, slopes = products+e*slope, errors+e*e, slopes+slope*slope
		s.fade(factor)
		s.overlap *= factor
	}
	t.requests.fade(factor)
	t.weakest = t.weakest[:0]
	for _, content := range t.caches.Held(t.cell) {
		t.weakest = append(t.weakest, t.densityOf(content))
	}
	heap.Init(&t.weakest)
	if min(errors, slopes) < 1e-20 { // nothing but rounding
		return 0
	}
	return products / math.Sqrt(errors*slopes)
}

// dropWeakCandidates forgets each content that is not held and is no better than the median.
// It reuses a buffer, since garbage would double the memory of a large field.
func (t *scoreTable) dropWeakCandidates(buffer []float64) []float64 {
	worth := func(s score) float64 { return t.perSize(s.content, s.value+s.overlap) }
	sorted := buffer[:0]
	for _, s := range t.scores {
		sorted = append(sorted, worth(s))
	}
	slices.Sort(sorted)
	t.scores = slices.DeleteFunc(t.scores, func(s score) bool {
		return worth(s) <= sorted[len(sorted)/2] && !t.caches.Holds(t.cell, s.content)
	})
	clear(t.places)
	for i, s := range t.scores {
		t.places[s.content] = int32(i)
	}
	return sorted
}

// addOverlap reports whether the held content is now the candidate's rival. A candidate
// has one rival, chosen by majority vote, so its overlap is never overstated.
func (t *scoreTable) addOverlap(s *score, held int32, overlap float64) bool {
	if s.rival != held {
		if s.overlap -= overlap; s.overlap > 0 && t.caches.Holds(t.cell, s.rival) {
			return false
		}
		s.rival, s.overlap = held, 0
	}
	s.overlap += overlap
	return true
}

// moveOverlap hands a part of an evicted content's score to the one that replaces it.
func (t *scoreTable) moveOverlap(evicted, successor int32, overlap float64) {
	from, to := t.of(evicted), t.of(successor)
	share := overlap / from.value
	to.addMultiple(share, from.fadingSum)
	from.addMultiple(-share, from.fadingSum)
	from.rival, from.overlap = successor, overlap
}

func (t *scoreTable) insert(content int32) error {
	if !t.caches.Fits(t.cell, content) {
		return nil // by a rounding error in the sum of sizes
	}
	s := t.of(content)
	s.rival, s.overlap = Miss, 0
	heap.Push(&t.weakest, t.densityOf(content))
	return t.caches.Insert(t.cell, content)
}

// appendVictims lists the contents, weakest for their size first, that must go for
// another to fit, and sums their scores. It gives up once the sum reaches limit.
func (t *scoreTable) appendVictims(victims []int32, content int32, limit float64) (_ []int32, loss float64) {
	popped := 0
	for lacking := t.caches.Size(content) - t.caches.free(t.cell); lacking > 0 && loss < limit && len(t.weakest) > 0; {
		top := t.weakest[0]
		if !t.caches.Holds(t.cell, top.content) || slices.Contains(victims, top.content) {
			heap.Pop(&t.weakest)
			continue
		}
		if t.weakest[0] = t.densityOf(top.content); t.weakest[0] != top {
			heap.Fix(&t.weakest, 0)
			continue
		}
		victims, loss = append(victims, top.content), loss+t.of(top.content).value
		if lacking -= t.caches.Size(top.content); lacking > 0 && loss < limit {
			heap.Pop(&t.weakest)
			popped++
		}
	}
	for _, victim := range victims[:popped] {
		heap.Push(&t.weakest, t.densityOf(victim))
	}
	return victims, loss
}

// densestCandidates fills some room with candidates above a density, densest first,
// and sums their scores.
func (t *scoreTable) densestCandidates(above, room float64) (contents []int32, gain float64) {
	var candidates []density
	for _, s := range t.scores {
		if d := t.perSize(s.content, s.value); d > above && !t.caches.Holds(t.cell, s.content) {
			candidates = append(candidates, density{s.content, d})
		}
	}
	slices.SortStableFunc(candidates, func(a, b density) int { return cmp.Compare(b.value, a.value) })
	for _, c := range candidates {
		if size := t.caches.Size(c.content); size <= room {
			contents, gain, room = append(contents, c.content), gain+t.of(c.content).value, room-size
		}
	}
	return contents, gain
}

// A density is a content's score for its size.
type density struct {
	content int32
	value   float64
}

func (t *scoreTable) densityOf(content int32) density {
	return density{content, t.perSize(content, t.of(content).value)}
}

// A densityHeap has the contents held, the least dense on top. Their scores only grow
// within a round, so an entry is brought up to date, or dropped, when it comes to the top.
type densityHeap []density

func (h densityHeap) Len() int           { return len(h) }
func (h densityHeap) Less(i, j int) bool { return h[i].value < h[j].value }
func (h densityHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *densityHeap) Push(x any)        { *h = append(*h, x.(density)) }

// Pop returns nil, which saves an allocation.
func (h *densityHeap) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}
