package runner

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/replication"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

func TestEveryRunBelongsToOneShard(t *testing.T) {
	for runs := 1; runs < 20; runs++ {
		for count := 1; count < 25; count++ {
			total := 0
			for index := range count {
				own := 0
				for position := range runs {
					if (Shard{index, count}).holds(position, runs) {
						own++
					}
				}
				if total += own; own < runs/count || own > runs/count+1 {
					t.Fatalf("shard %d/%d has %d of %d runs", index, count, own, runs)
				}
			}
			if total != runs {
				t.Fatalf("%d shards have %d of %d runs", count, total, runs)
			}
		}
	}
}

func TestHugeRunsTakeTurns(t *testing.T) {
	usual, city := replication.Resources{Bytes: 25 << 20}, replication.Resources{Bytes: 400 << 20}
	if got := [3]int{runsAtOnce(8, 100, usual), runsAtOnce(8, 3, usual), runsAtOnce(2, 100, city)}; got != [3]int{8, 3, 1} {
		t.Errorf("runs at once: %v", got)
	}
}

func TestAnyNameGivesOneFolderUnderResults(t *testing.T) {
	for _, name := range []string{"../../up", "/abs", `a\b:c`, "..", ".", " ", strings.Repeat("é", 500)} {
		if out := DefaultOut(name); filepath.Dir(out) != "results" || len(out) > 255 {
			t.Errorf("%q goes to %q", name, out)
		}
	}
}

func TestTheLastLineCountsTheEventsByKind(t *testing.T) {
	events := []replication.EventCount{{Kind: "appear", N: 500}, {Kind: "turn", N: 1_234_067}}
	o := Outcome{Made: 1, out: "here", files: []string{"runs.csv"}, events: events}
	if got, want := o.Receipt(), "Results are in here\nPlayed 1,234,567 events: 500 appear, 1,234,067 turn."; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnotherBuildHasOtherHashes(t *testing.T) {
	e, err := spec.Load("default", nil, spec.NewRegistry())
	if err != nil {
		t.Fatal(err)
	}
	scenario, err := e.Point(0)
	if err != nil {
		t.Fatal(err)
	}
	a, _ := newInputHasher(&store.Inputs{}).point(scenario, "a")
	if b, _ := newInputHasher(&store.Inputs{}).point(scenario, "b"); a == b {
		t.Error("the build is no part of the hash")
	}
}

func TestOnlyTheChartedRunsKeepTheirTimelines(t *testing.T) {
	const replications = result.ChartedTimelines + 5
	set := newRunSet(&store.Plan{Points: make([]store.Point, 2), Replications: replications}, store.Run)
	for range 2 { // a run is put again when it is made again for its detail
		for s := range set.ids() {
			set.put(s, &result.Run{Schemes: []result.Scheme{{Timeline: []result.Bin{{Requests: 3}}}}}, nil)
		}
	}
	kept := 0
	for s := range set.ids() {
		kept += len(set.run(s).Schemes[0].Timeline)
	}
	if a, b := set.Points[0].Timeline(0), set.Points[1].Timeline(0); kept != result.ChartedTimelines || a[0].Requests != 3*replications || a[0] != b[0] {
		t.Errorf("%d timelines were kept; the sums are %v and %v", kept, a, b)
	}
}
