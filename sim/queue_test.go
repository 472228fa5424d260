package sim

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEventsLeaveInOrderOfTimeThenSequence(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var q queue
	var plain []entry
	for i := range int32(5000) {
		if r.IntN(5) < 3 {
			at := float64(r.IntN(30))
			q.push(at, uint64(i), onCall, i)
			plain = append(plain, entry{time: at, subject: i})
			continue
		}
		slices.SortStableFunc(plain, func(a, b entry) int { return cmp.Compare(a.time, b.time) })
		if first := q.first(); first != nil && first.subject != plain[0].subject {
			t.Fatalf("step %d: first is %+v", i, first)
		}
		if got := q.take(); (got != nil) != (len(plain) > 0) || got != nil && got.subject != plain[0].subject {
			t.Fatalf("step %d: got %+v", i, got)
		}
		plain = plain[min(1, len(plain)):]
	}
}

func TestEventsAllocateNothing(t *testing.T) {
	for _, patience := range []float64{0, 90} {
		allocations := func(seconds float64) float64 {
			s := town(patience)
			s.Cohorts, s.To = s.Cohorts[:1], s.From+seconds
			s.Cohorts[0].Group.Count = 5
			return testing.AllocsPerRun(1, func() { run(t, s) })
		}
		// The longer run has about 50,000 more events. Buffers grow a little, and the race detector empties pools.
		if short, long := allocations(1e4), allocations(4e4); long > short+2500 {
			t.Errorf("patience %v: %v allocations grew to %v", patience, short, long)
		}
	}
}
