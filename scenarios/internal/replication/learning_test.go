package replication

import (
	"math"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
)

// One user asks a cell for one content, 100 times a step. LRU misses only the first
// request, which is in the warm-up.
const oneContent = `
time = {warmup = 1200, duration = 3600}
cells = {positions = [[0, 0]], capacity = 1}
users = {positions = [[0, 0]]}
catalog.count = 1
relations.model = "none"
requests.interval = 1
schemes = [{policy = "popular"}, {policy = "lru"}]`

func TestTheLearningCurveBeginsWithTheWarmUp(t *testing.T) {
	run, _ := play(t, load(t, oneContent, nil), Job{})
	curve := run.Schemes[1].Learning
	if run.Schemes[0].Learning != nil || curve.Start != 0 || curve.From != 1200 || curve.End != 4800 || len(curve.Shares) != 48 {
		t.Fatalf("the curves are %v and %v", run.Schemes[0].Learning, curve)
	}
	if requests := 1 / (1 - curve.Shares[0]); math.Abs(requests-100) > 4*10 {
		t.Errorf("the first share is %v, and not about 99 of 100", curve.Shares[0])
	}
	for _, share := range curve.Shares[1:] {
		exactly(t, "a later share", share, 1)
	}
}

func TestThereIsNoShareWithoutAPlanOrSteadyDemand(t *testing.T) {
	for _, set := range []string{`schemes=[{policy="fifo"},{policy="lru"}]`, "requests.daily=[1,2]", "catalog.lifetime=1e6"} {
		run, _ := play(t, load(t, oneContent, nil, set), Job{})
		if s := &run.Schemes[1]; s.Learning != nil || !math.IsNaN(metric.ShareOfPlanned.Of(s)) {
			t.Errorf("with %s there is a share", set)
		}
	}
}

func TestWaitingBesideAnOnlineCacheIsACaveat(t *testing.T) {
	for set, want := range map[string]bool{"requests.patience=5": true, "requests.patience=0": false} {
		run, _ := play(t, load(t, oneContent, nil, set), Job{})
		if got := strings.Contains(strings.Join(run.Assumed, " "), "changing often earns hits"); got != want {
			t.Errorf("with %s the caveats are %q", set, run.Assumed)
		}
	}
}
