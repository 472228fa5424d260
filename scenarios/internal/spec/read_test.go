package spec

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
)

func TestDefaultsAreThoseOfTheFullExample(t *testing.T) {
	full := typed(scenario(t, fullExample(t)))
	equal(t, "an empty scheme", typed(scenario(t, "[[schemes]]\nname = 'mine'")), full)
	equal(t, "time", full.Time, Time{Duration: 86400})
	equal[mobility.Layout](t, "layout", full.Cells.Layout, mobility.PoissonFixed{Count: 20})
	equal[mobility.Model](t, "model", full.Users[0].Model, &mobility.RandomWaypoint{Speed: mobility.Range{Low: 0.5, High: 1.5}})
	equal[recommender.PopularityLaw](t, "law", full.Catalog.Law, &recommender.Zipf{Exponent: 0.8})
	equal[caching.Policy](t, "policy", full.Schemes[0].Policy, &caching.Greedy{})

	builtin, err := Load("", nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "default.toml", typed(point(t, builtin, 0)), typed(scenario(t, "")))
}

func TestNinePresetsRunByDefault(t *testing.T) {
	var got []string
	for _, s := range scenario(t, "").Schemes {
		got = append(got, fmt.Sprint(s.Name, " ", s.Association, " ", s.PolicyName, " ", s.ServingName, " ", s.PlanWithRelations))
		if s.PolicyName == "greedy" {
			got[len(got)-1] += " " + string(s.Objective)
		}
	}
	equal(t, "schemes", got, []string{
		"Single nearest popular hard false", "SingleSCH nearest popular recommend false", "SingleSCH* nearest greedy recommend true independent",
		"Femto all greedy hard false independent", "FemtoSCH all greedy recommend false independent", "FemtoSCH* all greedy recommend true independent",
		"Exact all greedy hard false sets", "ExactSCH all greedy recommend false sets", "ExactSCH* all greedy recommend true sets",
	})
}

func TestSchemes(t *testing.T) {
	s := scenario(t, `
		[[schemes]]
		preset = "FemtoSCH-opt"
		offers = 2
		replan = "6h"
		soft_hours = ["22:30-2:00", [7, 8.5]]
		[[schemes]]
		policy = "qlru"
		q = 0.25
		update = "lazy"
		serving = "deliver"
		max_utility = 5
		[[schemes]]
		preset = "Exact"
		policy = "lru"`).Schemes
	equal(t, "names", []string{s[0].Name, s[1].Name, s[2].Name}, []string{"FemtoSCH*", "qlru", "Exact"})
	equal[recommender.Serving](t, "serving", s[0].Serving, &recommender.Recommend{Offers: 2})
	equal(t, "replan", s[0].Replan, 21600)
	equal[online.Policy](t, "online", s[1].Online, &online.QLRU{Q: 0.25})
	equal(t, "fixed policy", s[1].Policy, nil)
	equal(t, "update", s[1].Update, online.Lazy)
	equal[recommender.Serving](t, "serving", s[1].Serving, &recommender.Deliver{MaxUtility: 5})
	equal(t, "soft hours", s[0].SoftHours, Hours{{22.5 * 3600, 2 * 3600}, {7 * 3600, 8.5 * 3600}})
	equal(t, "no soft hours", s[1].SoftHours, nil)
}

func TestImplications(t *testing.T) {
	s := scenario(t, "cells.positions = [[-1, 2]]\ncells.count = 1\n[users]\npositions = [[1, 2], [3, 4]]")
	equal(t, "cells", []any{s.Cells.LayoutName, s.Cells.Count, s.Cells.Positions, s.Cells.Layout}, []any{"list", 1, []r2.Point{{X: -1, Y: 2}}, nil})
	equal(t, "users", []any{s.Users[0].Count, s.Users[0].Model}, []any{2, &mobility.Static{Positions: []r2.Point{{X: 1, Y: 2}, {X: 3, Y: 4}}}})

	s = scenario(t, "cells.file = 'sites.csv'\nusers.file = '../cabs/'\nrelations.file = 'r.csv'\nrequests.file = 'q.csv'")
	equal(t, "files", s.Files(), []string{
		filepath.Join(home, "sites.csv"), filepath.Join(filepath.Dir(home), "cabs"), filepath.Join(home, "r.csv"), filepath.Join(home, "q.csv"),
	})
	equal(t, "counts", []int{s.Cells.Count, s.Users[0].Count, s.Catalog.Count}, []int{0, 0, 0})
	equal(t, "trace", []any{s.Users[0].Trace.MaxGap, s.Users[0].Model, s.Time.Duration}, []any{600.0, nil, 0.0})
	equal(t, "relations", []any{s.Relations.Model, s.Relations.Own(), s.Catalog.Law}, []any{nil, false, nil})

	g := scenario(t, "[users]\nmodel = 'streets'\nfile = 'map.osm'\ncount = 7").Users[0]
	equal(t, "streets", []any{g.Count, g.Streets.File, g.Trace == nil}, []any{7, filepath.Join(home, "map.osm"), true})
}

func TestUnsetDiffersFromZeroAndDefault(t *testing.T) {
	s := scenario(t, "time = {survey = '1h', warmup = 60, clock = 06:30:00}\nusers.file = 'cabs'")
	equal(t, "time", s.Time, Time{Survey: 3600, Warmup: 60, Clock: 23400})
	equal(t, "start", s.Time.WindowStart(), 3660)
	equal(t, "exponent", s.Users[0].Exponent, nil)
	s = scenario(t, "time = {start = 0, duration = '24h'}\nusers = {file = 'cabs', exponent = 0}")
	equal(t, "time", s.Time, Time{Start: keys.Instant{Given: true}, Duration: 86400, ClockFromFiles: true})
	equal(t, "exponent", s.Users[0].Exponent, new(0.0))
}

func TestLevyAndDemandHaveAnExponentEach(t *testing.T) {
	g := scenario(t, "users = {model = 'levy', exponent = 0.6, flight_exponent = 1.2}").Users[0]
	equal(t, "exponents", []float64{*g.Exponent, g.Model.(*mobility.Levy).Exponent}, []float64{0.6, 1.2})
}

func TestCatalog(t *testing.T) {
	s := scenario(t, "cells.capacity = ['500MB', '1.5GiB']\ncatalog = {count = 1e6, popularity = 'zipf-values', sizes = 'lognormal', lifetime = '2d'}")
	equal(t, "capacity", s.Cells.Capacity, Capacity{mobility.Range{Low: 5e8, High: 3 << 29}, true})
	equal(t, "catalog", s.Catalog, Catalog{
		Count: 1000000, Popularity: "zipf-values", Sizes: "lognormal", MeanSize: 1e8, SizeSigma: 1, Lifetime: 172800,
		Law: &recommender.ZipfValues{Exponent: 2, Max: 400}, ShotNoise: &recommender.ShotNoise{Lifetime: 172800, Peak: 0.2},
	})
}

func TestADataSetBringsItsRelationsAndATableDoesNot(t *testing.T) {
	table, dataSet := catalogs(t)
	own := "catalog = {count = 9, popularity = 'uniform'}\nrelations = {model = 'clusters', degree = 3, utility = 0.5}"
	s := scenario(t, own, "catalog.file="+dataSet)
	equal(t, "data set", []any{s.Catalog.Law, s.Relations.Own(), s.Relations.Model, s.Relations.Utility}, []any{nil, true, nil, 0.5})
	s = scenario(t, own, "catalog.file="+table)
	equal(t, "table", []any{s.Catalog.Law, s.Relations.Model}, []any{nil, &recommender.Clusters{Links: recommender.Links{Degree: 3, Utility: 0.5, UtilityLaw: "constant"}}})
	s = scenario(t, own, "catalog.file="+dataSet, "relations.model=none", "catalog.popularity=zipf")
	equal(t, "replaced", []any{s.Catalog.Law, s.Relations.Own(), s.Relations.Model}, []any{&recommender.Zipf{Exponent: 0.8}, false, nil})
	s = scenario(t, "relations = {utility = 0.12, utility_law = 'exponential'}", "catalog.file="+dataSet)
	equal(t, "the mean of drawn utilities", s.Relations.Utility, 1)
	refused(t, "", []string{"catalog.file=" + dataSet, "relations.degree=3"}, "relations.degree has no meaning", "also set relations.model")
	refused(t, "catalog.file = 'gone.csv'\nrelations.degree = 3", nil, "gone.csv")

	e := mustParse(t, strings.Replace(fullExample(t), "# file = 'crawl/'", "file = '"+dataSet+"'", 1))
	if len(e.Warnings) != 2 || !strings.Contains(e.Warnings[0], "s.toml:36: catalog.popularity") {
		t.Errorf("defaults that replace a data set's own values gave the warnings %q", e.Warnings)
	}
}

// Taking the # from any one key, or choosing another fixed policy or serving
// model, must not trip over the other lines.
func TestStartingPointsSurviveOneEdit(t *testing.T) {
	commented := regexp.MustCompile(`(?m)^# \w+ = `)
	starter, _, _ := strings.Cut(Builtins()[0].TOML, "# [[schemes]]")
	for _, text := range []string{fullExample(t), starter} {
		spots := commented.FindAllStringIndex(text, -1)
		if len(spots) < 9 {
			t.Fatalf("found only %d commented keys", len(spots))
		}
		for _, spot := range spots {
			scenario(t, text[:spot[0]]+text[spot[0]+2:])
		}
	}
	scenario(t, strings.Replace(starter, `model = "random-waypoint"`, `model = "static"`, 1))
	scenario(t, strings.Replace(fullExample(t), `"greedy"`, `"popular"`, 1))
	scenario(t, strings.Replace(fullExample(t), `"recommend"`, `"hard"`, 1))
	scenario(t, "[schemes]\npolicy = 'popular'\nplan_with_relations = false")
}

func TestFingerprints(t *testing.T) {
	const text = "cells.file = 'a.csv'"
	base := scenario(t, text)
	for set, want := range map[string]string{
		"name=x": "", "description=x": "", "replications=3": "", "time.duration=86400": "", "cells.range=[200, 200.0]": "",
		"cells.file=b.csv": "movement", "seed=2": "run catalog movement", "cells.capacity=6": "run", "users.interval=9": "run",
		"users.speed=2": "run movement", "area.edge=torus": "run movement", "cells.columns.x=E": "run movement", "time.start=0": "run",
		"relations.degree=2": "run catalog", "catalog.exponent=1": "run catalog", "schemes.Exact.name=x": "", "schemes.offers=1": "run",
	} {
		s, changed := scenario(t, text, set), ""
		if s.Fingerprint() != base.Fingerprint() {
			changed += "run "
		}
		if s.CatalogKey() != base.CatalogKey() {
			changed += "catalog "
		}
		if s.MovementKey() != base.MovementKey() {
			changed += "movement"
		}
		equal(t, "changed by "+set, strings.TrimSpace(changed), want)
	}
}
