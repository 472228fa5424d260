package sim

import (
	"slices"
	"sort"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
)

// A user is the state that the events of movement have left.
type user struct {
	batch         mobility.Batch // from the track; what is before next and nextLeg has been played
	next, nextLeg int
	inRange       []int32   // in the order of entering; known only if crossings are made
	entered       []float64 // when, for each; only under a dwell
	nearestSince  float64
	nearest       int32 // known only if handovers are made
	present       bool
	placed        bool // it has a position, on leg
	leg           mobility.Leg

	track      mobility.Track
	population *population
	waiting    []int32 // its pending requests
	downloads  []int32
}

// setUsers makes these the run's users, all absent, and keeps the old ones' memory.
func (r *Run) setUsers(first, end int) {
	r.firstUser, r.users = int32(first), slices.Grow(r.users[:0], end-first)[:end-first]
	populations := r.plan.populations
	for i := range r.users {
		populations = populations[sort.Search(len(populations), func(p int) bool { return populations[p].end > first+i }):]
		u := &r.users[i]
		*u = user{batch: mobility.Batch{Events: u.batch.Events[:0], Legs: u.batch.Legs[:0]}, inRange: u.inRange[:0], entered: u.entered[:0], waiting: u.waiting[:0], nearest: None, population: &populations[0]}
	}
}

// follow starts a user's track, and queues its first event.
func (r *Run) follow(i int32) {
	u := &r.users[i]
	r.caller = caller{byPopulation, i}
	u.track = u.population.Source.Follow(u.population.First+u.population.Count-(u.population.end-int(r.firstUser+i)), r.query)
	r.queueMovement(i)
}

func (r *Run) queueMovement(i int32) {
	if u := &r.users[i]; r.refill(i) {
		r.queue.push(u.batch.Events[u.next].Time, movementOrder(&u.batch.Events[u.next], i), onMovement, i)
	}
}

func movementOrder(e *mobility.Event, user int32) uint64 {
	order := uint64(phaseMovement)
	if e.Late {
		order = uint64(phaseLateMovement)
	}
	return order + uint64(user)
}

// refill reports whether the user has another event, reading on in its track if need be.
func (r *Run) refill(i int32) bool {
	u := &r.users[i]
	return u.next < len(u.batch.Events) || r.readTrack(i)
}

func (r *Run) readTrack(i int32) bool {
	u := &r.users[i]
	r.caller = caller{byPopulation, i}
	u.next, u.nextLeg = 0, 0
	r.Fail(u.track.Next(&u.batch))
	r.step()
	return len(u.batch.Events) > 0 && r.err == nil
}

// move plays a user's event of movement. Those that follow it are played too, as long
// as nothing else is due first: the queue would give them straight back.
func (r *Run) move(i int32) {
	u := &r.users[i]
	for r.now <= r.end || len(u.downloads) > 0 {
		if r.survey != nil {
			r.passToSurvey(u)
		} else {
			u.next++
			r.apply(i, &u.batch.Events[u.next-1])
		}
		if !r.refill(i) {
			return
		}
		e := &u.batch.Events[u.next]
		order := movementOrder(e, i)
		if !r.queue.wouldBeFirst(e.Time, order) || e.Time > r.end || r.err != nil {
			r.queue.push(e.Time, order, onMovement, i)
			return
		}
	}
}

// passToSurvey plays all the events that a user has ready, as it is alone in its queue.
func (r *Run) passToSurvey(u *user) {
	var counts [8]int64
	for _, e := range u.batch.Events {
		counts[e.Kind%8]++ // the remainder spares a bounds check
	}
	for kind := range Vanish + 1 {
		r.events[kind] += counts[kind]
	}
	r.survey(&u.batch)
	u.next = len(u.batch.Events)
}

// apply lets an event of movement take effect.
func (r *Run) apply(i int32, e *mobility.Event) {
	u, kind := &r.users[i], Kind(e.Kind)
	told := true
	switch kind {
	case Enter:
		u.inRange = append(u.inRange, e.Cell)
		if r.plan.Dwell > 0 {
			u.entered = append(u.entered, e.Time)
		}
	case Leave:
		if r.plan.Dwell > 0 {
			at := slices.Index(u.inRange, e.Cell)
			u.entered = slices.Delete(u.entered, at, at+1)
		}
		kept := 0
		for _, cell := range u.inRange {
			u.inRange[kept] = cell
			if cell != e.Cell {
				kept++
			}
		}
		u.inRange = u.inRange[:kept]
	case Turn:
		u.leg, u.placed = u.batch.Legs[u.nextLeg], true
		u.nextLeg++
	case Appear, Vanish:
		u.present = kind == Appear
	case Handover:
		told = u.nearest != None && e.Cell != None // else only requests and downloads need to know
		u.nearest, u.nearestSince = e.Cell, e.Time
	}
	r.events[kind] += int64(count(told))
	told = told && r.hears(kind) && e.Time <= r.end
	if len(u.waiting)+len(u.downloads) == 0 && !told {
		return
	}
	r.now = max(r.now, e.Time)
	if len(u.waiting) > 0 && (e.Kind == mobility.Enter || e.Kind == mobility.Handover) {
		r.meetCell(i)
	}
	r.followMovement(u, e)
	if told {
		event := r.newEvent(kind)
		event.User, event.Cell = r.firstUser+i, e.Cell
		r.tell(event)
	}
}

// Users is the number of users.
func (r *Run) Users() int { return r.plan.userCount }

// Present reports whether a user is present now.
func (r *Run) Present(user int32) bool { return r.users[user-r.firstUser].present }

// Position is where a user is now, or false if it is absent or has no positions.
func (r *Run) Position(user int32) (r2.Point, bool) {
	if u := &r.users[user-r.firstUser]; u.present && u.placed {
		return r.plan.Field.Area().Wrap(u.leg.At(r.now)), true
	}
	return r2.Point{}, false
}

// InRange lists the cells in a user's range now, nearest first, reusing buf.
func (r *Run) InRange(user int32, buf []int32) []int32 {
	u := &r.users[user-r.firstUser]
	return r.rank(u, r.inRange(u, buf))
}
