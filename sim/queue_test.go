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
	var plain []event
	for i := range int32(5000) {
		if r.IntN(5) < 3 {
			at := float64(r.IntN(30))
			q.push(at, requestDue, i)
			plain = append(plain, event{time: at, subject: i})
			continue
		}
		slices.SortStableFunc(plain, func(a, b event) int { return cmp.Compare(a.time, b.time) })
		got, ok := q.pop()
		if ok != (len(plain) > 0) || ok && got.subject != plain[0].subject {
			t.Fatalf("step %d: got %+v, %v", i, got, ok)
		}
		plain = plain[min(1, len(plain)):]
	}
}

func TestEventsAllocateNothing(t *testing.T) {
	var q queue
	for i := range 1000 {
		q.push(float64(i), requestDue, 0)
	}
	if allocs := testing.AllocsPerRun(1000, func() {
		ev, _ := q.pop()
		q.push(ev.time+1000, ev.kind, ev.subject)
	}); allocs != 0 {
		t.Errorf("%v allocations an event", allocs)
	}
}
