package scenarios

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/softhit-sim/softhit/recommender"
)

func TestTheLearningChartIsMadeAgainFromTheStore(t *testing.T) {
	t.Parallel()
	e := parse(t, "replications = 2\ntime = {warmup = '10m', duration = '10m'}\ncatalog.count = 50\nschemes = [{policy = 'popular'}, {policy = 'marginal-lfu'}]")
	first, again := Options{Out: t.TempDir()}, Options{Out: t.TempDir()}
	run(t, e, first)
	_, err := Report(t.Context(), []string{first.Out}, again)
	must(t, err)
	chart := func(o Options) map[string]string {
		data, err := os.ReadFile(filepath.Join(o.Out, "charts", "learning-over-time.svg"))
		must(t, err)
		return map[string]string{"chart": string(data)}
	}
	checkSame(t, chart(again), chart(first))
}

func TestALearnerRefusesWhatItCannotTake(t *testing.T) {
	type noValue struct{ recommender.Serving }
	registry := NewRegistry()
	must(t, registry.AddServing("mine", "", func() recommender.Serving { return &noValue{recommender.Hard{}} }))
	const sizes = "catalog = {sizes = 'lognormal', mean_size = '1MB'}\n"
	for toml, reason := range map[string]string{
		sizes + "schemes.policy = 'gradient'":                       "needs equal sizes",
		"schemes.serving = 'mine'\nschemes.policy = 'gradient'":     "a Value method",
		"schemes.serving = 'mine'\nschemes.policy = 'qlru-delta'":   "a Value method",
		"schemes.serving = 'mine'\nschemes.policy = 'marginal-lfu'": "a Value method",
	} {
		_, err := registry.Load(write(t, filepath.Join(t.TempDir(), "s.toml"), toml))
		checkError(t, err, true, "s.toml:2:", "cannot run here", reason)
	}
}
