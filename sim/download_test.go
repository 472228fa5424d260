package sim

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

func TestPicoRatesAreTheKnownOnes(t *testing.T) {
	for metres, want := range map[float64]float64{50: 123.07e6, 100: 86.41e6, 200: 50.12e6} {
		if got := picoRate(metres); math.Abs(got-want) > 0.005e6 {
			t.Errorf("%v at %v m, want %v", got, metres, want)
		}
	}
	if steps := PicoSteps(195); len(steps) != 20 || steps[0] != (RateStep{10, picoRate(10)}) || steps[19] != (RateStep{200, picoRate(195)}) {
		t.Errorf("got %v", steps)
	}
}

func TestASharedCellIsAProcessorSharingQueue(t *testing.T) {
	for _, sizes := range [][]float64{{3, 3, 3}, {1, 1.5, 7.5}} { // both have the mean 3
		var delays, busy []float64
		for seed := range uint64(20) {
			s := walk(Scheme{Placement: caching.Placement{{a, b, c}, {}}})
			s.Cohorts[0].Group.Model = mobility.Static{Positions: []r2.Point{{X: 400, Y: 500}}}
			s.Catalog.Sizes, s.Cohorts[0].Rate, s.Cohorts[0].Seed, s.From, s.To = sizes, 0.2, seed, 500, 30000
			e := s.Engine()
			e.Links = &Links{Steps: []RateStep{{Rate: 8}}, MacroRate: 1, Sharing: true}
			d := play(t, e).Downloads[0]
			delays, busy = append(delays, d.Delay/float64(d.Count)), append(busy, d.Cells[0].Busy)
		}
		for want, values := range map[float64][]float64{3 / (1 - 0.6): delays, 0.6: busy} {
			if mean, sd := stat.MeanStdDev(values, nil); math.Abs(mean-want) > 4*stat.StdErr(sd, 20) {
				t.Errorf("sizes %v: %.4f ± %.4f, want %v", sizes, mean, stat.StdErr(sd, 20), want)
			}
		}
	}
}

// A steppedDownload is a download in the plain replay.
type steppedDownload struct {
	start, asked, left float64
	user, content      int32
	own                []int32
	sender             int32
}

// holdings is what the cells hold from a time on.
type holdings struct {
	from float64
	held [][]bool
}

// replayInSteps is the plain twin of the downloads: it moves all users by dt and applies the rules.
func replayInSteps(s *Simulation, l *Links, nearest bool, downloads []*steppedDownload, history []holdings, dt float64) (sums Downloads) {
	area, cells := s.Field.Area(), s.Field.Cells()
	sums.Cells = make([]CellDownloads, len(cells))
	var cursors []mobility.Cursor
	for i := range s.Cohorts[0].Group.Count {
		cursors = append(cursors, mobility.NewCursor(s.Cohorts[0].Group.Path(area, i)))
	}
	for now := dt / 2; len(downloads) > 0; now += dt {
		for len(history) > 1 && history[1].from <= now {
			history = history[1:]
		}
		rates, sharers := map[*steppedDownload]float64{}, make([]float64, len(cells))
		for _, d := range downloads {
			if d.start > now {
				break
			}
			var inRange []int32
			var p r2.Point
			if leg, ok := cursors[d.user].Seek(now); ok && leg.Start <= now {
				p = leg.At(now)
				inRange = s.Field.InRange(p, nil)
			}
			metres := func(j int32) float64 { return area.Displacement(p, cells[j].Position).Norm() }
			slices.SortFunc(inRange, func(i, j int32) int { return int(math.Copysign(1, metres(i)-metres(j))) })
			if nearest {
				inRange = inRange[:min(1, len(inRange))]
			}
			d.own = slices.DeleteFunc(d.own, func(j int32) bool { return !history[0].held[j][d.content] })
			best, bits := int32(None), 0.0
			for _, j := range inRange {
				step := 0
				for step < len(l.Steps)-1 && metres(j) > l.Steps[step].Distance {
					step++
				}
				if rate := l.Steps[step].Rate; history[0].held[j][d.content] && !slices.Contains(d.own, j) && (rate > bits || rate == bits && j == d.sender) {
					best, bits = j, rate
				}
			}
			if d.sender != unassigned && d.sender != best && d.asked >= s.From {
				sums.Handovers++
			}
			if d.sender, rates[d] = best, l.MacroRate; best != None {
				rates[d] = bits
				sharers[best]++
			}
		}
		for j, n := range sharers {
			if n > 0 && now > s.From && now < s.To {
				sums.Cells[j].Busy += dt / (s.To - s.From)
			}
		}
		downloads = slices.DeleteFunc(downloads, func(d *steppedDownload) bool {
			bytes, from := rates[d]/8*dt, &sums.MacroBytes
			if d.sender >= 0 {
				if from = &sums.CellBytes; l.Sharing {
					bytes /= sharers[d.sender]
				}
			}
			bytes = min(bytes, d.left)
			if d.left -= bytes; d.asked >= s.From {
				if *from += bytes; d.left == 0 {
					sums.DelayPercentiles = append(sums.DelayPercentiles, now-d.asked)
				}
			}
			return d.left == 0
		})
	}
	slices.Sort(sums.DelayPercentiles)
	return sums
}

func TestDownloadsAgreeWithAFineSteppedReplay(t *testing.T) {
	const dt, contents, cells = 0.004, 5, 6
	var handovers int64
	for seed := range uint64(24) {
		r := rand.New(rand.NewPCG(seed, 11))
		area := mobility.Area{Width: 400, Height: 300, Torus: r.IntN(3) == 0}
		var sites []mobility.Cell
		for range cells {
			sites = append(sites, mobility.Cell{Position: area.RandomPoint(r), Range: 60 + 140*r.Float64()})
		}
		place := func(context.Context, float64, []float64) (placement caching.Placement, _ error) {
			for range cells {
				placement = append(placement, []int32{r.Int32N(2), 2 + r.Int32N(3)})
			}
			return placement, nil
		}
		scheme := lru(slices.Repeat([]float64{12}, cells)...)
		if seed%3 > 0 {
			scheme.Caches, scheme.Replan, scheme.Period = nil, place, float64(seed%3-1)*9
			scheme.Placement, _ = place(t.Context(), 0, nil)
		}
		scheme.Nearest = r.IntN(3) == 0
		s := walk(scheme)
		s.Field, s.From, s.To, s.Patience = mobility.NewField(area, sites), 10, 50, float64(r.IntN(2)*6)
		s.Catalog = &recommender.Catalog{Popularity: make([]float64, contents), Sizes: []float64{3, 4, 5, 6, 8}}
		s.Cohorts[0].Profile.Popularity, s.Cohorts[0].Rate = slices.Repeat([]float64{1. / contents}, contents), 0.12
		s.Cohorts[0].Profile.Relations = recommender.NewRelations(contents, []recommender.Relation{{Requested: 0, Offered: 3, Utility: 0.7}})
		s.Cohorts[0].Group = mobility.Group{Model: mobility.RandomWaypoint{Speed: mobility.Range{Low: 5, High: 25}, Pause: mobility.Range{High: 5}}, Count: 4, Seed: seed}
		e := s.Engine()
		e.Links = &Links{Steps: []RateStep{{40, 16}, {90, 10}, {100, 6}}[:1+2*r.IntN(2)], MacroRate: 4, Sharing: seed%2 == 0}

		// The replay takes from the engine only how requests ended, and what the cells held.
		var downloads []*steppedDownload
		var history []holdings
		var delays []float64
		e.Collectors = []NamedCollector{{"replay", plugIn(func(run *Run) {
			look := func() {
				now := holdings{from: run.Now(), held: make([][]bool, cells)}
				for j := range int32(cells) {
					for k := range int32(contents) {
						now.held[j] = append(now.held[j], run.Holds(0, j, k))
					}
				}
				history = append(history, now)
			}
			for at := 0.0; at < s.To; at += 9 {
				run.At(at+1e-9, look)
			}
			run.Listen(func(e Event) {
				look()
				d := &steppedDownload{start: e.Time, asked: e.Time - e.Wait, left: s.Catalog.Sizes[e.Content], user: e.User, content: e.Content, sender: unassigned}
				for j := range int32(cells) {
					if n := len(history); scheme.Caches != nil && history[n-1].held[j][e.Content] && !history[n-2].held[j][e.Content] {
						d.own = append(d.own, j)
					}
				}
				downloads = append(downloads, d)
			}, HardHit, SoftHit, Miss)
			run.Listen(func(e Event) {
				if e.Counted {
					delays = append(delays, e.Wait)
				}
			}, DownloadEnd)
		})}}
		got := play(t, e).Downloads[0]
		bytes := 0.0
		for _, d := range downloads {
			if d.asked >= s.From {
				bytes += d.left
			}
		}
		want := replayInSteps(s, e.Links, scheme.Nearest, downloads, history, dt)
		slices.Sort(delays)
		within := func(tolerance float64) func(x, y float64) bool {
			return func(x, y float64) bool { return math.Abs(x-y) <= tolerance }
		}
		// Each change of rate is off by up to a step, and rates differ up to twelvefold.
		if !slices.EqualFunc(delays, want.DelayPercentiles, within(25*dt)) || !slices.EqualFunc(got.Cells, want.Cells, func(x, y CellDownloads) bool { return within(dt)(x.Busy, y.Busy) }) ||
			math.Abs(got.CellBytes-want.CellBytes) > 50*dt || got.Handovers != want.Handovers {
			t.Errorf("seed %d: delays %.3f and %+v,\nbut in steps %+v", seed, delays, got, want)
		}
		if rank := (95*len(delays) + 99) / 100; math.Abs(got.CellBytes+got.MacroBytes-bytes) > 1e-9 || math.Abs(got.DelayPercentiles[95]/delays[rank-1]-1) > 0.002 {
			t.Errorf("seed %d: %+v, of %v bytes with the delays %v", seed, got, bytes, delays)
		}
		handovers += got.Handovers
	}
	if handovers < 100 {
		t.Errorf("only %d handovers were tried", handovers)
	}
}

func TestLinksChangeNoHitAndWorkersNoByte(t *testing.T) {
	for seed := range uint64(8) {
		outcome := func(links *Links, workers int) *Outcome {
			s := randomTown(seed)
			s.Schemes, s.Workers = append(s.Schemes, lru(slices.Repeat([]float64{15}, len(s.Field.Cells()))...)), workers
			e := s.Engine()
			e.Links, e.Dwell, e.Load = links, s.Patience/8*float64(seed%2), &LoadGrid{r2.RectFromPoints(r2.Point{X: -1e4, Y: -1e4}, r2.Point{X: 1e4, Y: 1e4}), 30, 20}
			return play(t, e)
		}
		links := &Links{Steps: []RateStep{{80, 4}, {200, 2}}, MacroRate: 0.5, Sharing: true}
		one, many, without := outcome(links, 1), outcome(links, 7), outcome(nil, 2)
		if !reflect.DeepEqual(one.Tallies, without.Tallies) || !reflect.DeepEqual(one.Downloads, many.Downloads) || !reflect.DeepEqual(one.Loads, many.Loads) {
			t.Errorf("seed %d: the results differ", seed)
		}
		for i, load := range without.Loads {
			var hits, requests, misses int64
			for _, cell := range load.Cells {
				hits += cell.Hits
			}
			for part := range load.Requests {
				requests, misses = requests+load.Requests[part], misses+load.Misses[part]
			}
			if tally := one.Tallies[i]; hits != tally.HardHits+tally.SoftHits || requests != tally.Requests() || misses != tally.Misses || one.Downloads[i].Count != requests {
				t.Errorf("seed %d: the load has %d hits and %d misses of %d, and the tally %+v", seed, hits, misses, requests, tally.Counts)
			}
		}
	}
}

// With a listener, every download goes through the queue.
func TestListeningToDownloadsChangesNoBit(t *testing.T) {
	for seed := range uint64(8) {
		outcome := func(kind Kind) *Outcome {
			e := randomTown(seed).Engine()
			e.Links = &Links{Steps: []RateStep{{80, 4}, {200, 2}}, MacroRate: 0.7, Sharing: seed%2 == 0, EqualSize: 3}
			e.Collectors = []NamedCollector{{"listener", plugIn(func(run *Run) { run.Listen(func(Event) {}, kind) })}}
			return play(t, e)
		}
		heard, unheard := outcome(DownloadEnd), outcome(Miss)
		if !reflect.DeepEqual(heard, unheard) || heard.Downloads[0].MacroBytes == 0 {
			t.Errorf("seed %d: %+v with a listener,\nand %+v without", seed, heard.Downloads, unheard.Downloads)
		}
	}
}

func TestDownloadsThatNeverEndStopTheRun(t *testing.T) {
	for want, rate := range map[string]float64{"which is the limit: they start faster": 3000, "a year after": 0.01} {
		s := walk(Scheme{Placement: caching.Placement{{}, {}}})
		s.Cohorts[0].Rate = rate
		e := s.Engine()
		e.Links = &Links{Steps: []RateStep{{Rate: 1}}, MacroRate: 1, EqualSize: 1e9}
		if _, err := e.Run(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestDwellInAPoissonField(t *testing.T) {
	area := mobility.Area{Width: 3000, Height: 3000, Torus: true}
	for dwell, want := range map[float64]float64{10: 0.6280, 0: 0.7800} {
		var covered, hit []float64
		for seed := range uint64(150) {
			var cells []mobility.Cell
			for _, p := range (mobility.Poisson{Count: 90}).Sites(area, rand.NewPCG(seed, 12)) {
				cells = append(cells, mobility.Cell{Position: p, Range: 100})
			}
			s := walk(Scheme{Placement: slices.Repeat(caching.Placement{{a, b, c}}, len(cells))})
			s.Field, s.Patience, s.To, s.Cohorts[0].Rate, s.Cohorts[0].Seed = mobility.NewField(area, cells), 60, 4000, 0.05, seed
			s.Cohorts[0].Group.Model = script{{End: 1e4, Velocity: r2.Point{X: 10 * math.Cos(1), Y: 10 * math.Sin(1)}}}
			e := s.Engine()
			e.Dwell = dwell
			tally := play(t, e).Tallies[0]
			coverage, _, _ := Measure(t.Context(), e.Populations[0], mobility.Survey{To: s.To, Patience: 60, Dwell: dwell})
			covered, hit = append(covered, coverage.Covered), append(hit, float64(tally.HardHits)/float64(tally.Requests()))
		}
		for _, values := range [][]float64{covered, hit} {
			if mean, sd := stat.MeanStdDev(values, nil); math.Abs(mean-want) > 4*stat.StdErr(sd, 150) {
				t.Errorf("dwell %v: %.4f ± %.4f, want %v", dwell, mean, stat.StdErr(sd, 150), want)
			}
		}
	}
}

// With whole seconds for contacts and half seconds for requests, the requests are an exact sample.
func TestDwellAgreesWithItsDefinition(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 13))
		var rows []mobility.Contact
		for range 14 {
			start := float64(r.IntN(60))
			rows = append(rows, mobility.Contact{Start: start, End: start + float64(r.IntN(9)), Cell: r.Int32N(3) - 1})
		}
		dwell, nearest := float64(1+r.IntN(5)), r.IntN(2) == 0
		s := walk(Scheme{Placement: caching.Placement{{a}, {}}, Nearest: nearest})
		s.From, s.To, s.Patience, s.Replay = 5, 50, dwell+float64(r.IntN(3)*4), []Request{}
		stay := func(cell int32, at float64) (seconds float64) {
			for slices.ContainsFunc(rows, func(c mobility.Contact) bool { return c.Cell == cell && c.Start < at-seconds && at-seconds < c.End }) {
				seconds++
			}
			return seconds
		}
		var present, hits, wait float64
		for now := s.From + 0.5; now < s.To; now++ {
			if s.Replay = append(s.Replay, Request{now, 0, a}); stay(-1, now)+stay(0, now)+stay(1, now) == 0 {
				continue
			}
			waited, stayed := 0.0, 0.0
			for ; waited < s.Patience && stayed < dwell; waited += 0.5 {
				own, other := stay(0, now+waited+0.25), stay(1, now+waited+0.25)
				if stayed += 0.5; own == 0 || nearest && other > 0 && other < own {
					stayed = 0
				}
			}
			if present, wait = present+1, wait+waited; stayed == dwell {
				hits++
			}
		}
		e := s.Engine()
		e.Dwell, e.Populations[0].Source = dwell, mobility.NewContactTable(2, [][]mobility.Contact{rows})
		got := play(t, e).Tallies[0]
		coverage, _, _ := Measure(t.Context(), e.Populations[0], mobility.Survey{From: s.From, To: s.To, Patience: s.Patience, Dwell: dwell, Nearest: nearest})
		share := 0.0
		for _, set := range coverage.Sets {
			if slices.Contains(set.Cells, 0) {
				share += set.Share
			}
		}
		if float64(got.HardHits) != hits || float64(got.Requests()) != present || got.Wait != wait || math.Abs(share*present-hits) > 1e-9 {
			t.Errorf("seed %d: %+v, a wait of %v and a share of %v; want %v of %v, and %v", seed, got.Counts, got.Wait, share, hits, present, wait)
		}
	}
}

func TestNoHandoverCarriesNoBytes(t *testing.T) {
	// Discs that touch, at places that round: the download goes from one to the next.
	var cells []mobility.Cell
	for _, x := range []float64{100.1, 300.3, 500.5, 700.7, 900.9} {
		cells = append(cells, mobility.Cell{Position: r2.Point{X: x, Y: 500}, Range: 100.1})
	}
	for _, nearest := range []bool{false, true} {
		s := walk(Scheme{Placement: slices.Repeat(caching.Placement{{a}}, len(cells)), Nearest: nearest})
		s.Field, s.Replay = mobility.NewField(s.Field.Area(), cells), []Request{{10, 0, a}}
		e := s.Engine()
		e.Links = &Links{Steps: []RateStep{{Rate: 8}}, MacroRate: 1, EqualSize: 900}
		if got := play(t, e).Downloads[0]; got.Handovers != 4 || got.MacroBytes != 0 || math.Abs(got.Delay-900) > 1e-9 {
			t.Errorf("nearest %v: got %+v", nearest, got)
		}
	}
	// The content is evicted at the very instant of the hit.
	s := walk(lru(1, 1))
	s.Replay = []Request{{210, 0, a}, {300, 0, a}, {300, 0, b}}
	e := s.Engine()
	e.Links = &Links{Steps: []RateStep{{Rate: 8}}, MacroRate: 8, EqualSize: 5}
	if got := play(t, e).Downloads[0]; got.Handovers != 0 {
		t.Errorf("got %+v", got)
	}
}
