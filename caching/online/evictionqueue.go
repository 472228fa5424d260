package online

// An evictionQueue is a store whose contents are linked in order of eviction.
// As a Cache it is FIFO.
type evictionQueue struct {
	store
	entries  []queueEntry // a circular list; entry 0 is not used
	sentinel int32        // the empty entry before the first and after the last
	free     int32        // the first unused entry, which links to the next; 0 for none
}

type queueEntry struct {
	previous, next int32
	content        int32
	bucket         int32 // LFU's
	size           float64
}

func newEvictionQueue(capacity float64) evictionQueue {
	return evictionQueue{store: newStore(capacity), entries: []queueEntry{{}, {previous: 1, next: 1}}, sentinel: 1}
}

// Refresh changes nothing.
func (q *evictionQueue) Refresh(content int32) bool { return q.Holds(content) }

// Insert evicts from the front until the content fits, and puts it last.
func (q *evictionQueue) Insert(content int32, size float64) bool {
	// To replace one content by one of its size, it is enough to move the sentinel.
	sentinel := &q.entries[q.sentinel]
	if first := &q.entries[sentinel.next]; first.size == size && q.lacksRoom(size) && first != sentinel {
		sentinel.content, sentinel.size = content, size
		place := q.sentinel
		q.sentinel = sentinel.next
		q.replace(first.content, content, place)
		return true
	}
	if size > q.capacity {
		return false
	}
	for q.lacksRoom(size) {
		q.evict(q.first())
	}
	q.link(q.newEntry(content, size), q.last())
	return true
}

func (q *evictionQueue) first() int32 { return q.entries[q.sentinel].next }
func (q *evictionQueue) last() int32  { return q.entries[q.sentinel].previous }

// newEntry stores a content in an entry that is not yet linked.
func (q *evictionQueue) newEntry(content int32, size float64) int32 {
	place := q.free
	if place == 0 {
		place = int32(len(q.entries))
		q.entries = append(q.entries, queueEntry{})
	}
	e := &q.entries[place]
	q.free, e.content, e.size = e.next, content, size
	q.recordInsertion(content, place, size)
	return place
}

func (q *evictionQueue) evict(place int32) {
	q.unlink(place)
	e := &q.entries[place]
	q.recordEviction(e.content, e.size)
	e.next, q.free = q.free, place
}

func (q *evictionQueue) link(place, after int32) {
	e, before := &q.entries[place], &q.entries[after]
	e.previous, e.next = after, before.next
	q.entries[before.next].previous = place
	before.next = place
}

func (q *evictionQueue) unlink(place int32) {
	e := &q.entries[place]
	q.entries[e.previous].next = e.next
	q.entries[e.next].previous = e.previous
}
