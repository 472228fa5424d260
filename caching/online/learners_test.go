package online

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/softhit-sim/softhit/recommender"
)

var (
	jointPolicies = []JointPolicy{MarginalLFU{}, QLRUDelta{Q: 0.1}, Gradient{}}
	deliver       = recommender.Deliver{MaxUtility: 1}

	toyPopularity = []float64{0.4, 0.3, 0.2, 0.1}
	toyRelations  = relate(4, [][3]float64{{0, 1, 0.8}, {1, 0, 0.8}, {1, 2, 0.5}, {2, 1, 0.5}, {2, 3, 0.3}, {3, 2, 0.3}})
)

// relate takes the requested content, the offered one and the utility.
func relate(contents int, rows [][3]float64) *recommender.Relations {
	var pairs []recommender.Relation
	for _, row := range rows {
		pairs = append(pairs, recommender.Relation{Requested: int32(row[0]), Offered: int32(row[1]), Utility: row[2]})
	}
	return recommender.NewRelations(contents, pairs)
}

func catalogOf(contents int) *recommender.Catalog {
	return &recommender.Catalog{Popularity: make([]float64, contents)}
}

// A testField feeds requests to a learner.
type testField struct {
	tb       testing.TB
	caches   *Caches
	learner  Learner
	serving  recommender.Valuer
	profile  recommender.Profile
	inserted int
}

func newTestField(tb testing.TB, policy JointPolicy, catalog *recommender.Catalog, relations *recommender.Relations, serving recommender.Valuer, seed uint64, capacities ...float64) *testField {
	f := &testField{tb: tb, serving: serving, profile: recommender.Profile{Relations: relations}}
	f.caches = NewCaches(capacities, catalog, func(_, _ int32, inserted bool) {
		if inserted {
			f.inserted++
		}
	})
	var err error
	if f.learner, err = policy.NewLearner(Setting{Caches: f.caches, Serving: serving}, rand.NewPCG(seed, 1)); err != nil {
		tb.Fatal(err)
	}
	return f
}

// value is a request's mean satisfaction, by its definition.
func (f *testField) value(content int32, cells []int32) float64 {
	inReach := func(n int32) bool {
		return slices.ContainsFunc(cells, func(cell int32) bool { return f.caches.Holds(cell, n) })
	}
	if inReach(content) {
		return 1
	}
	var offers []recommender.Offer
	related := f.profile.Relations.Substitutes(content)
	for i, n := range related.Contents {
		if inReach(n) {
			offers = append(offers, recommender.Offer{Content: n, Utility: related.Utilities[i]})
		}
	}
	slices.SortFunc(offers, bestFirst)
	return f.serving.Value(offers)
}

func (f *testField) request(content int32, cells ...int32) *Request {
	return &Request{Content: content, Taken: Miss, Cells: cells, Met: cells, Utilities: &f.profile}
}

func (f *testField) observe(content int32, cells ...int32) {
	if err := f.learner.Observe(f.request(content, cells...)); err != nil {
		f.tb.Fatal(err)
	}
}

func (f *testField) serve(content int32, cells ...int32) float64 {
	defer f.observe(content, cells...)
	return f.value(content, cells)
}

// wantLongRunMean compares within four standard errors of the means of 40 batches, and slack.
func wantLongRunMean(t *testing.T, name string, want, slack float64, popularity []float64, serve func(content int32, random *rand.Rand) float64) {
	t.Helper()
	const batch = 25_000
	sampler, random, means := recommender.NewSampler(popularity), rand.New(rand.NewPCG(3, 4)), make([]float64, 41)
	for i := range len(means) * batch {
		means[i/batch] += serve(sampler.Pick(random.Uint64()), random) / batch
	}
	got, std := stat.MeanStdDev(means[1:], nil)
	if t.Logf("%s: %.4f ± %.4f, known %v", name, got, std/math.Sqrt(40), want); math.Abs(got-want) > 4*std/math.Sqrt(40)+slack {
		t.Errorf("%s is off", name)
	}
}

// The known values are those of exact Markov chains, but for the last.
func TestLearnersHaveTheirKnownValues(t *testing.T) {
	one := newTestField(t, QLRUDelta{Q: 0.1}, catalogOf(4), toyRelations, deliver, 1, 2)
	wantLongRunMean(t, "qlru-delta in one cell", 0.815107, 0, toyPopularity, func(k int32, _ *rand.Rand) float64 { return one.serve(k, 0) })

	two, sets := newTestField(t, QLRUDelta{Q: 0.1}, catalogOf(4), nil, deliver, 1, 2, 2), [][]int32{{0}, {1}, {0, 1}, {0, 1}, {0, 1}}
	wantLongRunMean(t, "qlru-delta in two cells", 0.761672, 0, toyPopularity, func(k int32, random *rand.Rand) float64 { return two.serve(k, sets[random.IntN(5)]...) })

	twoLRU := func(capacity float64) func(int32, *rand.Rand) float64 {
		cache := TwoLRU{}.NewCache(capacity, nil)
		return func(k int32, _ *rand.Rand) float64 {
			if step(cache, k, 1) {
				return 1
			}
			return 0
		}
	}
	wantLongRunMean(t, "2-lru", 0.616465, 0, toyPopularity, twoLRU(2))
	wantLongRunMean(t, "2-lru under Zipf", 0.476, 0.0005, zipf1000, twoLRU(100))
}

func TestTwoLRUFollowsTheUpdateRule(t *testing.T) {
	for update, want := range map[Update][]int{One: {0, 1, 0}, Lazy: {0, 1, 0}, All: {0, 2, 0}} {
		network := NewNetwork(TwoLRU{}, update, []float64{1, 1}, rand.NewPCG(1, 1))
		for i := range want {
			if got := network.Observe([]int32{0, 1}, 7, 1, Miss); got != want[i] {
				t.Errorf("%s: request %d made %d copies, want %d", update, i, got, want[i])
			}
		}
	}
}

func randomRelations(contents, degree int, random *rand.Rand) *recommender.Relations {
	rows := make([][3]float64, contents*degree)
	for i := range rows {
		rows[i] = [3]float64{float64(i / degree), float64(random.IntN(contents)), float64(1+random.IntN(8)) / 8}
	}
	return relate(contents, rows)
}

var valuers = []recommender.Valuer{deliver, recommender.Recommend{}, recommender.Recommend{Offers: 2}}

func TestMarginalsAreThoseOfBruteForce(t *testing.T) {
	const contents = 9
	for seed := range uint64(300) {
		random, cells := rand.New(rand.NewPCG(seed, 0)), []int32{0, 2}
		f := newTestField(t, QLRUDelta{}, catalogOf(contents), randomRelations(contents, 6, random), valuers[seed%3], seed, 9, 9, 9)
		for range 7 {
			f.caches.Insert(random.Int32N(3), random.Int32N(contents)) // a repeat is refused
		}
		m, r := &f.learner.(*qlruDeltaLearner).marginals, f.request(0, cells...)
		check := func(what string, list []marginal, cell, content int32, want float64) {
			got := 0.0
			for _, x := range list {
				if x.cell == cell && x.content == content {
					got += x.value
				}
			}
			if math.Abs(got-want) > 1e-12 {
				t.Fatalf("seed %d: the %s of content %d is %v, want %v", seed, what, content, got, want)
			}
		}
		checkGains := func(gains []marginal, except int32) {
			for n := range int32(contents) {
				if before := f.value(0, cells); n != except && f.caches.Insert(0, n) == nil {
					check("gain", gains, 0, n, f.value(0, cells)-before)
					f.caches.Evict(0, n)
				}
			}
		}
		m.evaluate(r)
		checkGains(m.appendGains(nil, r), Miss)
		for cell := range int32(3) {
			for _, n := range slices.Clone(f.caches.Held(cell)) {
				f.caches.Evict(cell, n)
				loss := m.value - f.value(0, cells)
				if check("loss", m.losses, cell, n, loss); loss > 0 {
					checkGains(m.appendGainsWithout(nil, r, marginal{cell, n, loss}), n)
				}
				f.caches.Insert(cell, n)
			}
		}
	}
}

// Caches refuse a content that does not fit or is there already, which fails the test.
func TestLearnersKeepToAnyCapacitiesAndSizes(t *testing.T) {
	const contents = 30
	for seed := range uint64(90) {
		random, policy, catalog := rand.New(rand.NewPCG(seed, 0)), jointPolicies[seed%3], catalogOf(contents)
		for k := 0; k < contents && seed%2 == 0 && policy != (Gradient{}); k++ {
			catalog.Sizes = append(catalog.Sizes, float64(random.IntN(12)*random.IntN(8))/10)
		}
		f := newTestField(t, policy, catalog, randomRelations(contents, 3, random), valuers[seed/3%3], seed, 0, 0.5, 2.5, 6, 100)
		for i := range 1000 {
			cells := []int32{0, 1, 2, 3, 4}
			random.Shuffle(5, func(i, j int) { cells[i], cells[j] = cells[j], cells[i] })
			f.observe((random.Int32N(1+random.Int32N(contents))+int32(i/300*7))%contents, cells[:random.IntN(4)]...)
		}
		if len(f.caches.Held(3)) == 0 {
			t.Errorf("seed %d: %T left a cache empty", seed, policy)
		}
	}
}

// Contents 0 to 3 are equally good for all requests, so each must be held equally often.
func TestTiesDoNotGoByNumber(t *testing.T) {
	const runs = 400
	var rows [][3]float64
	for i := range 4 * 3 {
		rows = append(rows, [3]float64{float64(4 + i/4), float64(i % 4), 1})
	}
	for _, policy := range []JointPolicy{MarginalLFU{}, Gradient{}} {
		var held [7]float64
		for seed := range uint64(runs) {
			f := newTestField(t, policy, catalogOf(7), relate(7, rows), deliver, seed, 1)
			for i := range int32(30) {
				f.observe(4+i%3, 0)
			}
			held[f.caches.Held(0)[0]]++
		}
		for k, mean := 0, stat.Mean(held[:4], nil); k < 4; k++ {
			if mean < runs/8 || math.Abs(held[k]-mean) > 4*math.Sqrt(mean) {
				t.Errorf("%T held the contents so often: %v", policy, held)
			}
		}
	}
}

func TestGradientProjectsAndRoundsAsInTheWorkedExample(t *testing.T) {
	for offset, want := range map[float64][]int32{0.3: {0, 1}, 0.7: {0, 2}} {
		f := newTestField(t, Gradient{}, catalogOf(4), relate(4, [][3]float64{{0, 2, 0.5}}), deliver, 1, 2)
		l := f.learner.(*gradientLearner)
		cell := &l.cells[0]
		cell.offset, cell.list = offset, []fraction{{y: 0.9 + 0.5}, {y: 0.6, content: 1}, {y: 0.45 + 0.25, content: 2}, {y: 0.05, content: 3}}
		cell.project()
		if err := l.round(0); err != nil || !slices.Equal(f.caches.Held(0), want) {
			t.Errorf("U = %v holds %v (%v), want %v", offset, f.caches.Held(0), err, want)
		}
		wantFractions(t, cell, 1, 0.45, 0.55)

		// 0.2 + 0.9 reaches 1 at the substitute, so λ = 0.5, and η = √(4/16). Then τ = 0.25/3.
		cell.requests, cell.list[0].y, cell.list[1].y, cell.list[2].y = 15, 0.2, 0.9, 0.9
		f.observe(0, 0)
		wantFractions(t, cell, 0.45-0.25/3, 0.9-0.25/3, 0.9-0.25/3)
	}
}

func wantFractions(t *testing.T, cell *fractions, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(cell.list, want, func(f fraction, y float64) bool { return math.Abs(f.y-y) < 1e-12 }) {
		t.Errorf("the fractions are %v, want %v", cell.list, want)
	}
}

// A cycle of one content more than fits gives LRU and LFU no hit. The best fixed cache misses once a cycle.
func TestGradientHasNoRegretOnACycle(t *testing.T) {
	for _, capacity := range []int32{1, 10, 100} {
		c := float64(capacity)
		f := newTestField(t, Gradient{}, catalogOf(101), nil, deliver, 1, c)
		cell, lru, lfu := &f.learner.(*gradientLearner).cells[0], LRU{}.NewCache(c, nil), LFU{}.NewCache(c, nil)
		var hits, regret, worst float64
		for i := range int32(30_000) {
			k, requests := i%(capacity+1), float64(i+1)
			if step(lru, k, 1) || step(lfu, k, 1) {
				t.Fatal("the cycle does not defeat LRU and LFU")
			}
			if at := slices.IndexFunc(cell.list, func(x fraction) bool { return x.content == k }); at >= 0 {
				hits += cell.list[at].y
			}
			f.observe(k, 0)
			regret = requests - math.Floor(requests/(c+1)) - hits
			worst = max(worst, regret/math.Sqrt(2*c*requests))
		}
		if t.Logf("capacity %d: the regret ends at %.0f of %.0f, and was at most %.2f of the bound", capacity, regret, math.Sqrt(2*c*30_000), worst); worst > 1 {
			t.Errorf("capacity %d: the regret passed √(2CT)", capacity)
		}
	}
}

// Held alone, content 0 serves 5/9 and content 2 serves 7/9. But 2 adds only 3/9 to what 0 serves.
func TestMarginalLFUReplacesAContentByABetterOneForTheSameRequests(t *testing.T) {
	f := newTestField(t, MarginalLFU{}, catalogOf(3), relate(3, [][3]float64{{0, 2, 0.8}, {1, 2, 0.5}}), deliver, 1, 1)
	for i := range 900 {
		f.observe([]int32{0, 0, 0, 0, 0, 1, 1, 2, 2}[i%9], 0)
	}
	if !f.caches.Holds(0, 2) || f.inserted != 2 {
		t.Errorf("holds %v after %d insertions, want content 2 after 2", f.caches.Held(0), f.inserted)
	}
}

// The best placement has content 0 in one cell and 1 in the other.
func TestMarginalLFUKeepsNoSpareCopy(t *testing.T) {
	f := newTestField(t, MarginalLFU{}, catalogOf(4), nil, deliver, 1, 1, 1)
	sampler, random, sets := recommender.NewSampler(toyPopularity), rand.New(rand.NewPCG(1, 1)), [][]int32{{0}, {1}, {0, 1}, {0, 1}, {0, 1}}
	for range 5000 {
		f.observe(sampler.Pick(random.Uint64()), sets[random.IntN(5)]...)
	}
	if f.value(0, sets[2])+f.value(1, sets[2]) != 2 {
		t.Errorf("the cells hold %v and %v", f.caches.Held(0), f.caches.Held(1))
	}
}

// Content 0 fills the cache, and is asked for twice as often as each of ten that fit together.
func TestMarginalLFUReplacesALargeContentByManySmallOnes(t *testing.T) {
	catalog := catalogOf(11)
	catalog.Sizes = append([]float64{30}, slices.Repeat([]float64{3}, 10)...)
	f := newTestField(t, MarginalLFU{}, catalog, nil, deliver, 1, 30)
	for i := range int32(1200) {
		f.observe(max(0, i%12-1), 0)
	}
	if len(f.caches.Held(0)) != 10 || f.inserted != 11 {
		t.Errorf("holds %v after %d insertions, want the ten after 11", f.caches.Held(0), f.inserted)
	}
}

func TestMarginalLFULearnsItsHalfLife(t *testing.T) {
	requests := zipfRequests(200, 40_000)
	halfLife := func(shiftEvery int) float64 {
		f := newTestField(t, MarginalLFU{}, catalogOf(200), nil, deliver, 1, 5)
		for i, k := range requests {
			f.observe((k+int32(i/shiftEvery*37))%200, 0)
		}
		return f.learner.(*marginalLearner).halfLife
	}
	if steady, shifting := halfLife(len(requests)), halfLife(500); steady < 4*firstHalfLife || shifting > firstHalfLife/4 {
		t.Errorf("the half-life is %v rounds under steady demand, and %v under shifting demand", steady, shifting)
	}
}

func TestMarginalLFUFindsThePopularAmongEndlessOthersInBoundedMemory(t *testing.T) {
	const requests = 50_000
	f := newTestField(t, MarginalLFU{}, catalogOf(requests), nil, deliver, 1, 2)
	for k := range int32(requests) {
		if f.observe(k, 0); k > requests/2 && k%100 == 0 {
			f.observe(1000+k/100%2, 0)
		}
		if table := f.learner.(*marginalLearner).tables[0]; max(len(table.scores), len(table.places)) > 1100 {
			t.Fatalf("%d scores after %d requests", len(table.scores), k)
		}
	}
	if !f.caches.Holds(0, 1000) || !f.caches.Holds(0, 1001) {
		t.Errorf("holds %v, want 1000 and 1001", f.caches.Held(0))
	}
}

func BenchmarkObserve(b *testing.B) {
	for name, degree := range map[string]int{"hard": 0, "sparse": 5, "dense": 200} {
		random, requests := rand.New(rand.NewPCG(1, 1)), zipfRequests(5000, 1<<18)
		relations := randomRelations(5000, degree, random)
		for i, policy := range jointPolicies {
			b.Run([]string{"marginal-lfu", "qlru-delta", "gradient"}[i]+"/"+name, func(b *testing.B) {
				f := newTestField(b, policy, catalogOf(5000), relations, recommender.Recommend{}, 1, slices.Repeat([]float64{5}, 20)...)
				for i := range b.N {
					first := random.Int32N(18)
					f.observe(requests[i%len(requests)], first, first+1, first+2)
				}
			})
		}
	}
}
