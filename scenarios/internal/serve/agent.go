package serve

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/sim"
)

// empty is the content and the last use of a slot that holds nothing.
const empty = -1

// A step is what has happened since the one before.
type step struct {
	Type           string  `json:"type"`
	Time           float64 `json:"time"`
	Reward         float64 `json:"reward"`
	MeasuredReward float64 `json:"measured_reward"`
	Done           bool    `json:"done,omitempty"`

	// The requests that were made in range, each with its nearest cell.
	RequestCells    []int32 `json:"request_cells"`
	RequestContents []int32 `json:"request_contents"`
	// The cells that have changed, and what each of them holds now.
	Changed []int32   `json:"changed"`
	Held    [][]int32 `json:"held"`

	Miss *miss `json:"miss,omitempty"`
}

// A miss is a request for which a slot may be chosen. Uses are counted in requests,
// and not in seconds, so that two of one instant keep their order.
type miss struct {
	Cell    int32 `json:"cell"`
	Content int32 `json:"content"`
	Number  int   `json:"number"`
	LastUse []int `json:"last_use"`
}

// An agent runs the caches of one episode as the caller says.
type agent struct {
	askedPolicy
	ctx     context.Context
	abandon context.CancelFunc
	period  float64 // 0 for a step at each miss
	problem *problem
	catalog *recommender.Catalog // all of it; the problem's lacks what a table asks for after the survey
	resetTo *int                 // the replication that the caller wants in place of this one

	seen     []bool // by content, whether the problem or a request has named it; nil if all may be placed
	caches   *online.Caches
	held     [][]int32 // by cell and slot
	lastUse  [][]int
	requests int
	end      float64
	step     step
}

func newAgent(ctx context.Context, abandon context.CancelFunc, policy askedPolicy, size shape) *agent {
	a := &agent{askedPolicy: policy, ctx: ctx, abandon: abandon, catalog: size.catalog}
	a.step = step{Type: "step", RequestCells: []int32{}, RequestContents: []int32{}, Changed: []int32{}, Held: [][]int32{}}
	for range size.Cells {
		a.held, a.lastUse = append(a.held, slices.Repeat([]int32{empty}, size.Slots)), append(a.lastUse, slices.Repeat([]int{empty}, size.Slots))
	}
	return a
}

// Place only learns the problem. The caches start empty.
func (a *agent) Place(_ context.Context, p *caching.Problem, src rand.Source) (caching.Placement, error) {
	if a.problem == nil { // more come only to estimate the cost of a sample
		a.problem = a.describe("problem", p, src)
		send(a.session.conn, a.problem)
		if p.Candidates != nil {
			a.seen = make([]bool, a.catalog.Len())
			for _, content := range p.Candidates {
				a.seen[content] = true
			}
		}
	}
	return make(caching.Placement, len(p.Capacities)), nil
}

// NewLearner returns the agent itself, which serves one run.
func (a *agent) NewLearner(setting online.Setting, _ rand.Source) (online.Learner, error) {
	a.caches = setting.Caches
	return a, nil
}

// Start sums the rewards, and takes the first of the periodic steps.
func (a *agent) Start(run *sim.Run) error {
	a.end = run.Engine().To
	run.Listen(func(e sim.Event) {
		if a.step.Reward += e.Satisfaction; e.Counted {
			a.step.MeasuredReward += e.Satisfaction
		}
	}, sim.HardHit, sim.SoftHit)
	if a.period > 0 {
		a.placeAgain(run, 0)
	}
	return nil
}

func (a *agent) placeAgain(run *sim.Run, number int) {
	run.Fail(a.ask(run.Now(), a.takePlacement))
	if next := run.Engine().Start + float64(number+1)*a.period; next < a.end {
		run.At(next, func() { a.placeAgain(run, number+1) })
	}
}

// Observe counts a hit as a use of the nearest copy, as LRU does.
func (a *agent) Observe(r *online.Request) error {
	if a.seen != nil {
		a.seen[r.Content] = true
	}
	if a.requests++; len(r.Cells) == 0 {
		return nil
	}
	nearest := r.Cells[0]
	a.step.RequestCells, a.step.RequestContents = append(a.step.RequestCells, nearest), append(a.step.RequestContents, r.Content)
	if a.period > 0 {
		return nil
	}
	for _, cell := range r.Cells {
		if a.caches.Holds(cell, r.Content) {
			a.lastUse[cell][slices.Index(a.held[cell], r.Content)] = a.requests
			return nil
		}
	}
	a.step.Miss = &miss{nearest, r.Content, a.requests, a.lastUse[nearest]}
	return a.ask(r.Time, func(m *message) error { return a.takeSlot(m, nearest, r.Content) })
}

func (a *agent) sendStep(now float64) {
	s := &a.step
	for _, cell := range s.Changed {
		s.Held = append(s.Held, a.held[cell])
	}
	s.Time = now
	send(a.session.conn, s)
	*s = step{Type: s.Type, RequestCells: s.RequestCells[:0], RequestContents: s.RequestContents[:0], Changed: s.Changed[:0], Held: s.Held[:0]}
}

// ask sends a step, and waits for an action that act accepts.
func (a *agent) ask(now float64, act func(*message) error) error {
	if a.ctx.Err() != nil {
		return a.ctx.Err()
	}
	a.sendStep(now)
	err := a.session.await(a.ctx, func(m *message) (bool, error) {
		switch m.Type {
		case "action":
			return true, act(m)
		case "reset":
			err := checkReplication(m.Replication)
			if err == nil {
				a.resetTo = new(m.Replication)
				a.abandon()
			}
			return true, err
		}
		return false, a.session.tell(a.problem, m, `"action", "reset"`)
	})
	if err != nil {
		return err
	}
	return a.ctx.Err()
}

// takePlacement leaves the caches as they are if the action has none.
func (a *agent) takePlacement(m *message) error {
	if m.Slot != nil {
		return fmt.Errorf(`a "slot" is for period %q; send a "placement"`, eachMiss)
	}
	if m.Placement == nil || string(m.Placement) == "null" {
		return nil
	}
	placement, err := a.problem.read(m, a.problem.Capacities, a.catalog)
	if err != nil {
		return err
	}
	// A table's contents are numbered as they come, so the next number would foretell a request.
	unseen := func(content int32) bool { return a.seen != nil && !a.seen[content] }
	for j, contents := range placement {
		if i := slices.IndexFunc(contents, unseen); i >= 0 && !m.Trim {
			return fmt.Errorf("cell %d cannot hold content %d, which the request table has not asked for yet; place only what the problem or a step has named", j, contents[i])
		}
	}
	for j, contents := range placement {
		if err := a.fill(int32(j), slices.DeleteFunc(contents, unseen)); err != nil {
			return err
		}
	}
	return nil
}

func (a *agent) fill(cell int32, contents []int32) error {
	slots := append(slices.Clip(contents), slices.Repeat([]int32{empty}, max(0, len(a.held[cell])-len(contents)))...)
	if slices.Equal(slots, a.held[cell]) {
		return nil
	}
	wanted := slices.Sorted(slices.Values(contents))
	for _, old := range a.held[cell] {
		if _, stays := slices.BinarySearch(wanted, old); !stays && old != empty {
			a.caches.Evict(cell, old)
		}
	}
	a.held[cell], a.step.Changed = slots, append(a.step.Changed, cell)
	for _, content := range contents {
		if a.caches.Holds(cell, content) {
			continue
		}
		if err := a.caches.Insert(cell, content); err != nil {
			return err
		}
	}
	return nil
}

// takeSlot stores nothing if the action has no slot, or the content is larger than the
// cell. Where one slot does not make room, the least recently used go too.
func (a *agent) takeSlot(m *message, cell, content int32) error {
	held, lastUse := a.held[cell], a.lastUse[cell]
	switch {
	case m.Placement != nil:
		return fmt.Errorf(`with period %q, send a "slot" and no "placement"`, eachMiss)
	case m.Slot != nil && (*m.Slot < 0 || *m.Slot >= len(held)):
		return fmt.Errorf("cell %d has no slot %d: its slots are 0 to %d", cell, *m.Slot, len(held)-1)
	case m.Slot == nil || a.caches.Size(content) > a.caches.Capacity(cell):
		return nil
	}
	for slot := *m.Slot; ; slot = leastRecent(lastUse) {
		if held[slot] != empty {
			a.caches.Evict(cell, held[slot])
		}
		if held[slot], lastUse[slot] = empty, empty; a.caches.Fits(cell, content) {
			break
		}
	}
	held[*m.Slot], lastUse[*m.Slot], a.step.Changed = content, a.requests, append(a.step.Changed, cell)
	return a.caches.Insert(cell, content)
}

// leastRecent is the slot, of those that are not empty, whose last use is the earliest.
func leastRecent(lastUse []int) (least int) {
	for slot, use := range lastUse {
		if lastUse[least] == empty || use != empty && use < lastUse[least] {
			least = slot
		}
	}
	return least
}
