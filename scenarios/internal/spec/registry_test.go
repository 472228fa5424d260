package spec

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

type shuttle struct {
	mobility.Model
	Speed   float64   `key:"speed" above:"0" help:"m/s"`
	Stops   []float64 `key:"stops" unit:"time"`
	Map     string    `key:"timetable" unit:"file"`
	counter *int
}

func (s *shuttle) Check() error {
	if len(s.Stops) == 1 {
		return errors.New("one of stops is too few")
	}
	return nil
}

func TestOutsidePlugins(t *testing.T) {
	r, counter := NewRegistry(), new(0)
	if err := errors.Join(
		r.AddModel("shuttle", "to and fro", func() mobility.Model { return &shuttle{Speed: 3, counter: counter} }),
		r.AddPolicy("mine", "", func() caching.Policy { return caching.Popular{} }),
		r.AddOnline("mine-online", "", func() online.Policy { return &online.QLRU{Q: 1} }),
		r.AddServing("thrice", "", func() recommender.Serving { return &recommender.Recommend{Offers: 3} }),
	); err != nil {
		t.Fatal(err)
	}
	e, err := Parse([]byte(`users = {model = "shuttle", stops = ["1m", 5], timetable = "t"}
		schemes = [{policy = "mine", objective = "independent", serving = "thrice"}, {policy = "mine-online", update = "all"}]`), "s", home, nil, r)
	if err != nil {
		t.Fatal(err)
	}
	checkRoundTrip(t, e)
	s := point(t, e, 0)
	equal[mobility.Model](t, "model", s.Users[0].Model, &shuttle{Speed: 3, Stops: []float64{60, 5}, Map: s.Files()[0], counter: counter})
	equal(t, "schemes", []any{s.Schemes[0].Policy, s.Schemes[0].Serving, s.Schemes[1].Online},
		[]any{caching.Popular{}, &recommender.Recommend{Offers: 3}, &online.QLRU{Q: 1}})

	_, err = Parse([]byte("[users]\nmodel = 'shuttle'\nstops = [1]"), "s", home, nil, r)
	equal(t, "a failed Check", fmt.Sprint(err), "s:3: users: one of stops is too few")
	for _, entry := range r.Entries() {
		if entry.Name == "shuttle" {
			equal(t, "the entry's first key", entry.Keys[0], KeyInfo{"speed", "3", "number > 0", "m/s"})
			return
		}
	}
	t.Error("the entries lack the new model")
}

func TestBadPluginsAreRefused(t *testing.T) {
	type (
		unsupported struct {
			mobility.Model
			C chan int `key:"c"`
		}
		clashing struct {
			mobility.Model
			N int `key:"count"`
		}
		badDefault struct {
			mobility.Model
			X float64 `key:"x" max:"1"`
		}
		offering struct {
			caching.Policy
			N int `key:"offers"`
		}
	)
	r, shared := NewRegistry(), &shuttle{}
	for want, err := range map[string]error{
		"taken":            r.AddModel("static", "", func() mobility.Model { return &shuttle{} }),
		"name is taken":    r.AddOnline("greedy", "", func() online.Policy { return online.LRU{} }),
		"one line":         r.AddModel("", "", func() mobility.Model { return &shuttle{} }),
		"is nil":           r.AddModel("m", "", nil),
		"it is nil":        r.AddModel("m", "", func() mobility.Model { return (*shuttle)(nil) }),
		"new struct":       r.AddModel("m", "", func() mobility.Model { return shared }),
		"pointer":          r.AddModel("m", "", func() mobility.Model { return mobility.RandomWaypoint{} }),
		"chan int":         r.AddModel("m", "", func() mobility.Model { return &unsupported{} }),
		`"count" already`:  r.AddModel("m", "", func() mobility.Model { return &clashing{} }),
		"default of x":     r.AddModel("m", "", func() mobility.Model { return &badDefault{X: 2} }),
		`"offers" already`: r.AddPolicy("m", "", func() caching.Policy { return &offering{} }),
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// The built-in plug-ins are not checked at start-up, so they are here.
func TestBuiltinPluginsKeepTheRules(t *testing.T) {
	for _, f := range NewRegistry().pluginSets() {
		own := findTable(f.table).ownKeys()
		for _, p := range f.plugins {
			for _, k := range p.keys {
				for _, other := range own {
					if other.Name == k.Name && k.Name != "utility" { // which is one key, read twice
						t.Errorf("%s has the key %s, as %s does", p.name, k.Name, f.table)
					}
				}
				if n := k.Get(p.new()); n != nil {
					if _, err := k.Normalize(n, ""); err != nil {
						t.Errorf("the default of %s's %s %v", p.name, k.Name, err)
					}
				} else if !k.IsFile() && !strings.HasPrefix(k.Takes(), "t") { // text and tables may be empty
					t.Errorf("%s's %s has no default", p.name, k.Name)
				}
			}
		}
	}
}
