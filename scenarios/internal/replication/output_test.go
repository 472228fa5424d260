package replication

import (
	"math"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/sim"
)

func TestACollectorsOutputJoinsTheRun(t *testing.T) {
	run, detail := &result.Run{Schemes: make([]result.Scheme, 3)}, &result.Detail{}
	err := addOutput("mine", sim.Output{
		Metrics: []sim.Metric{{Name: "stays", Scheme: sim.AllSchemes, Value: 7}, {Name: "age", Scheme: 2, Value: 1}, {Name: "age", Scheme: 0, Value: 5}},
		Tables:  []sim.Table{{Name: "ages", Columns: []string{"age"}}},
	}, run, detail)
	if err != nil || len(run.Collected) != 2 || run.Collected[0].Value != 7 || !run.Collected[1].PerScheme || len(detail.Tables) != 1 {
		t.Fatalf("%v: %+v, %+v", err, run.Collected, detail.Tables)
	}
	if s := run.Schemes; s[0].Value("age") != 5 || !math.IsNaN(s[1].Value("age")) || s[2].Value("age") != 1 || s[1].Value("stays") != 7 {
		t.Errorf("%+v", s)
	}
}

func TestACollectorsBadOutputIsRefusedByName(t *testing.T) {
	metrics := func(m ...sim.Metric) sim.Output { return sim.Output{Metrics: m} }
	table := func(name string, rows ...[]string) sim.Output {
		return sim.Output{Tables: []sim.Table{{Name: name, Columns: []string{"a"}, Rows: rows}}}
	}
	for _, c := range []struct {
		out  sim.Output
		want string
	}{
		{metrics(sim.Metric{Name: "Mean stay"}), "plain name"},
		{metrics(sim.Metric{}), "plain name"},
		{metrics(sim.Metric{Name: "gap"}), "built-in"},
		{metrics(sim.Metric{Name: "requests"}), "built-in"},
		{metrics(sim.Metric{Name: "covered"}), "built-in"},
		{metrics(sim.Metric{Name: "uniform_q_rms"}), "built-in"},
		{metrics(sim.Metric{Name: "taken", Scheme: 1}), "another collector's"},
		{metrics(sim.Metric{Name: "a"}, sim.Metric{Name: "a"}), "twice"},
		{metrics(sim.Metric{Name: "a"}, sim.Metric{Name: "a", Scheme: sim.AllSchemes}), "both"},
		{metrics(sim.Metric{Name: "a", Scheme: 2}), "scheme 2"},
		{metrics(sim.Metric{Name: "a", Scheme: -2}), "scheme -2"},
		{metrics(sim.Metric{Name: "a", Value: math.Inf(1)}), "infinite"},
		{table("../up"), "plain name"},
		{table("placement"), "built-in"},
		{table("events"), "built-in"},
		{table("taken"), "twice"},
		{table("a", []string{"1", "2"}), "Rows[0] has 2"},
	} {
		run := &result.Run{Schemes: make([]result.Scheme, 2), Collected: []result.Collected{{Name: "taken", PerScheme: true}}}
		err := addOutput("mine", c.out, run, &result.Detail{Tables: table("taken").Tables})
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), `collector "mine"`) {
			t.Errorf("%+v: got %v, want %q", c.out, err, c.want)
		}
	}
}
