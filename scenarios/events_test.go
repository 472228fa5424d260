package scenarios

import (
	"strings"
	"testing"
)

func TestTheEventLogIsKeptWithTheDetail(t *testing.T) {
	e, o := parse(t, small, "replications=2"), into(t.TempDir())
	checkReused(t, run(t, e, o), 0, 4)
	o.Events = true
	checkReused(t, run(t, e, o), 2, 2) // replication 0 of each point lacks its log
	again := run(t, e, o)
	checkReused(t, again, 4, 0)
	if !strings.HasSuffix(again.Receipt(), "\nPlayed 0 events.") {
		t.Errorf("reused runs played something: %s", again.Receipt())
	}
	want := published(t, o.Out)
	for path, wanted := range map[string]bool{"detail/0-0/events.csv": true, "detail/1-0/events.csv": true, "detail/0-1/events.csv": false} {
		if strings.Contains(want[path], ",request,") != wanted {
			t.Errorf("%s has %d bytes", path, len(want[path]))
		}
	}

	// Shards carry the log, and so does a run that is made again for its replay.
	var shards []string
	for index := range 2 {
		shard := into(t.TempDir())
		shard.Events, shard.Shard = true, Shard{index, 2}
		run(t, e, shard)
		shards = append(shards, shard.Out)
	}
	run(t, e, Options{Out: o.Out, Shard: Shard{0, 2}})
	for _, dirs := range [][]string{shards, {o.Out}} {
		merged := into(t.TempDir())
		_, err := Report(t.Context(), dirs, merged)
		must(t, err)
		checkSame(t, published(t, merged.Out), want)
	}

	o.Detail = DetailNone
	_, err := e.Run(t.Context(), o)
	checkError(t, err, true, "--events", "use --detail first or all")
}
