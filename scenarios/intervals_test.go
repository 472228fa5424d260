package scenarios

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

const oneCache = `
cells = { positions = [[0, 0]], capacity = 5 }
users = { positions = [[0, 0]] }
relations = { model = "none" }
schemes = [{ policy = "lru" }, { policy = "fifo" }, { policy = "random-evict" }]
`

// uniformRequests writes a table with one request a second, and returns the --set that names it.
func uniformRequests(t *testing.T, dir string, requests, contents int, seed uint64) string {
	rng, table := rand.New(rand.NewPCG(seed, 1)), []byte("time,content\n")
	for i := range requests {
		table = fmt.Appendf(table, "%d,c%d\n", i, rng.IntN(contents))
	}
	return "requests.file=" + write(t, filepath.Join(dir, "requests.csv"), string(table))
}

func TestIdenticalReplicationsCountAsOneForEachSchemeAndMetric(t *testing.T) {
	out := t.TempDir()
	r := run(t, parse(t, oneCache, uniformRequests(t, t.TempDir(), 200, 20, 1)), Options{Out: out})
	for name, e := range map[string]Estimate{
		"lru": r.Estimate(0, "lru", "hit_ratio"), "its backhaul": r.Estimate(0, "lru", "backhaul"),
		"its lead": r.Difference(0, "lru", "fifo", "hit_ratio"), "covered": r.Estimate(0, "", "covered"),
	} {
		if e.N != 1 || !math.IsNaN(e.Low) {
			t.Errorf("%s: %+v, want one run and no interval", name, e)
		}
	}
	for _, e := range []Estimate{r.Estimate(0, "random-evict", "hit_ratio"), r.Difference(0, "random-evict", "lru", "hit_ratio")} {
		if e.N != 10 || !(e.Low < e.High) {
			t.Errorf("random eviction: %+v, want ten runs", e)
		}
	}
	checkCaveats(t, r, out, "count as one", "replay the same requests")

	// With drawn requests, only the formula is repeated. No soft hit in ten runs is evidence from ten.
	r = run(t, parse(t, oneCache, `schemes=["Exact"]`, "catalog.count=20", "time.duration=10h"), Options{})
	for metric, n := range map[string]int{"expected": 1, "hit_ratio": 10, "soft_hit_ratio": 10} {
		if e := r.Estimate(0, "Exact", metric); e.N != n {
			t.Errorf("%s: %+v, want N = %d", metric, e, n)
		}
	}
}

func TestOnlyALongRunOnARecordingHasBatches(t *testing.T) {
	for name, c := range map[string]struct {
		sets    []string
		batches string
	}{
		"long":      {[]string{uniformRequests(t, t.TempDir(), 1050, 20, 1), "replications=1"}, "10"},
		"repeated":  {[]string{uniformRequests(t, t.TempDir(), 1050, 20, 1), "replications=3"}, "10"},
		"short":     {[]string{uniformRequests(t, t.TempDir(), 999, 20, 1), "replications=1"}, ""},
		"synthetic": {[]string{"requests.interval=10", "catalog.count=20", "replications=1"}, ""},
	} {
		o := into(t.TempDir())
		run(t, parse(t, oneCache, c.sets...), o)
		_, err := Report(t.Context(), []string{o.Out}, o)
		must(t, err)
		for file, start := range map[string]string{"summary.csv": "0,lru,hit_ratio,", "differences.csv": "0,fifo,lru,satisfaction,"} {
			header, rest, _ := strings.Cut(published(t, o.Out)[file], "\n")
			_, rest, _ = strings.Cut(rest, start)
			row, _, _ := strings.Cut(rest, "\n")
			if !strings.HasSuffix(header, ",n,batches") || !strings.HasSuffix(row, ",1,"+c.batches) || strings.Contains(row, ",,") != (c.batches == "") {
				t.Errorf("%s: %s has %q and %q", name, file, header, row)
			}
		}
	}
}

// onOffContacts writes a user who is in range half of the time, for exponential stays.
func onOffContacts(t *testing.T, dir string, duration, stay float64, seed uint64) string {
	rng, table := rand.New(rand.NewPCG(seed, 2)), []byte("user,cell,start,end\n")
	for now, i := 0.0, rng.IntN(2); now < duration; i++ {
		end := min(duration, now+stay*rng.ExpFloat64())
		table, now = fmt.Appendf(table, "u,%s,%f,%f\n", [2]string{"a", ""}[i%2], now, end), end
	}
	return "users.file=" + write(t, filepath.Join(dir, "contacts.csv"), string(table))
}

// A cache of 5 among 20 equally popular contents hits a quarter of the requests made in its range.
func TestBatchIntervalsCoverTheTruth(t *testing.T) {
	t.Parallel()
	const seeds = 200
	const moving = `
replications = 1
cells = { capacity = 5 }
catalog = { count = 20, exponent = 0 }
relations = { model = "none" }
requests = { interval = 1 }
schemes = [{ policy = "lru" }]
`
	dir, covered := t.TempDir(), map[string]float64{}
	count := func(name string, e Estimate, truth float64) {
		if e.Low <= truth && truth <= e.High {
			covered[name]++
		}
	}
	for seed := range uint64(seeds) {
		r := run(t, parse(t, oneCache, uniformRequests(t, dir, 1500, 20, seed), "replications=1"), Options{Workers: 1})
		count("a request table", r.Estimate(0, "lru", "hit_ratio"), 0.25)
		count("a difference", r.Difference(0, "lru", "fifo", "hit_ratio"), 0)
		r = run(t, parse(t, moving, onOffContacts(t, dir, 1500, 75, seed), fmt.Sprint("seed=", seed)), Options{Workers: 1})
		count("stays of half a batch", r.Estimate(0, "lru", "hit_ratio"), 0.125)
	}
	t.Log(covered)
	for _, name := range []string{"a request table", "a difference", "stays of half a batch"} {
		if math.Abs(covered[name]/seeds-0.95) > 3*math.Sqrt(0.95*0.05/seeds) {
			t.Errorf("%s: %.0f of %d intervals cover the truth", name, covered[name], seeds)
		}
	}
}

func TestAChangeBetweenPointsCountsIdenticalReplicationsAsOne(t *testing.T) {
	for requests, batches := range map[int]int{200: 0, 2000: 10} {
		e := parse(t, oneCache+`sweep = { "cells.capacity" = [2, 10] }`, uniformRequests(t, t.TempDir(), requests, 20, 1))
		points := run(t, e, Options{}).first().Points
		// On uniform requests, each further slot of 20 gains 1/20.
		if c, _, _ := result.Change(points[0], points[1], "lru", metric.HitRatio.Of); c.N != 1 || c.Batches != batches || c.HasInterval() != (batches > 0) || c.Low >= 0.4 || c.High <= 0.4 {
			t.Errorf("lru on %d requests: %+v", requests, c)
		}
		if c, _, _ := result.Change(points[0], points[1], "random-evict", metric.HitRatio.Of); c.N != 10 {
			t.Errorf("random eviction on %d requests: %+v", requests, c)
		}
	}
}
