package sim

import (
	"cmp"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"
)

func TestEventsLeaveInOrderOfTimeThenSequence(t *testing.T) {
	var q queue
	for seed := range uint64(12) {
		r := rand.New(rand.NewPCG(seed, 1))
		var plain []entry
		now := 0.0
		q.clear()
		for i := range int32(4000) {
			// The queue grows and shrinks, with ties, and with times of very different scales.
			if r.IntN(10) < 7-4*int(i/500%2) {
				at := now + []float64{0, float64(r.IntN(30)), r.Float64(), 1e6 * r.Float64()}[r.IntN(1+int(seed%4))]
				q.push(at, uint64(i), onCall, i)
				plain = append(plain, entry{time: at, order: uint64(i), subject: i})
				continue
			}
			slices.SortStableFunc(plain, func(a, b entry) int { return cmp.Compare(a.time, b.time) })
			if len(plain) > 0 && q.wouldBeFirst(plain[0].time, plain[0].order+1) {
				t.Fatalf("seed %d, step %d: an entry would pass %+v", seed, i, plain[0])
			}
			got := q.take()
			if (got != nil) != (len(plain) > 0) || got != nil && got.subject != plain[0].subject {
				t.Fatalf("seed %d, step %d: got %+v", seed, i, got)
			}
			if got != nil {
				now, plain = got.time, plain[1:]
			}
		}
	}
}

func TestEventsAllocateNothing(t *testing.T) {
	if build, ok := debug.ReadBuildInfo(); ok && slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("under the race detector a sync.Pool drops its items on purpose")
	}
	for _, patience := range []float64{0, 90} {
		allocations := func(seconds float64) float64 {
			s := town(patience)
			s.Cohorts, s.To = s.Cohorts[:1], s.From+seconds
			s.Cohorts[0].Group.Count = 5
			return testing.AllocsPerRun(1, func() { run(t, s) })
		}
		// The longer run has about 50,000 more events. Buffers grow a little.
		if short, long := allocations(1e4), allocations(4e4); long > short+250 {
			t.Errorf("patience %v: %v allocations grew to %v", patience, short, long)
		}
	}
}
