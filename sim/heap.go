package sim

// A heap is a binary heap in (time, order) order. It allocates only to grow.
type heap struct {
	entries []entry
	// vacant says that the root has been taken. Most handlers schedule one event,
	// which then sinks from there: that saves one of two passes through the heap.
	vacant bool
}

func (h *heap) push(time float64, order uint64, handler handlerID, subject int32) {
	if h.vacant {
		h.vacant = false
		h.sink(time, order, handler, subject)
		return
	}
	h.entries = append(h.entries, entry{})
	h.rise(len(h.entries)-1, time, order, handler, subject)
}

// take removes the first entry, which is valid until the next change; nil if there is none.
func (h *heap) take() *entry {
	if h.vacant {
		last := len(h.entries) - 1
		e := h.entries[last]
		h.entries, h.vacant = h.entries[:last], false
		if last > 0 {
			h.sink(e.time, e.order, e.handler, e.subject)
		}
	}
	if len(h.entries) == 0 {
		return nil
	}
	h.vacant = true
	return &h.entries[0]
}

// first is the entry that take would give, or nil.
func (h *heap) first() *entry {
	switch entries := h.entries; {
	case !h.vacant && len(entries) > 0:
		return &entries[0]
	case len(entries) > 2 && entries[2].before(entries[1].time, entries[1].order):
		return &entries[2]
	case len(entries) > 1:
		return &entries[1]
	}
	return nil
}

// sink puts an entry in the place of the root. It nearly always belongs at the
// bottom, so the hole goes all the way down first: one comparison a level.
func (h *heap) sink(time float64, order uint64, handler handlerID, subject int32) {
	entries, hole := h.entries, 0
	for child := 1; child < len(entries); child = 2*hole + 1 {
		if child+1 < len(entries) {
			left, right, step := &entries[child], &entries[child+1], 0
			if right.time < left.time { // compiled without a branch, which could not be predicted
				step = 1
			}
			if right.time == left.time && right.order < left.order {
				step = 1
			}
			child += step
		}
		entries[hole].set(&entries[child])
		hole = child
	}
	h.rise(hole, time, order, handler, subject)
}

func (h *heap) rise(hole int, time float64, order uint64, handler handlerID, subject int32) {
	for hole > 0 {
		parent := &h.entries[(hole-1)/2]
		if parent.before(time, order) {
			break
		}
		h.entries[hole].set(parent)
		hole = (hole - 1) / 2
	}
	e := &h.entries[hole]
	e.time, e.order, e.handler, e.subject = time, order, handler, subject
}

// set copies field by field: one wide read of what was just written stalls the processor.
func (e *entry) set(from *entry) {
	e.time, e.order, e.handler, e.subject = from.time, from.order, from.handler, from.subject
}

func (h *heap) clear() { h.entries, h.vacant = h.entries[:0], false }
