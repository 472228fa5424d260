package sim

import (
	"fmt"
	"slices"

	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/recommender"
)

// A scheme is one strategy at work in one run: what its cells hold, and how that changes.
type scheme struct {
	*Strategy
	number int   // in Engine.Strategies
	place  int32 // in Run.schemes
	hard   bool  // it never takes a substitute
	counter
	load      *Load            // nil unless asked for
	downloads *schemeDownloads // nil without links

	// What the cells hold is in just one of placed, Caches and joint.
	placed *holderIndex

	joint     *online.Caches
	learner   online.Learner
	observed  online.Request
	observing *activeRequest // the request that the caches are learning from, or nil
	copied    []copied       // what they have fetched for the last one
}

type copied struct{ cell, content int32 }

func newScheme(p *plan, number, place int) scheme {
	s := scheme{Strategy: &p.Strategies[number], number: number, place: int32(place), load: newLoad(p), counter: counter{timeline: make([]Counts, p.bins)}}
	s.softSatisfaction, s.wholeRun = make([]sum, p.bins), make([]sum, p.WholeRunSteps)
	switch s.Serving.(type) {
	case nil, recommender.Hard, *recommender.Hard:
		s.hard = true
	}
	if s.Caches == nil && s.Joint == nil {
		s.placed = p.indexes[identity(s.Strategy)]
	}
	return s
}

func (s *scheme) start(r *Run) (err error) {
	if r.plan.Links != nil {
		r.startSenders(s)
	}
	switch {
	case s.Joint != nil:
		s.joint = online.NewCaches(s.Capacities, r.plan.Catalog, func(cell, content int32, inserted bool) {
			if s.SeenOnly && !s.observed.Seen[content] {
				r.Fail(fmt.Errorf("it fetched content %d before the request table had asked for it; keep to Request.Seen", content))
			}
			r.noteChange(s, cell, content, inserted)
		})
		if s.SeenOnly {
			s.observed.Seen = make([]bool, r.plan.Catalog.Len())
		}
		setting := online.Setting{Caches: s.joint, Serving: s.Serving}
		if s.learner, err = s.Joint.NewLearner(setting, stream.Seed(s.Seed).Source()); err != nil {
			return err
		}
		if listener, ok := s.learner.(Workload); ok {
			return listener.Start(r)
		}
	case s.Period > 0 && s.Caches == nil:
		r.requested = make([]float64, r.plan.Catalog.Len())
		r.scheduleReplan(s, 1)
	}
	return nil
}

func (s *scheme) holds(cell, content int32) bool {
	switch {
	case s.placed != nil:
		return s.placed.holds(cell, content)
	case s.joint != nil:
		return s.joint.Holds(cell, content)
	}
	return s.Caches.Holds(cell, content)
}

// has reports whether any cell in reach holds a content.
func (s *scheme) has(content int32, r *reach) bool {
	if s.placed != nil {
		return s.placed.has(content, r)
	}
	for _, cell := range r.cells {
		if s.holds(cell, content) {
			return true
		}
	}
	return false
}

// Holds reports whether a cell holds a content now, under one of Engine.Strategies.
func (r *Run) Holds(scheme int, cell, content int32) bool {
	for i := range r.schemes {
		if r.schemes[i].number == scheme {
			return r.schemes[i].holds(cell, content)
		}
	}
	r.Fail(fmt.Errorf("asked about scheme %d, which is not in this run", scheme))
	return false
}

// learn lets the caches in reach learn from a settled request. It returns how many of
// them fetched the content that was asked for.
func (r *Run) learn(s *scheme, request *activeRequest, taken int32, cells, met []int32) (copies int) {
	s.observing, s.copied = request, s.copied[:0]
	if s.learner != nil {
		r.observeJointly(s, request, taken, cells, met)
		for _, c := range s.copied {
			if c.content == request.Content {
				copies++
			}
		}
	} else {
		copies = s.Caches.Observe(cells, request.Content, r.plan.Catalog.Size(request.Content), taken)
		r.Fail(s.Caches.Err())
		// None in reach held the content if any fetched it.
		for i := 0; len(s.copied) < copies && i < len(cells) && (r.plan.Patience > 0 || s.load != nil || s.downloads != nil); i++ {
			if s.holds(cells[i], request.Content) {
				r.noteChange(s, cells[i], request.Content, true)
				if s.downloads != nil {
					r.followEvictions(s, cells[i])
				}
			}
		}
	}
	s.observing = nil
	return copies
}

func (r *Run) observeJointly(s *scheme, request *activeRequest, taken int32, cells, met []int32) {
	o, users := &s.observed, request.user.population
	o.Time, o.User, o.Content, o.Taken, o.Cells, o.Utilities = r.now, request.User, request.Content, taken, slices.Clip(cells), &users.hard
	o.Met = o.Cells
	if r.plan.Patience > 0 {
		o.Met = slices.Clip(met)
	}
	if s.soft(request, r.plan.Clock) {
		o.Utilities = &users.soft
	}
	if s.SeenOnly {
		o.Seen[o.Content] = true
	}
	r.Fail(s.learner.Observe(o))
}

// noteChange counts a change in a cell, and tells the requests and downloads that it concerns.
func (r *Run) noteChange(s *scheme, cell, content int32, inserted bool) {
	if s.downloads != nil {
		r.followChange(s, cell, content, inserted)
	}
	if !inserted {
		return
	}
	request, counted := s.observing, r.started && r.inWindow() // a first placement is free
	if request != nil {
		s.copied, counted = append(s.copied, copied{cell, content}), request.counted()
	}
	if counted && (request == nil || request.Content != content) { // else it is counted with the request
		r.countFetches(s, content, 1)
	}
	if counted && request == nil {
		s.pushed++
	}
	if counted && s.load != nil {
		s.load.Cells[cell].Fetched++
	}
	r.wakeFor(cell, content)
}

func (r *Run) countFetches(s *scheme, content int32, copies int) {
	s.fetched += int64(copies)
	if r.plan.Catalog.Sizes != nil {
		s.sizeFetched.add(float64(copies) * r.plan.Catalog.Sizes[content])
	}
}

func (r *Run) scheduleReplan(s *scheme, number int) {
	if at := r.plan.Start + float64(number)*s.Period; at < r.plan.To {
		r.At(at, func() {
			r.replan(s)
			r.scheduleReplan(s, number+1)
		})
	}
}

// replan swaps in a new placement, and counts what had to be sent for it.
func (r *Run) replan(s *scheme) {
	placement, err := s.Replan(r.ctx, r.now, r.requested)
	if err != nil {
		r.Fail(fmt.Errorf("replanning at %g s: %w", r.now, err))
		return
	}
	old := s.placed
	s.placed = r.plan.newHolderIndex(placement)
	for j := range placement {
		cell := int32(j)
		for i := 0; j < len(old.held) && i < len(old.held[j]); i++ {
			if !s.placed.holds(cell, old.held[j][i]) {
				r.noteChange(s, cell, old.held[j][i], false)
			}
		}
		for _, content := range placement[j] {
			if !old.holds(cell, content) {
				r.noteChange(s, cell, content, true)
			}
		}
	}
}
