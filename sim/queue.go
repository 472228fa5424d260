package sim

type eventKind uint8

const (
	requestDue eventKind = iota // subject: a user
	replayDue                   // subject: a row of Replay
	waiterDue                   // subject: a waiting request meets a cell, ends a leg or gives up
	replanDue                   // subject: a server
)

type event struct {
	time     float64
	sequence uint64
	subject  int32
	kind     eventKind
}

func (e *event) before(other *event) bool {
	return e.time < other.time || e.time == other.time && e.sequence < other.sequence
}

// A queue is a binary heap of events in (time, sequence) order. It allocates
// only to grow.
type queue struct {
	heap     []event
	sequence uint64
}

func (q *queue) push(time float64, kind eventKind, subject int32) {
	q.insert(event{time, q.nextSequence(), subject, kind})
}

func (q *queue) nextSequence() uint64 {
	q.sequence++
	return q.sequence
}

func (q *queue) insert(e event) {
	q.heap = append(q.heap, e)
	q.siftUp(len(q.heap)-1, e)
}

func (q *queue) pop() (event, bool) {
	n := len(q.heap) - 1
	if n < 0 {
		return event{}, false
	}
	first, last := q.heap[0], q.heap[n]
	q.heap = q.heap[:n]
	if n == 0 {
		return first, true
	}
	// The last event nearly always belongs at the bottom, so the hole sinks all the
	// way first: that takes one comparison a level.
	heap, hole := q.heap[:n+1], 0 // the last event's old place stands in for a missing child
	for child := 1; child < n; child = 2*hole + 1 {
		left, right, step := &heap[child], &heap[child+1], 0
		if right.time < left.time { // compiled without a branch, which could not be predicted
			step = 1
		}
		if right.time == left.time && right.sequence < left.sequence {
			step = 1
		}
		child += step
		if child == n {
			break
		}
		heap[hole], hole = heap[child], child
	}
	q.siftUp(hole, last)
	return first, true
}

func (q *queue) siftUp(hole int, e event) {
	for hole > 0 {
		parent := (hole - 1) / 2
		if !e.before(&q.heap[parent]) {
			break
		}
		q.heap[hole], hole = q.heap[parent], parent
	}
	q.heap[hole] = e
}
