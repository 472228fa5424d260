package sim

import (
	"context"
	"fmt"
	"math"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/parallel"
	"github.com/softhit-sim/softhit/mobility"
)

// A Run is one queue at work, with its users and schemes. Plug-ins may call its
// methods only while it is calling them.
type Run struct {
	plan     *plan
	ctx      context.Context
	progress func(done float64) // may be nil

	now, end float64
	queue    queue
	sequence uint64
	handlers []handler
	events   eventCounts
	steps    int
	err      error

	users     []user
	firstUser int32
	query     mobility.Query
	// survey, if not nil, hears the events of movement many at a time.
	survey func(*mobility.Batch)

	schemes    []scheme
	onlyCounts bool          // see countsSuffice
	request    activeRequest // the one being made
	attempt    attempt
	reach      reachCache
	waiting    waitingList
	downloads  downloadList
	requested  []float64 // by content, so far; nil unless a scheme replans
	absent     int64
	scratch    []int32 // of cells

	plugIns
	outputs []Output

	_ [64]byte // keeps two runs off one cache line
}

// A handler deals with one kind of entry in the queue.
type handler func(subject int32)

type handlerID uint32

// The handlers that every run has. Workloads and strategies add their own.
const (
	onMovement handlerID = iota
	onLook
	onDeadline
	onStay
	onRecheck
	onCall
	fixedHandlers
)

func newRun(ctx context.Context, p *plan, schemes []int) *Run {
	r := &Run{plan: p, ctx: ctx}
	r.handlers = []handler{onMovement: r.move, onLook: r.lookAgain, onDeadline: r.reachDeadline, onStay: r.completeStay, onRecheck: r.recheck, onCall: r.call}
	for place, number := range schemes {
		r.schemes = append(r.schemes, newScheme(p, number, place))
		if p.Patience > 0 && p.Strategies[number].changes() && r.waiting.byContent.first == nil {
			r.waiting.byContent.first = make([]int32, p.Catalog.Len())
		}
	}
	return r
}

func (r *Run) addHandler(h handler) handlerID {
	r.handlers = append(r.handlers, h)
	return handlerID(len(r.handlers) - 1)
}

// schedule queues an event behind those of its instant and phase.
func (r *Run) schedule(time float64, in phase, h handlerID, subject int32) {
	r.sequence++
	r.queue.push(time, uint64(in)+r.sequence, h, subject)
}

// reset empties the queue and sets the clock. The sums stay.
func (r *Run) reset(start, end float64) {
	r.now, r.end = start, end
	r.handlers = r.handlers[:fixedHandlers]
	r.queue.clear()
	r.plugIns.reset(start)
}

// eventsAhead are worked out at a time for a user who has a queue of its own.
const eventsAhead = 256

// play runs the users [first, end) from the start to the end.
func (r *Run) play(first, end int) (err error) {
	defer r.recover(&err)
	p := r.plan
	r.reset(p.Start, p.To+p.Patience)
	r.setUsers(first, end)
	finishers := r.startPlugIns()
	// A little more than the run is followed, so that no contact at its very ends is lost.
	r.query = mobility.Query{From: math.Nextafter(p.Start, math.Inf(-1)), To: r.end + 1, Handovers: r.hears(Handover)}
	lasting := p.Patience > 0 || p.Links != nil // requests outlast the instant at which they are made
	r.query.Crossings = r.hears(Enter) || r.hears(Leave) || lasting
	if p.Links != nil {
		r.query.To += limit.DownloadTail
	} else if len(r.users) == 1 {
		r.query.Ahead = eventsAhead
	}
	for i := range r.schemes {
		r.query.Handovers = r.query.Handovers || r.schemes[i].Nearest && lasting
	}
	r.onlyCounts = r.countsSuffice()
	for i := range r.users {
		r.follow(int32(i))
	}
	r.started = true
	r.loop()
	for _, finish := range finishers {
		finish()
	}
	return r.err
}

// loop plays the events in order.
func (r *Run) loop() {
	for r.err == nil {
		e := r.queue.take()
		if e == nil || e.time > r.end && !r.goesOn(e.time) {
			return
		}
		if e.time > r.now {
			r.now = e.time
		}
		r.handlers[e.handler](e.subject)
		r.step()
	}
}

// goesOn reports whether downloads keep the run going past its end.
func (r *Run) goesOn(time float64) bool {
	if r.downloads.counted > 0 && time > r.end+limit.DownloadTail {
		r.err = input.Errorf("downloads would still be under way a year after the measured window, which is the limit; raise links.rate and links.macro_rate, or lower the contents' size or the rate of requests")
	}
	return r.downloads.counted > 0 && r.err == nil
}

// step counts an event. Now and then it reports progress and checks for cancellation.
func (r *Run) step() {
	if r.steps++; r.steps%(1<<12) == 0 {
		r.checkIn()
	}
}

func (r *Run) checkIn() {
	if r.progress != nil {
		r.progress(min(1, (r.now-r.plan.Start)/(r.end-r.plan.Start)))
	}
	if r.err == nil {
		r.err = r.ctx.Err()
	}
}

// recover turns a panic into an error that names the plug-in at work.
func (r *Run) recover(err *error) {
	if value := recover(); value != nil {
		r.Fail(parallel.Caught(value))
		*err = r.err
	}
}

// Fail ends the run with an error, under the name of the plug-in that calls it.
func (r *Run) Fail(err error) {
	if r.err == nil && err != nil {
		r.err = fmt.Errorf("%s: %w", r.callerName(), err)
	}
}

// Engine is what is being played. Do not change it.
func (r *Run) Engine() *Engine { return r.plan.Engine }

// Now is the time, in seconds.
func (r *Run) Now() float64 { return r.now }

func (r *Run) inWindow() bool { return r.now >= r.plan.From && r.now <= r.plan.To }
