package replication

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/validation"
)

const oneSpot = "cells = { positions = [[0, 0]], capacity = 100 }\nusers = { positions = [[0, 0]] }\n"

// onceEach is a request table that asks for a new content every second.
func onceEach(rows int) files {
	table := "time,content,size\n"
	for i := range rows {
		table += fmt.Sprintf("%d,c%d,%d\n", i, i, 1+i)
	}
	return files{"asked.csv": table}
}

func TestNoPolicyPredictsAContentThatNobodyHasAskedFor(t *testing.T) {
	for _, survey := range []string{"0.1", "1", "20"} {
		s := load(t, oneSpot+"requests = { file = 'asked.csv' }\n"+everyScheme(false), onceEach(300), "time.survey="+survey, "time.start=20.5")
		run, _ := play(t, s, Job{})
		for _, scheme := range run.Schemes {
			if scheme.HardHits != 0 || scheme.Requests < 279 {
				t.Errorf("survey %s, %s: %d hard hits in %d requests", survey, scheme.Name, scheme.HardHits, scheme.Requests)
			}
		}
	}
}

type policyFunc func(*caching.Problem) caching.Placement

func (f policyFunc) Place(_ context.Context, p *caching.Problem, _ rand.Source) (caching.Placement, error) {
	return f(p), nil
}

func TestAnOutsidePolicyReadsAndPlacesOnlyWhatItHasSeen(t *testing.T) {
	s := load(t, oneSpot+"requests = { file = 'asked.csv' }\ntime = { start = 5, survey = 3 }\ncatalog = { sizes = 'file' }\nrelations = { degree = 19 }\nschemes = [{}]", onceEach(20))
	s.Schemes[0].Policy = policyFunc(func(p *caching.Problem) caching.Placement {
		c := p.Catalog
		got := fmt.Sprintf("%q %.2f %v %v %d %d", c.IDs, c.Popularity, c.Sizes, slices.Sorted(slices.Values(p.Candidates)), c.Relations.Len(), p.Pools[0].Profile.Relations.Len())
		if want := `["" "" "c2" "c3" "c4"] [0.00 0.00 0.33 0.33 0.33] [5 5 3 4 5] [2 3 4] 6 6`; got != want || p.Capacities[0] != 400 {
			t.Errorf("the policy read %s and room for %g, want %s and 400", got, p.Capacities[0], want)
		}
		return caching.Placement{{0, 3, 5, 19}}
	})
	run, detail := play(t, s, Job{Detail: true})
	if got := fmt.Sprint(detail.Placements[0].Cells); got != "[[3]]" || !strings.Contains(fmt.Sprint(run.Notes), "had not seen") {
		t.Errorf("placed %s; notes %q", got, run.Notes)
	}
}

// prefetcher fetches the content whose number comes next.
type prefetcher struct{ caches *online.Caches }

func (prefetcher) NewLearner(s online.Setting, _ rand.Source) (online.Learner, error) {
	return prefetcher{s.Caches}, nil
}

func (p prefetcher) Observe(r *online.Request) error {
	return p.caches.Insert(0, (r.Content+1)%int32(p.caches.NumContents()))
}

func TestAnOutsideLearnerFetchesOnlyWhatItHasSeen(t *testing.T) {
	s := load(t, oneSpot+"requests = { file = 'asked.csv' }\nschemes = [{ name = 'ahead', policy = 'gradient' }]", onceEach(20))
	s.Schemes[0].Joint = prefetcher{}
	if _, _, err := attempt(t, NewInputs(nil), s, Job{}); !strings.Contains(fmt.Sprint(err), `"ahead": it fetched content 1 before`) {
		t.Errorf("the error is %v", err)
	}
}

func TestTiesOfCountsGoByTheSeedAndNotByTheReplication(t *testing.T) {
	placed := func(seed, replication int) string {
		s := load(t, oneSpot+"requests = { file = 'asked.csv' }\nschemes = ['Single']", onceEach(200), fmt.Sprint("seed=", seed), "cells.capacity=5")
		_, detail := play(t, s, Job{Replication: replication, Detail: true})
		return fmt.Sprint(detail.Placements[0].Cells)
	}
	if first := placed(1, 0); first != placed(1, 3) || first == placed(2, 0) || first == "[[0 1 2 3 4]]" {
		t.Errorf("placed %s, in another replication %s, and with another seed %s", first, placed(1, 3), placed(2, 0))
	}
}

func TestSpareRoomDoesNotGoToASyntheticCatalogsTopRanks(t *testing.T) {
	for _, keys := range []string{"time = { warmup = 100, duration = 50 }\ncatalog = { count = 5000, exponent = 1 }", "time = { survey = 10, duration = 5000 }\ncatalog = { count = 5000, exponent = 1, lifetime = 10 }"} {
		s := load(t, oneSpot+"requests = { interval = 5 }\nschemes = [{ replan = 100 }]\n"+keys, nil)
		var placed []int32
		s.Schemes[0].Policy = policyFunc(func(p *caching.Problem) caching.Placement {
			placement, _ := caching.Popular{}.Place(t.Context(), p, nil)
			if slices.Contains(p.Popularity, 0) && placed == nil {
				placed = slices.DeleteFunc(slices.Clone(placement[0]), func(k int32) bool { return p.Popularity[k] > 0 })
			}
			return placement
		})
		play(t, s, Job{})
		// By chance, one in fifty is among the top 100.
		if top := slices.DeleteFunc(slices.Clone(placed), func(k int32) bool { return k >= 100 }); len(placed) < 50 || len(top) > 8 {
			t.Errorf("%s\nspare room went to %v", keys, placed)
		}
	}
}

func TestThePapersObjectiveLosesNothingWhereItIsExact(t *testing.T) {
	for name, keys := range map[string]string{
		"many users stand still": `area = { width = 5000, height = 5000 }
cells = { count = 500 }
users = { model = "static", count = 8000, interval = "1d" }`,
		"one busy user among many": `users = [{ model = "static", count = 10000, interval = "10h" }, { positions = [[500, 500]], interval = 3.6, ranking = "reversed" }]`,
	} {
		run, _ := play(t, load(t, keys+"\ntime = { duration = 600 }\ncatalog = { count = 200 }\nschemes = ['Femto', 'Exact', 'FemtoSCH*', 'ExactSCH*']", nil), Job{})
		for i := 0; i < 4; i += 2 {
			paper, exact := &run.Schemes[i], &run.Schemes[i+1]
			exactly(t, name+": "+paper.Name, metric.Expected.Of(paper), metric.Expected.Of(exact))
			exactly(t, name+": paper_expected", metric.PaperExpected.Of(paper), metric.Expected.Of(paper))
		}
	}
}

func TestASampleKeepsABusyUser(t *testing.T) {
	// One user makes half of the requests, so any sample must have it at that weight.
	s := load(t, `time = { duration = 600 }
users = [{ count = 300, interval = 300 }, { positions = [[500, 500]], interval = 1, ranking = "reversed" }]
analysis = { paper_sample_users = 10 }
schemes = ["Femto"]`, nil)
	var shapes []string
	s.Schemes[0].Policy = policyFunc(func(p *caching.Problem) caching.Placement {
		shapes = append(shapes, fmt.Sprintf("%d of %.4f, %d of %.4f", len(p.Pools[0].Users), p.Pools[0].Users[0].Weight, len(p.Pools[1].Users), p.Pools[1].Users[0].Weight))
		return make(caching.Placement, len(p.Cells))
	})
	if play(t, s, Job{}); shapes[0] != "9 of 0.0556, 1 of 0.5000" {
		t.Errorf("the sample has %s", shapes[0])
	}
}

func TestSampleCostEstimatesWhatASampleLoses(t *testing.T) {
	const keys = `time = { duration = 600 }
area = { width = 2000, height = 2000 }
cells = { count = 80 }
users = { count = 2000, interval = "1d" }
catalog = { count = 200 }
schemes = ["Femto", "Exact"]`
	all, sampled := replicate(t, load(t, keys, nil), 6), replicate(t, load(t, keys, nil, "analysis.paper_sample_users=200"), 6)
	lost := all.Estimate(0, metric.Expected.Of).Mean - sampled.Estimate(0, metric.Expected.Of).Mean
	if said := sampled.Estimate(0, metric.SampleCost.Of).Mean; !(lost > 0.001 && said > lost/2 && said < 2*lost) {
		t.Errorf("the sample lost %.4f, and sample_cost is %.4f", lost, said)
	}
	if all.Estimate(0, metric.SampleCost.Of).N+sampled.Estimate(1, metric.SampleCost.Of).N > 0 {
		t.Error("a scheme that planned for all users has a sample_cost")
	}
	if notes := fmt.Sprint(sampled.Runs[0].Notes); !strings.Contains(notes, "paper_sample_users = 200,") {
		t.Errorf("the notes do not name the fixed size: %s", notes)
	}
}

// A roomy cache is first in, first out with so many slots more than its capacity.
type roomy struct {
	extra, slots int
	held         []int32
}

func (r roomy) NewCache(capacity float64, _ rand.Source) online.Cache {
	return &roomy{slots: int(capacity) + r.extra}
}
func (r *roomy) Holds(k int32) bool   { return slices.Contains(r.held, k) }
func (r *roomy) Refresh(k int32) bool { return r.Holds(k) }
func (r *roomy) Insert(k int32, _ float64) bool {
	r.held = append(r.held, k)
	r.held = r.held[max(0, len(r.held)-r.slots):]
	return true
}

func TestAnOnlineCacheOverItsCapacityFailsItsRun(t *testing.T) {
	for _, extra := range []int{0, 1, 1 << 20} {
		s := load(t, oneSpot+"requests = { interval = 60 }\nschemes = [{ name = 'mine', policy = 'fifo' }]", nil)
		s.Schemes[0].Online = roomy{extra: extra}
		_, _, err := attempt(t, NewInputs(nil), s, Job{})
		if said := fmt.Sprint(err); (extra > 0) != strings.Contains(said, `scheme "mine": its policy holds 101 in cell 0, whose capacity is 100`) || extra == 0 && err != nil {
			t.Errorf("with %d slots too many: %v", extra, err)
		}
	}
}

func TestAPlacementFileIsToldOfOtherDrawsOrHasOneForEach(t *testing.T) {
	const keys = "time = { duration = 600 }\ncatalog = { count = 100 }\n"
	one, each := "cell,content\n", "replication,cell,content\n"
	for r := range 2 {
		_, detail := play(t, load(t, keys+"schemes = ['ExactSCH*']", nil), Job{Replication: r, Detail: true})
		for j, held := range detail.Placements[0].Cells {
			for _, k := range held {
				if each += fmt.Sprintf("%d,%d,%d\n", r, j, k); r == 0 {
					one += fmt.Sprintf("%d,%d\n", j, k)
				}
			}
		}
	}
	second := func(table string, replication int, sets ...string) (lead float64, notes string, err error) {
		s := load(t, keys+"schemes = ['ExactSCH*', { name = 'mine', policy = 'file', file = 'mine.csv' }]", files{"mine.csv": table}, sets...)
		run, _, err := attempt(t, NewInputs(nil), s, Job{Replication: replication})
		if err != nil {
			return 0, "", err
		}
		return metric.Expected.Of(&run.Schemes[0]) - metric.Expected.Of(&run.Schemes[1]), strings.Join(run.Notes, " "), nil
	}
	if lead, notes, _ := second(one, 1); lead <= 0 || !strings.Contains(notes, "each: the cells' positions, the relations. ") {
		t.Errorf("one placement: behind by %g; notes %q", lead, notes)
	}
	if _, notes, _ := second(one, 1, "cells.layout=grid"); !strings.Contains(notes, "each: the relations. ") {
		t.Errorf("a grid: notes %q", notes)
	}
	if _, notes, err := second(one, 1, "cells.layout=grid", "relations.model=none"); err != nil || strings.Contains(notes, "anew") {
		t.Errorf("nothing drawn: notes %q, %v", notes, err)
	}
	if lead, notes, err := second(each, 1); err != nil || lead != 0 || strings.Contains(notes, "anew") {
		t.Errorf("a placement for each: behind by %g; notes %q, %v", lead, notes, err)
	}
	for table, want := range map[string]string{each: "no row is of replication 2", "replication,cell,content\nx,0,0\n": `mine.csv:2: replication "x"`} {
		if _, _, err := second(table, 2); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAnEntryAtALegsStartCounts(t *testing.T) {
	everySecond := "user,time,x,y\n"
	for s := range 2001 {
		everySecond += fmt.Sprintf("a,%d,%d,0\n", s, min(s, 2000-s))
	}
	for _, trace := range []string{"user,time,x,y\na,0,0,0\na,1000,1000,0\na,2000,0,0\n", everySecond} {
		point := judged(t, load(t, "cells = { positions = [[500, 0]] }\nusers = { file = 'a.csv', max_gap = 2000 }", files{"a.csv": trace}), 1)
		exactly(t, "contacts_per_hour", validation.Estimate(point, "contacts_per_hour").Mean, 3.6)
		exactly(t, "mean_stay", validation.Estimate(point, "mean_stay").Mean, 400)
	}
	// Streets touch these cells, and cross them exactly at crossings. A touch is no meeting.
	rate := func(reach string) float64 {
		s := load(t, "cells = { layout = 'grid', count = 25 }\nusers = { model = 'manhattan', speed = 1, count = 10 }", nil, "cells.range="+reach)
		return validation.Estimate(judged(t, s, 1), "contacts_per_hour").Mean
	}
	if at, below := rate("200"), rate("199.999"); !(math.Abs(at-below) < 0.05 && math.Abs(at-19.7) < 0.5) {
		t.Errorf("%.2f contacts an hour at a range of 200, and %.2f just below it; want 19.7", at, below)
	}
}

func TestAWaitDoesNotDependOnTheFixes(t *testing.T) {
	standing := func(step int) files {
		trace := "user,time,x,y\n"
		for user := range 3 {
			for s := 0; s <= 36000; s += step {
				trace += fmt.Sprintf("%d,%d,0,0\n", user, s)
			}
		}
		return files{"a.csv": trace}
	}
	const keys = `cells = { positions = [[0, 0]], capacity = 5 }
users = { file = "a.csv" }
catalog = { count = 100 }
relations = { model = "none" }
requests = { patience = "10m", interval = 60 }
schemes = [{ policy = "lru" }]`
	coarse, fine := replicate(t, load(t, keys, standing(36000)), 2), replicate(t, load(t, keys, standing(10)), 2)
	for r := range coarse.Runs {
		wantSameTallies(t, r, coarse.Runs[r], fine.Runs[r])
	}
	// A run's hit ratio has a standard deviation of 0.014.
	if e := coarse.Estimate(0, metric.HitRatio.Of); math.Abs(e.Mean-0.408) > 0.04 {
		t.Errorf("the hit ratio is %.3f, want 0.408", e.Mean)
	}
}
