package replication

import (
	"fmt"
	"math"
	"testing"

	"github.com/softhit-sim/softhit/internal/testenv"
	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

func TestOneCellOfThePapersFirstExample(t *testing.T) {
	s := load(t, `
cells = { positions = [[500, 500]], range = 1000, capacity = 1 }
catalog = { file = "catalog.csv" }
relations = { file = "related.csv" }
schemes = [{ preset = "Single" }, { preset = "SingleSCH*" }]`, abc)
	run, detail := play(t, s, Job{Detail: true})
	for i, want := range []struct {
		holds string
		score float64
	}{{"A", 3. / 7}, {"C", 4.5 / 7}} {
		if held := detail.Placements[i].Cells[0]; len(held) != 1 || detail.Catalog.ID(held[0]) != want.holds {
			t.Errorf("%s holds %v, want %s", run.Schemes[i].Name, held, want.holds)
		}
		exactly(t, "expected", metric.Expected.Of(&run.Schemes[i]), want.score)
		exactly(t, "paper_expected", metric.PaperExpected.Of(&run.Schemes[i]), want.score)
		agrees(t, run.Schemes[i])
	}
}

func TestWalkPastTwoCells(t *testing.T) {
	const schemes = `
requests = { interval = 0.02 }
schemes = [{ name = "recommend", policy = "file", file = "held.csv" }, { name = "deliver", policy = "file", file = "held.csv", serving = "deliver" }]`
	for held, want := range map[string][4]float64{
		"0,C\n1,C\n":           {0.385714286, 0.440000000, 0.385714286, 0.411428571},
		"0,A\n1,C\n":           {0.385714286, 0.394285714, 0.385714286, 0.394285714},
		"0,A\n0,C\n1,B\n1,C\n": {0.528571429, 0.622857143, 0.528571429, 0.554285714},
	} {
		run, detail := play(t, load(t, walk+schemes, abc.with("held.csv", "cell,content\n"+held)), Job{Detail: true})
		for i, s := range run.Schemes {
			exactly(t, s.Name+": expected", metric.Expected.Of(&s), want[2*i])
			exactly(t, s.Name+": paper_expected", metric.PaperExpected.Of(&s), want[2*i+1])
			agrees(t, s)
		}
		exactly(t, "covered", run.Coverage.Covered, 0.6)
		exactly(t, "independent_covered", run.Coverage.IndependentCovered, 0.64)
		if got := fmt.Sprintf("%s %.9f %.9v", detail.Users[0].ID, detail.Users[0].Q, detail.Sets); got != "ann [0.400000000 0.400000000] [{[] 0.4} {[000000000] 0.2} {[000000000 000000001] 0.2} {[000000001] 0.2}]" {
			t.Errorf("got %s", got)
		}
	}
	run, _ := play(t, load(t, walk+schemes, abc.with("held.csv", "cell,content\n0,A\n1,C\n"), "requests.patience=100"), Job{})
	exactly(t, "expected with patience", metric.Expected.Of(&run.Schemes[0]), 3.3/7)
	exactly(t, "covered, which ignores patience", run.Coverage.Covered, 0.6)
}

func TestTwoSubstitutesInReach(t *testing.T) {
	s := load(t, `
cells = { positions = [[500, 500]], range = 1000 }
catalog = { file = "catalog.csv" }
relations = { file = "related.csv" }
schemes = [
  { name = "all", policy = "file", file = "held.csv" },
  { name = "one", policy = "file", file = "held.csv", offers = 1 },
  { name = "deliver", policy = "file", file = "held.csv", serving = "deliver" },
]`, files{
		"catalog.csv": "content,popularity\nA,1\nB,0\nC,0\n",
		"related.csv": "requested,offered,utility\nA,B,0.4\nA,C,0.5\n",
		"held.csv":    "cell,content\n0,B\n0,C\n",
	})
	run, _ := play(t, s, Job{})
	for i, want := range []float64{0.7, 0.5, 0.5} {
		exactly(t, run.Schemes[i].Name, metric.Expected.Of(&run.Schemes[i]), want)
		agrees(t, run.Schemes[i])
	}
}

func TestAlgorithm2TakesTheTen(t *testing.T) {
	catalog := "content,popularity,size\nbig,1.01,30\n"
	for i := range 30 {
		if catalog += fmt.Sprintf("small%d,0.0001,1\n", i); i < 10 {
			catalog += fmt.Sprintf("ten%d,1,3\n", i)
		}
	}
	run, _ := play(t, load(t, `
cells = { positions = [[500, 500]], range = 1000, capacity = "30B" }
catalog = { file = "catalog.csv", sizes = "file" }
relations = { model = "none" }
schemes = [{ preset = "SingleSCH*" }]`, files{"catalog.csv": catalog}), Job{})
	got := run.Schemes[0]
	exactly(t, "expected", metric.Expected.Of(&got), 10/11.013)
	// Nearly every miss is the big one, and each hit has 3 bytes.
	hitBytes := 3 * float64(got.HardHits)
	exactly(t, "byte hit ratio", metric.ByteHitRatio.Of(&got), hitBytes/(hitBytes+metric.BackhaulBytes.Of(&got)))
	if perMiss := metric.BackhaulBytes.Of(&got) / float64(got.Misses); perMiss < 29 || perMiss > 30 {
		t.Errorf("a miss fetched %v bytes on average", perMiss)
	}
}

func TestYouTubeGivesTheKnownHitRatios(t *testing.T) {
	crawl := testenv.Path(t, "data/youtube-080727")
	known := []float64{0.157, 0.243, 0.363, 0.204, 0.303, 0.410, 0.243, 0.343, 0.492}
	for _, survey := range []string{"hindsight", "24h"} {
		point := replicate(t, load(t, "", nil, "catalog.file="+crawl, "time.survey="+survey), 30)
		for i, want := range known {
			// The known values are means of 30 fields too, so their standard error is ours.
			got := point.Estimate(i, metric.HitRatio.Of)
			const t29 = 2.045
			if se := math.Sqrt2 * (got.High - got.Mean) / t29; math.Abs(got.Mean-want) > 3*se {
				t.Errorf("survey %s: %s has %.3f ± %.3f, want %.3f", survey, point.SchemeNames()[i], got.Mean, se, want)
			}
		}
		if gain := point.Estimate(8, metric.HitRatio.Of).Mean / point.Estimate(5, metric.HitRatio.Of).Mean; gain < 1.15 {
			t.Errorf("survey %s: ExactSCH* is only %.3f times FemtoSCH*", survey, gain)
		}
	}
}

func TestCloudPhysicsGivesLibCacheSimsMisses(t *testing.T) {
	table := testenv.Path(t, "data/cloudphysics/cloudPhysicsIO.csv")
	for capacity, want := range map[int][]int64{100: {100215, 101495, 100973}, 1000: {94823, 95520, 95562}, 10000: {79438, 79210, 81059}} {
		run, _ := play(t, load(t, fmt.Sprintf(`
cells = { positions = [[500, 500]], range = 1000, capacity = %d }
requests = { file = '%s', columns = { content = "lbn" } }
schemes = [{ policy = "lru", serving = "hard" }, { policy = "fifo", serving = "hard" }, { policy = "lfu", serving = "hard" }]`, capacity, table), nil), Job{})
		for i, s := range run.Schemes {
			if s.Requests != 113872 || s.Misses != want[i] {
				t.Errorf("%s at %d: %d misses of %d, want %d", s.Name, capacity, s.Misses, s.Requests, want[i])
			}
		}
	}
}

func TestCheStandsBesideASingleCache(t *testing.T) {
	const single = `
time = { warmup = "1h" }
cells = { positions = [[500, 500]], range = 1000, capacity = 100 }
catalog = { count = 1000 }
requests = { interval = 10 }
schemes = [{ policy = "lru", serving = "hard" }, { name = "soft", policy = "lru" }, { policy = "lfu", serving = "hard" }]`
	run, _ := play(t, load(t, single, nil), Job{})
	lru := run.Schemes[0]
	if se := math.Sqrt(0.3781 * 0.6219 / float64(lru.Requests)); math.Abs(metric.Che.Of(&lru)-0.3778) > 5e-5 || math.Abs(metric.Satisfaction.Of(&lru)-0.3781) > 4*se {
		t.Errorf("Che says %.4f, and the simulation %.4f", metric.Che.Of(&lru), metric.Satisfaction.Of(&lru))
	}
	overlapping, _ := play(t, load(t, single, nil, "cells.positions=[[500, 500], [501, 500]]", "requests.interval=1000"), Job{})
	for _, s := range []result.Scheme{run.Schemes[1], run.Schemes[2], overlapping.Schemes[0]} {
		if !math.IsNaN(metric.Che.Of(&s)) || !math.IsNaN(metric.Expected.Of(&s)) {
			t.Errorf("%s has a formula where none holds: %+v", s.Name, s)
		}
	}
}

func TestGeographicCachingInAPoissonField(t *testing.T) {
	point := replicate(t, load(t, `
time = { duration = "1h" }
area = { width = 5000, height = 5000, edge = "torus" }
cells = { layout = "poisson", count = 500 }
users = { count = 2000, model = "static" }
catalog = { count = 100 }
requests = { interval = "1h" }
schemes = [{ policy = "geographic", serving = "hard" }, { policy = "popular", serving = "hard" }]`, nil), 40)
	for i, want := range []float64{0.3378, 0.2932} {
		if got := point.Estimate(i, metric.HitRatio.Of); math.Abs(got.Mean-want) > 2*(got.High-got.Mean) {
			t.Errorf("%s: %+v, want %v", point.SchemeNames()[i], got, want)
		}
	}
}
