package sim

import (
	"math"
	"slices"
)

// A phase orders the events of one instant; the package's comment lists them.
type phase uint64

const (
	phaseCompletions phase = iota << 60 // of downloads, and of stays under a dwell
	phaseMovement
	phaseTimers
	phaseWaiting
	phaseRequests
	phaseLateMovement
	phaseSenders // downloads choose theirs anew
	phaseClosing // after all else, for collectors that close the window
)

// An entry is an event that is due: a handler, and what it is to deal with.
type entry struct {
	time    float64
	order   uint64 // a phase, plus a sequence number or a user's number
	subject int32
	handler handlerID
}

func (e *entry) before(time float64, order uint64) bool {
	return e.time < time || e.time == time && e.order < order
}

// A queue gives entries in (time, order) order. A small one is a heap. A large one is
// a calendar queue, which takes a third of a heap's time with a thousand users: only the
// present bucket of time is in the heap, and later ones wait unsorted.
type queue struct {
	near    heap
	buckets [][]entry
	current int     // the bucket that is in near
	far     []entry // after the last bucket

	pushes int // so far

	// A time is in bucket (time - origin) · scale. While the queue is small, scale is 0.
	origin, scale float64
}

// smallQueue is the most entries that are quicker in a heap alone.
const smallQueue = 32

func (q *queue) isNear(time float64) bool {
	return q.scale == 0 || (time-q.origin)*q.scale < float64(q.current+1)
}

func (q *queue) push(time float64, order uint64, handler handlerID, subject int32) {
	q.pushes++
	if q.isNear(time) {
		q.near.push(time, order, handler, subject)
		return
	}
	list := &q.far
	if bucket := (time - q.origin) * q.scale; bucket < float64(len(q.buckets)) {
		list = &q.buckets[int(bucket)]
	}
	*list = append(*list, entry{})
	e := &(*list)[len(*list)-1]
	e.time, e.order, e.handler, e.subject = time, order, handler, subject
}

// take removes the first entry, which is valid until the next change; nil if there is none.
func (q *queue) take() *entry {
	if q.scale == 0 && len(q.near.entries) > 2*smallQueue {
		q.far = append(q.far, q.near.entries[count(q.near.vacant):]...)
		q.near.clear()
		q.spread()
	}
	for {
		if e := q.near.take(); e != nil || q.scale == 0 {
			return e
		}
		if q.current++; q.current == len(q.buckets) {
			q.spread()
			continue
		}
		bucket := q.buckets[q.current]
		for i := range bucket {
			q.near.push(bucket[i].time, bucket[i].order, bucket[i].handler, bucket[i].subject)
		}
		q.buckets[q.current] = bucket[:0]
		if cap(bucket) > smallQueue {
			q.buckets[q.current] = nil // or bursts at one instant would in time enlarge every bucket
		}
	}
}

// spread lays out new buckets for the far entries, which are then all that there are.
// The buckets reach twice as far as the median entry, so most entries get one.
func (q *queue) spread() {
	entries := q.far
	q.far, q.scale, q.current = q.far[:0], 0, 0
	if n := len(entries); n > smallQueue {
		var sample [smallQueue]float64
		for i := range sample {
			sample[i] = entries[i*n/len(sample)].time
		}
		slices.Sort(sample[:])
		q.buckets = slices.Grow(q.buckets[:0], n)[:n]
		q.origin, q.scale = sample[0], float64(n)/max(2*(sample[len(sample)/2]-sample[0]), 1e-9)
	}
	for _, e := range entries {
		q.push(e.time, e.order, e.handler, e.subject)
	}
}

// wouldBeFirst reports whether an entry would be the next to be taken. It may err towards false.
func (q *queue) wouldBeFirst(time float64, order uint64) bool {
	first := q.near.first()
	return q.isNear(time) && (first == nil || !first.before(time, order))
}

// freeUntil is a time before which no entry is due. It may err towards the past.
func (q *queue) freeUntil() float64 {
	if first := q.near.first(); first != nil {
		return first.time
	}
	if q.scale == 0 {
		return math.Inf(1)
	}
	return math.Inf(-1) // the next bucket is not yet sorted
}

func (q *queue) clear() {
	for i := q.current; q.scale != 0 && i < len(q.buckets); i++ {
		q.buckets[i] = q.buckets[i][:0]
	}
	q.near.clear()
	q.far, q.scale = q.far[:0], 0
}

// count is 1 for true and 0 for false. It compiles to no branch.
func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
