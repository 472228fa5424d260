package sim

import (
	"fmt"
	"math"
	"sort"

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
}

func (e *engine) newUser(number int) user {
	c := &e.cohorts[sort.Search(len(e.cohorts), func(i int) bool { return e.cohorts[i].end > number })]
	member := c.Group.First + c.Group.Count - (c.end - number)
	return user{
		cursor:     mobility.NewCursor(c.Group.Path(e.Field.Area(), member)),
		cohort:     c,
		source:     stream.Source(stream.Seed(c.Seed).At(member)),
		demandTime: e.demandTime(e.Start),
		number:     int32(number),
	}
}

func (u *user) err() error {
	if err := u.cursor.Err(); err != nil {
		return fmt.Errorf("user %d: %w", u.number, err)
	}
	return nil
}

func (e *engine) demandTime(t float64) float64 {
	if e.Daily == nil {
		return t
	}
	return e.Daily.Integral(0, t+e.Clock)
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
	return max(e.Start, e.Daily.Time(u.demandTime)-e.Clock)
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
		u.demandTime = max(u.demandTime, e.demandTime(leg.Start))
		return
	}
	bits := u.source.Uint64()
	if u.cohort.Drift == nil {
		e.serve(u, leg, now, u.cohort.sampler.Pick(bits), stream.Seed(bits))
		return
	}
	e.source = stream.Source(stream.Seed(bits).At(0))
	if content, alive := u.cohort.Drift.Pick(now, &e.source); alive {
		e.serve(u, leg, now, content, stream.Seed(bits))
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
		// A user is still present at the very instant of its last fix.
		leg, ok := e.users[i].cursor.Seek(math.Nextafter(request.Time, math.Inf(-1)))
		if ok = ok && leg.Start <= request.Time; ok {
			e.serve(&e.users[i], leg, request.Time, request.Content, luck)
		}
		return ok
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
