package online

// A queue is a store whose contents stand in line, the next to be evicted first.
// As a Cache it is FIFO.
type queue struct {
	store
	entries []entry // a ring; entry 0 is not used
	end     int32   // the empty entry that stands before the first and after the last
	free    int32   // a chain of unused entries, by next; 0 ends it
}

type entry struct {
	previous, next int32
	content        int32
	tier           int32 // LFU's
	size           float64
}

func newQueue(capacity float64) queue {
	return queue{store: newStore(capacity), entries: []entry{{}, {previous: 1, next: 1}}, end: 1}
}

// Refresh changes nothing.
func (q *queue) Refresh(content int32) bool { return q.Holds(content) }

// Insert evicts from the front until the content fits, and puts it last.
func (q *queue) Insert(content int32, size float64) bool {
	// If one content makes way for one of its size, the ring only has to turn.
	end := &q.entries[q.end]
	if first := &q.entries[end.next]; first.size == size && q.lacks(size) && first != end {
		end.content, end.size = content, size
		place := q.end
		q.end = end.next
		q.replace(first.content, content, place)
		return true
	}
	if size > q.capacity {
		return false
	}
	for q.lacks(size) {
		q.evict(q.first())
	}
	q.link(q.take(content, size), q.last())
	return true
}

func (q *queue) first() int32 { return q.entries[q.end].next }
func (q *queue) last() int32  { return q.entries[q.end].previous }

// take stores a content in an entry that is not yet in line.
func (q *queue) take(content int32, size float64) int32 {
	place := q.free
	if place == 0 {
		place = int32(len(q.entries))
		q.entries = append(q.entries, entry{})
	}
	e := &q.entries[place]
	q.free, e.content, e.size = e.next, content, size
	q.admit(content, place, size)
	return place
}

func (q *queue) evict(place int32) {
	q.unlink(place)
	e := &q.entries[place]
	q.release(e.content, e.size)
	e.next, q.free = q.free, place
}

func (q *queue) link(place, after int32) {
	e, before := &q.entries[place], &q.entries[after]
	e.previous, e.next = after, before.next
	q.entries[before.next].previous = place
	before.next = place
}

func (q *queue) unlink(place int32) {
	e := &q.entries[place]
	q.entries[e.previous].next = e.next
	q.entries[e.next].previous = e.previous
}
