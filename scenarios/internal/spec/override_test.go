package spec

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"unicode/utf16"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

const crowd = `
[[users]]
name = "v1.2 cars"
speed = 10
[[users]]
name = "walkers"
[[users]]
name = "seated"
model = "static"
`

func speeds(s *Scenario) (lows []float64) {
	for _, g := range s.Users {
		if m, ok := g.Model.(*mobility.RandomWaypoint); ok {
			lows = append(lows, m.Speed.Low)
		}
	}
	return lows
}

func TestSetReachesAllGroupsOrOne(t *testing.T) {
	equal(t, "all", speeds(scenario(t, crowd, "users.speed=2")), []float64{2, 2})
	equal(t, "one", speeds(scenario(t, crowd, "users.v1.2 cars.speed=[3, 4]")), []float64{3, 0.5})
	equal(t, "quoted", speeds(scenario(t, crowd, `users."v1.2 cars".speed=3`)), []float64{3, 0.5})
	equal(t, "one beats all", speeds(scenario(t, crowd, "users.walkers.speed=1", "users.speed=2")), []float64{2, 1})
	equal(t, "the last wins", speeds(scenario(t, crowd, "users.speed=1", "users.speed=2")), []float64{2, 2})

	s := scenario(t, crowd+"[[users]]\nfile = 'cabs'", "users.file=buses")
	here, _ := filepath.Abs("buses")
	equal(t, "a file goes to the group that has one", s.Files(), []string{here})
}

func TestSetReachesPresets(t *testing.T) {
	s := scenario(t, "", "schemes.offers=2", "schemes.FemtoSCH*.offers=3", "schemes.ExactSCH-opt.offers=all")
	var offers []int
	for _, scheme := range s.Schemes {
		if r, ok := scheme.Serving.(*recommender.Recommend); ok {
			offers = append(offers, r.Offers)
		}
	}
	equal(t, "offers", offers, []int{2, 2, 2, 3, 2, 0})

	s = scenario(t, fullExample(t), "schemes.lru.update=all", "schemes=[ExactSCH*, {policy = lru}]")
	equal(t, "schemes", fmt.Sprintln(len(s.Schemes), s.Schemes[0].Name, s.Schemes[1].Update), "2 ExactSCH* all\n")
	equal(t, "named after the new policy", scenario(t, "[[schemes]]", "schemes.policy=lru").Schemes[0].Name, "lru")
}

func TestSetTakesBareText(t *testing.T) {
	e := mustParse(t, "requests.columns = {time = 't'}", "name=2024", "description=a # b = c", "requests.file=1e3", "requests.columns.content=7", "time={clock=\"06:00\"}")
	checkRoundTrip(t, e)
	s := point(t, e, 0)
	here, _ := filepath.Abs("1e3")
	equal(t, "text", []string{e.Name, e.Description, s.Requests.File.File}, []string{"2024", "a # b = c", here})
	equal(t, "columns", s.Requests.File.Columns, map[string]string{"time": "t", "content": "column 7"})
	equal(t, "clock", s.Time.Clock, 21600)
}

func TestFilesAndModelsCanBeSetOnEveryBuiltin(t *testing.T) {
	table, dataSet := catalogs(t)
	for _, b := range append(Builtins(), Builtin{"full", "-", fullExample(t)}) {
		if b.Description == "" {
			t.Errorf("%s has no description", b.Name)
		}
		for _, set := range []string{"seed=1", "catalog.file=" + table, "catalog.file=" + dataSet, "users.file=cabs", "cells.file=sites.csv", "users.model=static"} {
			t.Run(b.Name+" "+filepath.Base(set), func(t *testing.T) { scenario(t, b.TOML, set) })
		}
	}
	for _, set := range []string{"schemes.policy=lru", "schemes.serving=deliver", "catalog.popularity=uniform", "relations.model=none", "requests.file=r.csv", "relations.file=r.csv"} {
		scenario(t, fullExample(t), set)
	}
}

func TestSweeps(t *testing.T) {
	for _, c := range []struct {
		text       string
		sets       []string
		keys, rows string
	}{
		{"[sweep]\ncells.count = [1, 2]\nseed = [7, 8]\ncells.range = [[1, 2]]", nil, "cells.count seed cells.range", "1|7|[1, 2] 1|8|[1, 2] 2|7|[1, 2] 2|8|[1, 2]"},
		{"sweep.'relations.utility' = {from = 0.1, to = 0.7, step = 0.1}", nil, "relations.utility", "0.1 0.2 0.3 0.4 0.5 0.6 0.7"},
		{"sweep.'cells.count' = {from = 9, to = 2, step = -3}", nil, "cells.count", "9 6 3"},
		{"sweep.requests.patience = {from = 0, to = '0.3h', step = '0.1h'}", nil, "requests.patience", "0 360 720 1080"},
		{"sweep.'time.survey' = ['hindsight', '1d']", nil, "time.survey", "hindsight 86400"},
		{"catalog.mean_size = 1\nsweep.'cells.capacity' = {from = '1GB', to = '2GB', step = '500MB'}", nil, "cells.capacity", "1GB 1500MB 2GB"},
		{"sweep.'cells.count, cells.range' = [[10, 300], [40, 150]]", nil, "cells.count cells.range", "10|300 40|150"},
		{"sweep.'catalog.file' = ['', 'data/a/x.csv', 'data/b/x.csv']", nil, "catalog.file", "none a/x.csv b/x.csv"},
		{"sweep.'schemes.FemtoSCH-opt.offers' = [1, 'all']", nil, "schemes.FemtoSCH*.offers", "1 all"},
		{"schemes.name = 'a,b'\nsweep.'schemes.a,b.offers,seed' = [[1, 2]]", nil, "schemes.a,b.offers seed", "1|2"},
		{"", []string{"sweep.users.model=[static,levy]"}, "users.model", "static levy"},
		{"[sweep]\nseed = [1, 2]\n'cells.count' = [3, 4]", []string{"seed=5"}, "cells.count", "3 4"},
		{"[sweep]\nseed = [1, 2]\n'cells.count' = [3, 4]", []string{"sweep.seed=[9]"}, "seed cells.count", "9|3 9|4"},
		{"sweep.seed = [1, 2]", []string{"sweep={}"}, "", ""},
		{"sweep.'seed,cells.count' = [[1, 3], [2, 3], [2, 4]]", []string{"seed=5"}, "cells.count", "3 4"},
		{crowd + "[sweep]\n'users.walkers.speed' = [1, 2]", []string{"users.speed=5"}, "", ""},
	} {
		e := mustParse(t, c.text, c.sets...)
		checkRoundTrip(t, e)
		equal(t, "keys of "+c.text, strings.Join(e.Keys, " "), c.keys)
		equal(t, "rows of "+c.text, strings.Join(column(e), " "), c.rows)
	}
}

func TestPointsHoldTheirValues(t *testing.T) {
	e := mustParse(t, crowd+"[sweep]\n'users.speed' = [1, 2]\n'catalog.popularity' = ['zipf', 'zipf-values']\n'schemes.offers' = [1, 3]", "users.walkers.speed=9")
	checkRoundTrip(t, e)
	points := make([]*Scenario, e.Points())
	var all sync.WaitGroup
	for i := range points {
		all.Go(func() {
			points[i], _ = e.Point(i)
			points[i].Fingerprint() // for the race detector: points share tables
		})
	}
	all.Wait()
	equal(t, "points", len(points), 8)
	for i, s := range points {
		equal(t, "speeds", speeds(s), []float64{float64(1 + i/4), 9})
		equal(t, "law", s.Catalog.Law, []recommender.PopularityLaw{&recommender.Zipf{Exponent: 0.8}, &recommender.ZipfValues{Exponent: 2, Max: 400}}[i/2%2])
		equal[recommender.Serving](t, "serving", s.Schemes[8].Serving, &recommender.Recommend{Offers: 1 + i%2*2})
	}
}

func TestTheScenariosOwnSweepIsDroppedWithAWarning(t *testing.T) {
	for set, line := range map[string]string{
		"users.model=static": "'users.speed' = [1, 2]", "users.file=cabs": "'users.model' = ['static', 'levy']",
		"cells.file=sites": "'cells.count' = [1, 2]", "catalog.file=crawl": "'relations.degree' = [1, 2]",
		"schemes=[Exact]": "'schemes.FemtoSCH.offers' = [1, 2]",
	} {
		e := mustParse(t, "[sweep]\nseed = [1, 2]\n"+line, set)
		checkRoundTrip(t, e)
		equal(t, "keys after "+set, e.Keys, []string{"seed"})
		equal(t, "warnings after "+set, len(e.Warnings), 1)
	}
}

// Keys that take each other's meaning away are written, swept and set at random.
// Whatever is accepted must survive the round trip.
func TestRandomScenariosRoundTrip(t *testing.T) {
	table, dataSet := catalogs(t)
	themes := [][]string{
		{`users.model "static" "levy" "trace" "streets" "random-waypoint"`, `users.file "" "a" "b"`, `users.speed 1 2`, `users.count 50 2`,
			`users.positions [[1,1],[2,2]] []`, `users.max_gap 5 "none"`, `users.a.file "" "c"`, `users.a.model "static" "trace"`, `users.a.speed 3 4`, `time.duration 5 86400`},
		{`cells.layout "grid" "list" "file" "poisson-fixed"`, `cells.file "" "a"`, `cells.positions [[1,1]] []`, `cells.count 1 20`, `cells.decimal "comma" "point"`},
		{`catalog.file "" '` + table + `' '` + dataSet + `'`, `catalog.popularity "zipf" "uniform" "zipf-values" "file"`, `catalog.exponent 0.8 1`, `catalog.count 9 2000`,
			`requests.file "" "a"`, `catalog.sizes "equal" "lognormal" "file"`, `catalog.mean_size 5 6`, `catalog.lifetime 0 9`, `catalog.peak 0 1`, `catalog.limit 1 "all"`},
		{`catalog.file "" '` + table + `' '` + dataSet + `'`, `relations.model "none" "random" "own" "file" "clusters"`, `relations.degree 5 2`, `relations.file "" "a"`,
			`relations.utility 1 0.5`, `relations.utility_law "exponential" "constant"`},
		{`schemes.policy "lru" "qlru" "popular" "greedy"`, `schemes.preset "Femto" "SingleSCH" "ExactSCH*"`, `schemes.q 0.5 1`, `schemes.serving "hard" "deliver" "recommend"`,
			`schemes.offers 1 "all"`, `schemes.objective "sets" "independent"`, `schemes.plan_with_relations true false`, `schemes.utility_knowledge "mean" "user"`, `schemes.name "a" "b"`},
	}
	random, accepted := rand.New(rand.NewPCG(1, uint64(*trials))), 0
	for range *trials {
		text, sets := randomScenario(random, themes[random.IntN(len(themes))])
		e, err := parse(text, sets...)
		if err != nil && !input.IsBad(err) {
			t.Fatalf("%q with %q: %v", text, sets, err)
		}
		if err == nil {
			accepted++
			t.Run("", func(t *testing.T) {
				t.Logf("%q with\n%s", sets, text)
				checkRoundTrip(t, e)
			})
		}
	}
	if accepted < *trials/5 {
		t.Errorf("only %d of %d scenarios were accepted", accepted, *trials)
	}
}

func TestScenariosWithConflictingKeysRoundTrip(t *testing.T) {
	_, dataSet := catalogs(t)
	const two = "users = [{name = 'a'}, {name = 'b', file = 'd'}]\n"
	scenario(t, two+"sweep.'users.file' = ['b', 'c']", "users.model=streets", "users.a.file=c", "users.a.model=trace")
	scenario(t, two+"[sweep]\n'users.a.file,users.a.model' = [['', 'static'], ['c', 'trace']]", "users.positions=[[1,1]]")
	scenario(t, "sweep.'relations.model' = ['file', 'none']", "catalog.file="+dataSet, "relations.file=a")
	scenario(t, "relations.model = 'none'", "sweep.catalog.file=['', '"+dataSet+"']", "relations.utility=0.5")
	scenario(t, "", "catalog.file="+dataSet, "sweep.catalog.popularity=[zipf, file]")
}

func randomScenario(random *rand.Rand, theme []string) (text string, sets []string) {
	tables, sweep := map[string]string{"users": "name = 'a'\n"}, "[sweep]\n"
	for _, line := range theme {
		key, rest, _ := strings.Cut(line, " ")
		values := strings.Fields(rest)
		pick := func() string { return values[random.IntN(len(values))] }
		if table, name, _ := strings.Cut(key, "."); random.IntN(4) == 0 && !strings.Contains(name, ".") {
			tables[table] += name + " = " + pick() + "\n"
		}
		switch random.IntN(12) {
		case 0:
			sweep += fmt.Sprintf("'%s' = [%s, %s]\n", key, pick(), pick())
		case 1:
			sets = append(sets, fmt.Sprintf("sweep.%s=[%s, %s]", key, pick(), pick()))
		}
		if random.IntN(8) == 0 {
			sets = append(sets, key+"="+pick())
		}
	}
	for _, table := range releasedTables {
		text += heading(table) + "\n" + tables[table]
	}
	return text + []string{"", "[[users]]\n", "[[users]]\nfile = 'd'\n", "[[schemes]]\npreset = 'Exact'\n"}[random.IntN(4)] + sweep, sets
}

func TestScenariosAreReadAsEditorsSaveThem(t *testing.T) {
	text := "description = 'Zürich'\n" + fullExample(t)
	wide := []byte{0xff, 0xfe}
	for _, u := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(u), byte(u>>8))
	}
	want := mustParse(t, text).TOML()
	for _, saved := range []string{"\ufeff" + text, string(wide), strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r")} {
		e := mustParse(t, saved)
		equal(t, "resolved", e.TOML(), want)
		equal(t, "warnings", e.Warnings, nil)
	}
	legacy := mustParse(t, strings.Replace(text, "ü", "\xfc", 1))
	equal(t, "from a code page", legacy.TOML(), want)
	equal(t, "warnings", legacy.Warnings, []string{"s.toml: " + notUnicode})
}

func TestLoadNamesAndPathsFollowTheFile(t *testing.T) {
	path := write(t, "my study.toml", "cells.file = 'sites.csv'")
	e, err := Load(path, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "name", e.Name, "my study")
	equal(t, "files", point(t, e, 0).Files(), []string{filepath.Join(filepath.Dir(path), "sites.csv")})
}

func FuzzParse(f *testing.F) {
	f.Add(fullExample(f), "users.speed=2")
	f.Add(crowd+"[sweep]\n'users.model,seed' = [['levy', 1]]\ntime.survey = {from = '1h', to = '2h', step = '30m'}", "schemes=[Femto,{policy=lru}]")
	f.Add("schemes = {soft_hours = ['22:00-02:00']}\ncells = {capacity = ['1GB', '2GB'], positions = [[1, 2]]}\ncatalog.mean_size = '1MB'", "users.file=a")
	f.Fuzz(func(t *testing.T, text, set string) {
		if strings.Contains(text+set, "catalog") && (strings.ContainsAny(text+set, `/\`) || strings.Contains(text+set, "..")) {
			t.Skip("a catalog's file is opened, so keep to the package's folder")
		}
		if e, err := parse(text, set); err != nil && !input.IsBad(err) {
			t.Fatal(err)
		} else if err == nil && e.Points() < 100 {
			checkRoundTrip(t, e)
		}
	})
}

func BenchmarkSweep(b *testing.B) {
	for _, key := range []string{"seed", "schemes.offers"} {
		text := fmt.Sprintf("sweep.'%s' = {from = 1, to = 10000, step = 1}", key)
		e := mustParse(b, text)
		for name, work := range map[string]func(){
			"load":    func() { mustParse(b, text) },
			"resolve": func() { e.formatResolved() },
			"fingerprint": func() {
				for i := range e.Points() {
					point(b, e, i).Fingerprint()
				}
			},
		} {
			b.Run(key+"/"+name, func(b *testing.B) {
				for b.Loop() {
					work()
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*e.Points()), "µs/point")
			})
		}
	}
}

func BenchmarkLoadDefault(b *testing.B) {
	for b.Loop() {
		if _, err := Load("default", nil, nil); err != nil {
			b.Fatal(err)
		}
	}
}
