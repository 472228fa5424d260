package replication

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/limit"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
)

const town = `
time = { duration = "4h" }
cells = { count = 12, range = [150, 300], capacity = [2, 6] }
catalog = { count = 80 }
`

const everyServing = `
schemes = [
  { preset = "SingleSCH*" }, { preset = "FemtoSCH*" }, { preset = "Exact" }, { preset = "ExactSCH*" },
  { name = "deliver", serving = "deliver" },
  { name = "deliver nearest", serving = "deliver", association = "nearest", objective = "independent" },
  { name = "deliver, distribution", serving = "deliver", utility_knowledge = "distribution" },
  { name = "mean", utility_knowledge = "mean" },
  { name = "analytic", coverage_knowledge = "analytic" },
  { name = "uniform", coverage_knowledge = "uniform" },
  { name = "snapshot", coverage_knowledge = "snapshot", association = "nearest" },
  { policy = "random" },
]`

func TestSimulationAgreesWithExpected(t *testing.T) {
	const walkers = "users = { count = 20 }\n"
	const fromFiles = `
time = { duration = "4h" }
catalog = { file = "catalog.csv" }
relations = { file = "related.csv" }
`
	perUser := files{"catalog.csv": "content,popularity,user\n", "related.csv": "requested,offered,utility,user\n"}
	for k := range 80 {
		perUser["catalog.csv"] += fmt.Sprintf("c%d,%d,\nc%d,%d,3\n", k, 80-k, k, k*k)
		perUser["related.csv"] += fmt.Sprintf("c%d,c%d,0.6,\nc%d,c%d,0.9,7\n", k, (k+1)%80, k, (k*7+3)%80)
	}
	for name, c := range map[string]struct {
		toml   string
		inputs files
		sets   []string
	}{
		"the nine presets":   {town + walkers, nil, nil},
		"fractional":         {town + walkers + everyServing, nil, nil},
		"torus":              {town + walkers + everyServing, nil, []string{"area.edge=torus", "users.speed=[5, 20]", "users.pause=[0, 60]"}},
		"static":             {town + walkers + everyServing, nil, []string{"users.model=static"}},
		"survey and warm-up": {town + walkers + everyServing, nil, []string{"time.survey=1h", "time.warmup=10m", "users.model=hotspots"}},
		"patience":           {town + walkers + everyServing, nil, []string{"requests.patience=300", "time.survey=1h"}},
		"sizes":              {town + walkers + everyServing, nil, []string{"catalog.sizes=lognormal"}},
		"spread":             {town + walkers + everyServing, nil, []string{"relations.spread=0.4"}},
		"two offers":         {town + walkers + `schemes = [{ offers = 2 }]`, nil, []string{"relations.degree=30"}},
		"soft hours":         {town + walkers + `schemes = [{ soft_hours = ["23:00-00:30", "02:00-02:10"] }]`, nil, []string{"time.clock=22:30"}},
		"user columns":       {fromFiles + walkers + everyServing, perUser, nil},
		"groups": {town + everyServing + `
users = [
  { count = 10, interval = 20, exponent = 1.2, ranking = "reversed" },
  { count = 5, model = "static", substitutes = false },
  { count = 5, model = "manhattan", ranking = "shuffled" },
]`, nil, nil},
	} {
		t.Run(name, func(t *testing.T) {
			run, _ := play(t, load(t, c.toml, c.inputs, append(c.sets, "requests.interval=8", "relations.utility=0.5")...), Job{Workers: 2})
			for _, s := range run.Schemes {
				agrees(t, s)
				if strings.Contains(s.Name, "SCH") && s.SoftHits == 0 || !(metric.PaperExpected.Of(&s) > 0) {
					t.Errorf("%s: %d soft hits, paper_expected %v", s.Name, s.SoftHits, metric.PaperExpected.Of(&s))
				}
			}
		})
	}
}

func TestPapersObjectiveIsExactForStaticUsers(t *testing.T) {
	run, _ := play(t, load(t, town+`users = { model = "static" }`, nil), Job{})
	for _, s := range run.Schemes {
		exactly(t, s.Name, metric.PaperExpected.Of(&s), metric.Expected.Of(&s))
	}
}

func TestNoPlacementPassesTheBound(t *testing.T) {
	run, _ := play(t, load(t, town+everyServing, nil, "analysis.bound=true", "relations.utility=0.7", "catalog.sizes=lognormal"), Job{Workers: 2})
	for _, s := range run.Schemes {
		if !(metric.Expected.Of(&s) <= metric.UpperBound.Of(&s) && metric.UpperBound.Of(&s) < 1) {
			t.Errorf("%s expects %v under a bound of %v", s.Name, metric.Expected.Of(&s), metric.UpperBound.Of(&s))
		}
	}
}

func TestNoFormulaWhereNoneHolds(t *testing.T) {
	for _, sets := range [][]string{
		{"requests.daily=[1, 3]"},
		{"catalog.lifetime=1h"},
		{"schemes.replan=1h"},
		{"requests.patience=60", "schemes.offers=1"},
		{"requests.patience=60", "schemes.soft_hours=[[0, 3]]"},
	} {
		run, _ := play(t, load(t, town+`schemes = [{}]`, nil, append(sets, "analysis.bound=true")...), Job{})
		if s := run.Schemes[0]; !math.IsNaN(metric.Expected.Of(&s)) || !math.IsNaN(metric.PaperExpected.Of(&s)) || !math.IsNaN(metric.UpperBound.Of(&s)) || !(metric.Satisfaction.Of(&s) > 0.2) {
			t.Errorf("%v: %+v", sets, s)
		}
	}
}

func TestNearestBreaksTiesAsItIsMeasured(t *testing.T) {
	// The user walks along the bisector, where rounding alone would favour either cell.
	run, _ := play(t, load(t, `
cells = { positions = [[-9.9, 0], [10.7, 0]] }
users = { file = "walk.csv" }
catalog = { count = 1 }
requests = { interval = 0.1 }
schemes = [{ policy = "file", file = "held.csv", association = "nearest" }]`,
		files{"walk.csv": "user,time,x,y\nann,0,0.4,-150\nann,77,0.4,13.3\nann,300,0.4,150\n", "held.csv": "cell,content\n0,0\n"}), Job{})
	exactly(t, "expected", metric.Expected.Of(&run.Schemes[0]), 1)
	exactly(t, "satisfaction", metric.Satisfaction.Of(&run.Schemes[0]), 1)
}

func TestSampledSetsDoNotFlatterThePlan(t *testing.T) {
	run, _ := play(t, load(t, `
time = { duration = "1h" }
area = { width = 10000, height = 10000 }
cells = { count = 10000, range = 50, capacity = 1 }
users = { count = 1000, speed = 10 }
catalog = { count = 20 }
requests = { interval = 10, patience = 30 }
schemes = ["Exact"]`, nil), Job{Workers: 2})
	s := run.Schemes[0]
	// Both the requests and the 100,000 instants are samples.
	se := math.Sqrt(metric.Expected.Of(&s) * (1 - metric.Expected.Of(&s)) * (1/float64(s.Requests) + 1./limit.PatientSets))
	if len(run.Notes) == 0 || math.Abs(metric.Satisfaction.Of(&s)-metric.Expected.Of(&s)) > 2.5*se {
		t.Errorf("simulated %.4f, expected %.4f ± %.4f; notes %q", metric.Satisfaction.Of(&s), metric.Expected.Of(&s), se, run.Notes)
	}
}
