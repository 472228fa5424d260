package sim

import (
	"sort"

	"github.com/softhit-sim/softhit/internal/stream"
)

// Replay is the workload of a table of requests, which is in order of time.
func Replay(requests []Request) Workload { return replay(requests) }

type replay []Request

// Start queues one row at a time.
func (rows replay) Start(run *Run) error {
	var handler handlerID
	schedule := func(row int32) {
		if int(row) < len(rows) && rows[row].Time <= run.plan.To {
			run.schedule(rows[row].Time, phaseRequests, handler, row)
		}
	}
	handler = run.addHandler(func(row int32) {
		run.requestIfPresent(rows[row].User, rows[row].Content, stream.Seed(run.plan.Seed).At(int(row)))
		schedule(row + 1)
	})
	schedule(int32(sort.Search(len(rows), func(i int) bool { return rows[i].Time >= run.now })))
	return nil
}

// requestIfPresent makes a request of one user or of AnyUser, or counts it as absent.
func (r *Run) requestIfPresent(user, content int32, seed stream.Seed) {
	source := stream.Source(seed)
	acceptSeed := stream.Seed(source.Uint64())
	if user == AnyUser {
		user = r.anyPresent(&source)
	}
	switch {
	case user != None && r.users[user].present:
		r.serve(user, content, acceptSeed)
	case r.now >= r.plan.From:
		r.absent++
	}
}

// anyPresent draws one of the users present, or gives None. After as many draws in
// vain as there are users, it goes through them all.
func (r *Run) anyPresent(source *stream.Source) int32 {
	pick := func(n int) int { return int(source.Float64() * float64(n)) }
	n := len(r.users)
	for range n {
		if i := pick(n); r.users[i].present {
			return int32(i)
		}
	}
	left := make([]int32, n)
	for i := range left {
		left[i] = int32(i)
	}
	for ; n > 0; n-- {
		i := pick(n)
		if r.users[left[i]].present {
			return left[i]
		}
		left[i] = left[n-1]
	}
	return None
}
