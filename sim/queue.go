package sim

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

// A queue is a binary heap in (time, order) order. It allocates only to grow.
type queue struct {
	heap []entry
	// vacant says that the root has been taken. Most handlers schedule one event,
	// which then sinks from there: that saves one of two passes through the heap.
	vacant bool
}

func (q *queue) push(time float64, order uint64, handler handlerID, subject int32) {
	if q.vacant {
		q.vacant = false
		q.sink(time, order, handler, subject)
		return
	}
	q.heap = append(q.heap, entry{})
	q.rise(len(q.heap)-1, time, order, handler, subject)
}

// take removes the first entry, which is valid until the next change; nil if there is none.
func (q *queue) take() *entry {
	if q.vacant {
		last := len(q.heap) - 1
		e := q.heap[last]
		if q.heap, q.vacant = q.heap[:last], false; last > 0 {
			q.sink(e.time, e.order, e.handler, e.subject)
		}
	}
	if len(q.heap) == 0 {
		return nil
	}
	q.vacant = true
	return &q.heap[0]
}

// first is the entry that take would give, or nil.
func (q *queue) first() *entry {
	switch heap := q.heap; {
	case !q.vacant && len(heap) > 0:
		return &heap[0]
	case len(heap) > 2 && heap[2].before(heap[1].time, heap[1].order):
		return &heap[2]
	case len(heap) > 1:
		return &heap[1]
	}
	return nil
}

// sink puts an entry in the place of the root. It nearly always belongs at the
// bottom, so the hole goes all the way down first: one comparison a level.
func (q *queue) sink(time float64, order uint64, handler handlerID, subject int32) {
	heap, hole := q.heap, 0
	for child := 1; child < len(heap); child = 2*hole + 1 {
		if child+1 < len(heap) {
			left, right, step := &heap[child], &heap[child+1], 0
			if right.time < left.time { // compiled without a branch, which could not be predicted
				step = 1
			}
			if right.time == left.time && right.order < left.order {
				step = 1
			}
			child += step
		}
		heap[hole].set(&heap[child])
		hole = child
	}
	q.rise(hole, time, order, handler, subject)
}

func (q *queue) rise(hole int, time float64, order uint64, handler handlerID, subject int32) {
	for hole > 0 {
		parent := &q.heap[(hole-1)/2]
		if parent.before(time, order) {
			break
		}
		q.heap[hole].set(parent)
		hole = (hole - 1) / 2
	}
	e := &q.heap[hole]
	e.time, e.order, e.handler, e.subject = time, order, handler, subject
}

// set copies field by field: one wide read of what was just written stalls the processor.
func (e *entry) set(from *entry) {
	e.time, e.order, e.handler, e.subject = from.time, from.order, from.handler, from.subject
}
