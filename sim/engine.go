package sim

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/internal/stream"
)

// An engine plays some users against some schemes, on one goroutine.
type engine struct {
	*plan
	servers []server
	users   []user
	queue   queue
	steps   int

	source stream.Source // the stream of whichever user is drawing
	random *rand.Rand    // reads source

	here    whereabouts
	attempt attempt
	waiting waitingRoom

	requested []float64 // by content; nil unless a scheme replans
	absent    int64

	_ [64]byte // keeps two engines off one cache line
}

func newEngine(p *plan, servers []server) *engine {
	e := &engine{plan: p, here: whereabouts{field: p.Field}}
	e.random = rand.New(&e.source)
	for _, s := range servers {
		s.tally.Timeline = make([]Counts, p.bins)
		e.servers = append(e.servers, s)
		if s.Period > 0 && e.requested == nil {
			e.requested = make([]float64, p.Catalog.Len())
		}
	}
	return e
}

// playQueued runs the users [first, end) together through the queue.
func (e *engine) playQueued(ctx context.Context, first, end int, progress func(done float64)) error {
	e.users = e.users[:0]
	for number := first; number < end; number++ {
		e.users = append(e.users, e.newUser(number))
	}
	for i := range e.servers {
		e.scheduleReplan(int32(i))
	}
	if e.Replay != nil {
		e.scheduleReplay(e.firstRow)
	} else {
		for i := range e.users {
			e.scheduleRequest(int32(i))
		}
	}
	for ev, ok := e.queue.pop(); ok; ev, ok = e.queue.pop() {
		switch ev.kind {
		case requestDue:
			e.issue(&e.users[ev.subject], ev.time)
			e.scheduleRequest(ev.subject)
		case replayDue:
			e.replay(ev.subject)
			e.scheduleReplay(ev.subject + 1)
		case waiterDue:
			e.wake(ev.subject, ev.time)
		case replanDue:
			if err := e.replan(ctx, &e.servers[ev.subject], ev.time); err != nil {
				return err
			}
			e.scheduleReplan(ev.subject)
		}
		if e.step() {
			progress((ev.time - e.Start) / (e.To + e.Patience - e.Start))
			if ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	for i := range e.users {
		if err := e.users[i].err(); err != nil {
			return err
		}
	}
	return nil
}

// playAlone runs one user, who is independent of all others. Without patience
// its only event is its next request, so it needs no queue.
func (e *engine) playAlone(ctx context.Context, number int) error {
	if e.Patience > 0 {
		return e.playQueued(ctx, number, number+1, func(float64) {})
	}
	e.users = append(e.users[:0], e.newUser(number))
	u := &e.users[0]
	for now := e.nextRequest(u); now < e.To; now = e.nextRequest(u) {
		e.issue(u, now)
		if e.step() && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return u.err()
}

// step counts an event, and says whether it is time to look up from the work.
func (e *engine) step() bool {
	e.steps++
	return e.steps%(1<<14) == 0
}

// serve starts on a request by a user at p.
func (e *engine) serve(u *user, p r2.Point, now float64, content int32, luck stream.Seed) {
	var request ask // set field by field: copying a literal here stalls the processor
	request.Time, request.User, request.Content = now, u.number, content
	request.profile, request.luck, request.bin = u.cohort.Profile, luck, -1
	if now >= e.From {
		request.bin = min(e.bins-1, int((now-e.From)*e.binsASecond))
		request.watched = e.Watch != nil && e.Watch(int(u.number), now)
	}
	if e.requested != nil {
		e.requested[content]++
	}
	if e.Patience > 0 {
		e.wait(u, &request)
		return
	}
	size := e.Catalog.Size(content)
	e.here.moveTo(p)
	for i := range e.servers {
		s := &e.servers[i]
		soft := s.soft(&request, e.Clock)
		if !soft && s.stock != nil && s.stock.holders[content] == 0 {
			s.settle(&request, online.Miss, 0, 0, size, nil)
			continue
		}
		r := e.here.reachOf(s)
		e.attempt.begin(&request)
		taken, satisfaction := s.look(&request, &e.attempt, soft, r, true)
		s.settle(&request, taken, satisfaction, 0, size, r.cells)
	}
}

func (e *engine) scheduleReplan(i int32) {
	s := &e.servers[i]
	s.replans++
	if at := e.Start + float64(s.replans)*s.Period; s.Period > 0 && at < e.To {
		e.queue.insert(event{time: at, subject: i, kind: replanDue}) // sequence 0: before requests of that instant
	}
}

// replan swaps in a new placement, and counts what had to be sent for it.
func (e *engine) replan(ctx context.Context, s *server, now float64) error {
	placement, err := s.Replan(ctx, now, e.requested)
	if err != nil {
		return fmt.Errorf("replanning at %g s: %w", now, err)
	}
	for j, held := range placement {
		for _, content := range held {
			if now >= e.From && !s.stock.holds(int32(j), content) {
				s.tally.Pushed++
				s.tally.Fetched++
				s.tally.SizeFetched += e.Catalog.Size(content)
			}
		}
	}
	s.stock = newStock(placement, e.Catalog.Len())
	return nil
}
