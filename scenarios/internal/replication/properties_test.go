package replication

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// A recorded scenario is a random trace and request table, with a survey until
// surveyEnd and a window until windowEnd. Both files go on for longer.
type recorded struct {
	keys    string
	sized   bool
	listed  bool    // a catalog file names the contents, each with a popularity of its own
	fixes   [][]fix // by user
	asks    []ask
	related [][2]int
	id      func(content int) string
}

type (
	fix struct{ time, x, y float64 }
	ask struct {
		time          float64
		content, user int
	}
)

const surveyEnd, windowEnd, patience = 120, 360, 20

func drawRecorded(seed int) recorded {
	random := rand.New(rand.NewPCG(uint64(seed), 12))
	r := recorded{sized: seed%3 == 1, listed: seed%4 == 2, id: func(k int) string { return fmt.Sprint("c", k) }}
	r.keys = fmt.Sprintf(`seed = %d
time = { survey = %d, duration = %d }
requests = { file = "asked.csv", patience = %d }
cells = { range = 150, capacity = %d, positions = [[100, 100], [%d, 250], [250, %d]] }
users = { file = "trace.csv" }
relations = { file = "related.csv" }
`, seed, surveyEnd, windowEnd-surveyEnd, patience*(seed%2), 3+random.IntN(50), random.IntN(400), random.IntN(400))
	r.fixes = make([][]fix, 2+random.IntN(3))
	for user := range r.fixes {
		for time := 0.0; time <= 480; time += 40 {
			r.fixes[user] = append(r.fixes[user], fix{time, 400 * random.Float64(), 400 * random.Float64()})
		}
	}
	// Contents are numbered as they come, and about half of the requests are for a new one.
	for time, contents := 0.0, 0; time < 480; time += 0.1 + 4*random.Float64() {
		content := contents
		if contents > 5 && random.IntN(2) == 0 {
			content = random.IntN(1 + random.IntN(contents))
		}
		r.asks, contents = append(r.asks, ask{time, content, random.IntN(len(r.fixes))}), max(contents, content+1)
		if time < surveyEnd && content > 0 && random.IntN(3) == 0 {
			r.related = append(r.related, [2]int{content, content / 2})
		}
	}
	return r
}

// everyScheme has each policy of the registry that needs no input of its own. Fixed
// ones also replan, and those that optimize also have each kind of knowledge.
func everyScheme(sized bool) string {
	var schemes []string
	for _, e := range spec.NewRegistry().Entries() {
		if e.Key != "schemes.policy" || e.Name == "file" || e.Name == "external" || sized && slices.Contains(needEqualSizes, e.Name) {
			continue
		}
		keys := fmt.Sprintf("policy = %q", e.Name)
		if slices.ContainsFunc(e.Keys, func(k spec.KeyInfo) bool { return k.Name == "steps" }) {
			keys += ", steps = 100"
		}
		variants := []string{""}
		if e.Kind == spec.KindPolicy {
			variants = append(variants, ", replan = 70")
		}
		if e.Name == "greedy" {
			variants = append(variants, ", objective = 'independent'", ", association = 'nearest'", ", utility_knowledge = 'mean'",
				", coverage_knowledge = 'analytic'", ", coverage_knowledge = 'uniform'", ", coverage_knowledge = 'snapshot'")
		}
		for _, variant := range variants {
			schemes = append(schemes, fmt.Sprintf("{ name = %q, %s%s }", e.Name+variant, keys, variant))
		}
	}
	return "schemes = [" + strings.Join(schemes, ",\n") + "]\n"
}

var needEqualSizes = []string{"geographic", "gradient"}

// play also spells each first placement by its ids.
func (r recorded) play(t *testing.T) (*result.Run, map[string]string) {
	var trace, asked, related, catalog strings.Builder
	for user, fixes := range r.fixes {
		for _, f := range fixes {
			fmt.Fprintf(&trace, "u%d,%v,%v,%v\n", user, f.time, f.x, f.y)
		}
	}
	listed := map[int]bool{}
	for _, a := range r.asks {
		size := 100 + a.content%7*a.content
		fmt.Fprintf(&asked, "%v,%s,u%d,%d\n", a.time, r.id(a.content), a.user, size)
		if !listed[a.content] {
			listed[a.content] = true
			fmt.Fprintf(&catalog, "%s,%d,%d\n", r.id(a.content), size, 1+a.content*7919%1009)
		}
	}
	for _, pair := range r.related {
		fmt.Fprintf(&related, "%s,%s\n", r.id(pair[0]), r.id(pair[1]))
	}
	var sets []string
	if r.sized {
		sets = append(sets, "catalog.sizes=file")
	}
	keys := r.keys + everyScheme(r.sized)
	if r.listed {
		keys += "catalog = { file = 'catalog.csv' }"
	}
	run, detail := play(t, load(t, keys, files{
		"trace.csv": "user,time,x,y\n" + trace.String(), "asked.csv": "time,content,user,size\n" + asked.String(),
		"related.csv": "requested,offered\n" + related.String(), "catalog.csv": "content,size,popularity\n" + catalog.String(),
	}, sets...), Job{Detail: true, Workers: 1})
	placed := map[string]string{}
	for _, p := range detail.Placements {
		for _, held := range p.Cells {
			placed[p.Scheme] += "|"
			for _, k := range held {
				placed[p.Scheme] += detail.Catalog.ID(k) + " "
			}
		}
	}
	return run, placed
}

// changedAfter sends the users far away, and has them ask for more contents, all new.
func (r recorded) changedAfter(time float64) recorded {
	r.fixes, r.asks = slices.Clone(r.fixes), slices.DeleteFunc(slices.Clone(r.asks), func(a ask) bool { return a.time >= time })
	for user, fixes := range r.fixes {
		r.fixes[user] = slices.Clone(fixes)
		for i, f := range fixes {
			if f.time >= time+40 {
				r.fixes[user][i].x += 10 * (f.time - time)
			}
		}
	}
	for i := range 300 {
		r.asks = append(r.asks, ask{time + float64(i), 1000 + i, 0})
	}
	return r
}

func wantSameTallies(t *testing.T, seed int, a, b *result.Run) {
	t.Helper()
	for i, s := range a.Schemes {
		other := b.Schemes[i]
		if s.Requests == 0 || s.HardHits != other.HardHits || s.SoftHits != other.SoftHits || s.Misses != other.Misses ||
			math.Abs(metric.MeanWait.Of(&s)-metric.MeanWait.Of(&other)) > 1e-6 {
			t.Errorf("seed %d, %s: %d hard, %d soft and %d missed, against %d, %d and %d", seed, s.Name, s.HardHits, s.SoftHits, s.Misses, other.HardHits, other.SoftHits, other.Misses)
		}
	}
}

func TestNothingAfterTheSurveyChangesAPlacement(t *testing.T) {
	for seed := range 8 {
		r := drawRecorded(seed)
		r.listed = false // a catalog file is known from the start
		run, want := r.play(t)
		_, got := r.changedAfter(surveyEnd).play(t)
		for scheme := range want {
			if got[scheme] != want[scheme] || !strings.Contains(want[scheme], "c") {
				t.Errorf("seed %d, %s placed\n%s and then\n%s", seed, scheme, want[scheme], got[scheme])
			}
		}
		// Nor does anything after the window reach those that replan or learn.
		later, _ := r.changedAfter(windowEnd + 2*patience).play(t)
		wantSameTallies(t, seed, run, later)
	}
}

// cutLegs adds a fix on each leg.
func (r *recorded) cutLegs(random *rand.Rand) {
	for user, fixes := range r.fixes {
		r.fixes[user] = fixes[:1:1]
		for i, to := range fixes[1:] {
			from, s := fixes[i], 0.1+0.8*random.Float64()
			r.fixes[user] = append(r.fixes[user], fix{from.time + s*(to.time-from.time), from.x + s*(to.x-from.x), from.y + s*(to.y-from.y)}, to)
		}
	}
}

func TestCuttingLegsInTwoChangesNothing(t *testing.T) {
	// The last bit of a share can send annealing down another random path, so the
	// next test holds it to no change beyond chance.
	anneals := func(s result.Scheme) bool { return strings.HasPrefix(s.Name, "anneal") }
	for seed := range 8 {
		r := drawRecorded(seed)
		whole, _ := r.play(t)
		r.cutLegs(rand.New(rand.NewPCG(uint64(seed), 1)))
		cut, _ := r.play(t)
		whole.Schemes, cut.Schemes = slices.DeleteFunc(whole.Schemes, anneals), slices.DeleteFunc(cut.Schemes, anneals)
		wantSameTallies(t, seed, whole, cut)
		exactly(t, "covered", cut.Coverage.Covered, whole.Coverage.Covered)
	}
}

func TestRenamingAndReorderingContentsChangesNothingBeyondChance(t *testing.T) {
	differences := map[string][]float64{}
	for seed := range 24 {
		r, random := drawRecorded(seed), rand.New(rand.NewPCG(uint64(seed), 2))
		before, _ := r.play(t)
		names := random.Perm(len(r.asks))
		r.id = func(k int) string { return fmt.Sprint("n", names[k]) }
		random.Shuffle(len(r.asks), func(i, j int) { r.asks[i], r.asks[j] = r.asks[j], r.asks[i] })
		r.cutLegs(random)
		after, _ := r.play(t)
		for i, s := range before.Schemes {
			differences[s.Name] = append(differences[s.Name], metric.HitRatio.Of(&s)-metric.HitRatio.Of(&after.Schemes[i]))
		}
	}
	for name, values := range differences {
		if e := result.Mean(values); math.Abs(e.Mean) > 1.75*(e.High-e.Mean) { // 3.5 standard errors
			t.Errorf("%s: the hit ratio is %.4f ± %.4f higher in the first order", name, e.Mean, e.High-e.Mean)
		}
	}
}
