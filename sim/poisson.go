package sim

import (
	"fmt"
	"math"
	"sort"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/mobility"
)

type user struct {
	cursor mobility.Cursor
	cohort *cohort
	source stream.Source
	// demandTime is when the last request was due, on a clock that runs at the
	// daily rate. On that clock requests are a Poisson process of constant rate.
	demandTime float64
	number     int32

	// When a leg last ended at the very instant of an event, and where. Only a
	// replayed request can make that happen.
	endedAt float64
	endedIn r2.Point
}

func (e *engine) newUser(number int) user {
	c := &e.cohorts[sort.Search(len(e.cohorts), func(i int) bool { return e.cohorts[i].end > number })]
	member := c.Group.First + c.Group.Count - (c.end - number)
	return user{
		cursor:     mobility.NewCursor(c.Group.Path(e.Field.Area(), member)),
		cohort:     c,
		source:     stream.Source(stream.Seed(c.Seed).At(member)),
		demandTime: e.Daily.Integral(0, e.Start),
		number:     int32(number),
		endedAt:    math.NaN(),
	}
}

// locate finds the user, who is still present at the instant of its last fix.
func (u *user) locate(now float64) (p r2.Point, present bool) {
	if leg, ok := u.cursor.Seek(math.Nextafter(now, math.Inf(-1))); ok && leg.End == now {
		u.endedAt, u.endedIn = now, leg.At(now)
	}
	if leg, ok := u.cursor.Seek(now); ok && leg.Start <= now {
		return leg.At(now), true
	}
	return u.endedIn, u.endedAt == now
}

func (u *user) err() error {
	if err := u.cursor.Err(); err != nil {
		return fmt.Errorf("user %d: %w", u.number, err)
	}
	return nil
}

// nextRequest draws when the user's next request is due: +Inf for never.
func (e *engine) nextRequest(u *user) float64 {
	e.source = u.source
	u.demandTime += e.random.ExpFloat64() * u.cohort.interval
	u.source = e.source
	switch {
	case !(u.demandTime < math.MaxFloat64):
		return math.Inf(1)
	case e.Daily == nil:
		return u.demandTime
	}
	return max(e.Start, e.Daily.Time(u.demandTime))
}

func (e *engine) scheduleRequest(i int32) {
	if at := e.nextRequest(&e.users[i]); at < e.To {
		e.queue.push(at, requestDue, i)
	}
}

// issue makes the request that is due. An absent user makes none, and as the
// process has no memory it starts anew on the user's return.
func (e *engine) issue(u *user, now float64) {
	leg, ok := u.cursor.Seek(now)
	if !ok {
		u.demandTime = math.Inf(1)
		return
	}
	if leg.Start > now {
		u.demandTime = max(u.demandTime, e.Daily.Integral(0, leg.Start))
		return
	}
	bits := u.source.Uint64()
	if u.cohort.Drift == nil {
		e.serve(u, leg.At(now), now, u.cohort.sampler.Pick(bits), stream.Seed(bits))
		return
	}
	e.source = stream.Source(stream.Seed(bits).At(0))
	if content, alive := u.cohort.Drift.Pick(now, &e.source); alive {
		e.serve(u, leg.At(now), now, content, stream.Seed(bits))
	}
}

func (e *engine) scheduleReplay(row int32) {
	if int(row) < len(e.Replay) && e.Replay[row].Time <= e.To {
		e.queue.push(e.Replay[row].Time, replayDue, row)
	}
}

// replay makes the request in a row of the table, if its user is present.
func (e *engine) replay(row int32) {
	request := e.Replay[row]
	source := stream.Source(stream.Seed(e.Seed).At(int(row)))
	luck := stream.Seed(source.Uint64())
	try := func(i int) bool {
		p, present := e.users[i].locate(request.Time)
		if present {
			e.serve(&e.users[i], p, request.Time, request.Content, luck)
		}
		return present
	}
	made := false
	if request.User == AnyUser {
		made = tryAtRandom(len(e.users), &source, try)
	} else {
		made = try(int(request.User))
	}
	if !made && request.Time >= e.From {
		e.absent++
	}
}

// tryAtRandom tries numbers below n until one succeeds, so that each of those
// that would is as likely. After n draws in vain it goes through them all.
func tryAtRandom(n int, source *stream.Source, try func(int) bool) bool {
	pick := func(n int) int { return int(source.Float64() * float64(n)) }
	for range n {
		if try(pick(n)) {
			return true
		}
	}
	left := make([]int, n)
	for i := range left {
		left[i] = i
	}
	for ; n > 0; n-- {
		i := pick(n)
		if try(left[i]) {
			return true
		}
		left[i] = left[n-1]
	}
	return false
}
