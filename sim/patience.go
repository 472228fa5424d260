package sim

import (
	"slices"
)

// A pendingRequest waits for cells yet to be met. Until every scheme has settled it,
// it looks again whenever its user meets a cell, whenever a cell in range takes in
// something of use to it, and at its deadline.
type pendingRequest struct {
	activeRequest
	order      uint64 // kept for all its events: of requests that look together, the oldest goes first
	deadline   float64
	attempts   []attempt // one a scheme
	lookQueued bool
}

type waitingList struct {
	requests []pendingRequest
	free     []int32

	byContent chains // finds the requests that a change in a cache concerns
}

func (r *Run) wait(request *activeRequest) {
	list := &r.waiting
	slot := takeSlot(&list.requests, &list.free)
	w := &list.requests[slot]
	r.sequence++
	w.activeRequest, w.order, w.deadline = *request, uint64(phaseWaiting)+r.sequence, r.now+r.plan.Patience
	if r.plan.Dwell > 0 {
		w.order = uint64(phaseCompletions) + r.sequence // so that a stay of exactly the dwell counts
	}
	if w.attempts == nil {
		w.attempts = make([]attempt, len(r.schemes))
	}
	for i := range w.attempts {
		w.attempts[i].begin(request)
	}
	if !r.tryAll(w, false) {
		list.free = append(list.free, slot)
		return
	}
	w.user.waiting = append(w.user.waiting, slot)
	list.byContent.add(w.Content, slot)
	r.queue.push(w.deadline, w.order, onDeadline, slot)
	if r.plan.Dwell > 0 {
		r.meetCell(w.User - r.firstUser) // the cells in range begin their stays now
	}
}

// meetCell has a user's requests look again once its stay in a new cell may be complete.
func (r *Run) meetCell(i int32) {
	if r.plan.Dwell == 0 {
		r.completeStay(i)
	} else {
		r.queue.push(r.now+r.plan.Dwell, uint64(phaseCompletions), onStay, i)
	}
}

func (r *Run) completeStay(i int32) {
	for _, slot := range r.users[i].waiting {
		r.queueLook(slot)
	}
}

// tryAll lets each scheme look that has not settled the request, and reports whether any still has not.
func (r *Run) tryAll(w *pendingRequest, last bool) (open bool) {
	r.reach.moveTo(w.user, w.Time)
	for i := range w.attempts {
		if a := &w.attempts[i]; !a.settled {
			r.try(&r.schemes[i], &w.activeRequest, a, last)
			open = open || !a.settled
		}
	}
	return open
}

// queueLook has a request look again after the movement and timers of this instant.
func (r *Run) queueLook(slot int32) {
	if w := &r.waiting.requests[slot]; !w.lookQueued && r.now < w.deadline {
		w.lookQueued = true
		r.queue.push(r.now, w.order, onLook, slot)
	}
}

func (r *Run) lookAgain(slot int32) {
	w := &r.waiting.requests[slot]
	if !w.open() {
		return
	}
	open := r.tryAll(w, false)
	w.lookQueued = false
	if !open {
		r.stopWaiting(slot)
	}
}

func (w *pendingRequest) open() bool {
	return slices.ContainsFunc(w.attempts, func(a attempt) bool { return !a.settled })
}

// reachDeadline also frees the place of a request that was settled before.
func (r *Run) reachDeadline(slot int32) {
	w := &r.waiting.requests[slot]
	if w.open() {
		for i := range w.attempts {
			if !w.attempts[i].settled {
				r.tellDeadline(&r.schemes[i], w)
			}
		}
		r.tryAll(w, true)
		r.stopWaiting(slot)
	}
	w.lookQueued, r.waiting.free = false, append(r.waiting.free, slot)
}

func (r *Run) tellDeadline(s *scheme, w *pendingRequest) {
	r.events[Deadline]++
	if r.hears(Deadline) {
		e := r.requestEvent(Deadline, &w.activeRequest)
		e.Scheme = s.number
		r.tell(e)
	}
}

func (r *Run) stopWaiting(slot int32) {
	list, w := &r.waiting, &r.waiting.requests[slot]
	at := slices.Index(w.user.waiting, slot)
	w.user.waiting = slices.Delete(w.user.waiting, at, at+1)
	list.byContent.remove(w.Content, slot)
}

// wakeFor has the requests look again that a cell's new content may serve.
func (r *Run) wakeFor(cell, content int32) {
	list := &r.waiting
	if list.byContent.first == nil {
		return
	}
	wake := func(asked int32) {
		for slot := range list.byContent.of(asked) {
			if slices.Contains(list.requests[slot].user.inRange, cell) {
				r.queueLook(slot)
			}
		}
	}
	wake(content)
	for _, relations := range r.plan.relations {
		for _, asked := range relations.StandsInFor(content).Contents {
			wake(asked)
		}
	}
}
