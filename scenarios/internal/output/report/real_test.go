package report_test

import (
	"context"
	"strings"

	"github.com/softhit-sim/softhit/scenarios"
)

const smallScenario = `
replications = 3
time = { duration = "2h" }
users = { count = 10 }
catalog = { count = 100 }

[[schemes]]
name = '` + hostile + `'

[[schemes]]
name = "lru"
policy = "lru"

[sweep]
"cells.capacity" = [2, 5]
`

type command func(*scenarios.Experiment, context.Context, scenarios.Options) (*scenarios.Results, error)

func (b browser) showReal(run command, charts ...string) {
	e, err := scenarios.NewRegistry().Parse(smallScenario)
	if err != nil {
		b.t.Fatal(err)
	}
	dir := b.t.TempDir()
	if _, err := run(e, b.t.Context(), scenarios.Options{Out: dir}); err != nil {
		b.t.Fatal(err)
	}
	b.open(dir, 1100)
	b.wantSummary(dir)
	for _, name := range charts {
		if b.text("#chart-"+name+" svg text") == "" {
			b.t.Errorf("the page has no chart %s", name)
		}
	}
	before := evaluate[string](b, mapPicture)
	if b.choose("scrub", "900"); evaluate[string](b, mapPicture) == before {
		b.t.Error("the map stands still")
	}
}

func realRunMatchesItsCSV(b browser) {
	b.showReal((*scenarios.Experiment).Run, "sweep-hit-ratio", "hit-ratio-over-time", "backhaul", "formulas")
	if !strings.Contains(b.text("#scheme option"), hostile) || b.text("#log li") == "" {
		b.t.Error("the replay lacks its scheme or its requests")
	}
}

func realCoverageMatchesItsCSV(b browser) {
	b.showReal((*scenarios.Experiment).Coverage, "sweep-covered", "q-analytic", "cells-in-range-1", "q-heat-map")
	wantText(b.t, b.text(".sentences"), "Independence of cells")
}
