package replication

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/caching"
)

// talkative reports that it is half done, and warns of its number of workers.
type talkative struct{}

func (talkative) Place(ctx context.Context, p *caching.Problem, src rand.Source) (caching.Placement, error) {
	p.Progress(0.5)
	p.Progress(0.25)
	p.Warn(fmt.Sprint("I had ", p.Workers, " workers."))
	return caching.Popular{}.Place(ctx, p, src)
}

func TestAPolicyGetsTheWorkersAndItsProgressAndWarningsAreHeard(t *testing.T) {
	s := load(t, town+`schemes = [{ policy = "popular" }]`, nil)
	s.Schemes[0].Policy = talkative{}
	reports := make(chan float64, 1000)
	run, _ := play(t, s, Job{Workers: 3, Progress: func(done float64) { reports <- done }})
	if !slices.Contains(run.Notes, "I had 3 workers.") {
		t.Errorf("the notes are %q", run.Notes)
	}
	// Planning is from 0.1 to 0.5 of a run, and its progress never falls.
	exactly(t, "the first report", <-reports, 0.3)
	exactly(t, "the second report", <-reports, 0.5)
}
