package sim

import (
	"errors"
	"fmt"

	"github.com/softhit-sim/softhit/internal/stream"
)

// A caller is a plug-in, which is blamed for what goes wrong while it is at work.
type caller struct {
	role   role
	number int32 // its place among those of its role
}

type role int32

const (
	byPopulation role = iota // number is a user's place in Run.users
	byWorkload
	byScheme // number is a place in Engine.Strategies
	byCollector
)

// plugIns is what plug-ins have asked of a run.
type plugIns struct {
	caller    caller // the last to be called
	started   bool
	listeners [kindCount][]listener
	heard     uint32 // a bit for each kind that has a listener

	calls     []call
	freeCalls []int32
	made      int // requests so far; each has its own random stream

	// Since the last check that time advances:
	called    int
	checkedAt float64
}

type listener struct {
	hear   func(Event)
	caller caller
}

// A call is a timer, or if do is nil a request.
type call struct {
	do            func()
	user, content int32
	caller        caller
}

func (p *plugIns) reset(now float64) {
	for kind := range p.listeners {
		p.listeners[kind] = p.listeners[kind][:0]
	}
	p.started, p.heard, p.checkedAt = false, 0, now
}

func (r *Run) callerName() string {
	switch number := r.caller.number; r.caller.role {
	case byWorkload:
		return fmt.Sprintf("workload %d", number)
	case byScheme:
		return fmt.Sprintf("scheme %q", r.plan.Strategies[number].Name)
	case byCollector:
		return fmt.Sprintf("collector %q", r.plan.Collectors[number].Name)
	default:
		return r.users[number].population.Name
	}
}

// startPlugIns returns what is to be done after the last event.
func (r *Run) startPlugIns() (finishers []func()) {
	for i := range r.schemes {
		r.caller = caller{byScheme, int32(r.schemes[i].number)}
		r.Fail(r.schemes[i].start(r))
	}
	for i, w := range r.plan.Workloads {
		r.caller = caller{byWorkload, int32(i)}
		r.Fail(w.Start(r))
	}
	for i, c := range r.plan.Collectors {
		r.caller = caller{byCollector, int32(i)}
		finish, err := c.Collect(r)
		r.Fail(err)
		finishers = append(finishers, func() {
			var output Output
			r.caller = caller{byCollector, int32(i)}
			if r.err == nil && finish != nil {
				output = finish()
			}
			r.outputs = append(r.outputs, output)
		})
	}
	return finishers
}

// Listen has hear called with each event of these kinds, once it has taken effect.
// Call it before the first event: what nobody needs is not made.
func (r *Run) Listen(hear func(Event), kinds ...Kind) {
	for _, kind := range kinds {
		if r.started || kind >= kindCount {
			r.Fail(fmt.Errorf("cannot listen to %v: name a kind of event, and do so before the first event", kind))
			return
		}
		r.listeners[kind] = append(r.listeners[kind], listener{hear, r.caller})
		r.heard |= 1 << kind
	}
}

func (p *plugIns) hears(kind Kind) bool { return p.heard&(1<<(kind%32)) != 0 }

// newEvent is an event of this instant that has no user, cell, content or scheme yet.
func (r *Run) newEvent(kind Kind) Event {
	return Event{Kind: kind, Time: r.now, User: None, Cell: None, Content: None, Scheme: None, Asked: None, Counted: r.inWindow()}
}

func (r *Run) tell(e Event) {
	before := r.caller
	for _, l := range r.listeners[e.Kind] {
		if l.caller.role != byScheme || e.Scheme == None || e.Scheme == int(l.caller.number) {
			r.caller = l.caller
			l.hear(e)
		}
	}
	r.caller = before
}

// At sets a timer, for now or later. One that is due after Engine.To plus Patience is never called.
func (r *Run) At(time float64, do func()) {
	if do == nil {
		r.Fail(errors.New("set a timer with no function to call"))
		return
	}
	r.scheduleCall(time, phaseTimers, call{do: do})
}

// Request schedules a request, for now or later. It is not made if its user is then
// absent, or if that is after Engine.To. Only a workload may call it.
func (r *Run) Request(request Request) {
	switch {
	case r.caller.role != byWorkload:
		r.Fail(errors.New("made a request, which only a workload may"))
	case request.User < AnyUser || int(request.User) >= r.Users() || request.Content < 0 || int(request.Content) >= r.plan.Catalog.Len():
		r.Fail(fmt.Errorf("made a request of user %d for content %d, but there are %d users and %d contents, numbered from 0",
			request.User, request.Content, r.Users(), r.plan.Catalog.Len()))
	case !(request.Time > r.plan.To):
		r.scheduleCall(request.Time, phaseRequests, call{user: request.User, content: request.Content})
	}
}

func (r *Run) scheduleCall(time float64, in phase, c call) {
	if !(time >= r.now) {
		r.Fail(fmt.Errorf("scheduled an event for %g s, but the clock stands at %g s; schedule for now or later", time, r.now))
		return
	}
	if time > r.end {
		return
	}
	slot := takeSlot(&r.calls, &r.freeCalls)
	c.caller = r.caller
	r.calls[slot] = c
	r.schedule(time, in, onCall, slot)
}

// takeSlot finds a place in a list whose places are reused, so that events allocate nothing.
func takeSlot[T any](list *[]T, free *[]int32) int32 {
	if last := len(*free) - 1; last >= 0 {
		slot := (*free)[last]
		*free = (*free)[:last]
		return slot
	}
	*list = append(*list, *new(T))
	return int32(len(*list) - 1)
}

// callsASecond, and callsAUser more for each user, is the most timers and requests
// that plug-ins may have within a simulated second.
const (
	callsASecond = 1 << 20
	callsAUser   = 64
)

func (r *Run) call(slot int32) {
	c := r.calls[slot]
	r.calls[slot], r.freeCalls, r.caller = call{}, append(r.freeCalls, slot), c.caller
	if r.called++; r.called > callsASecond+callsAUser*r.Users() {
		if r.now < r.checkedAt+1 {
			r.Fail(fmt.Errorf("scheduled over a million events within a second, at %g s; time must advance", r.now))
			return
		}
		r.called, r.checkedAt = 0, r.now
	}
	if c.do == nil {
		r.made++
		r.requestIfPresent(c.user, c.content, stream.Seed(r.plan.Seed).For("scheduled").At(r.made))
		return
	}
	c.do()
	r.events[Timer]++
	if r.hears(Timer) && c.caller.role != byScheme {
		r.tell(r.newEvent(Timer))
	}
}
