package spec

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// asNewer takes a word off one of the release's lists for one test.
func asNewer(t *testing.T, lists map[string]string, owner, word string) {
	before := lists[owner]
	t.Cleanup(func() { lists[owner] = before })
	lists[owner] = strings.Join(slices.DeleteFunc(strings.Fields(before), func(w string) bool { return w == word }), " ")
}

func TestTheReleasesNamesAreAllStillThere(t *testing.T) {
	r := NewRegistry()
	for _, d := range tables {
		for key := range strings.FieldsSeq(releasedKeys[d.name]) {
			equal(t, "has "+join(d.name, key), vocabulary{d.name: d.ownKeys()}.has(d.name, key), true)
		}
	}
	for _, f := range r.pluginSets() {
		for name := range strings.FieldsSeq(releasedPlugins[f.path()]) {
			equal(t, f.path()+" has "+name, f.find(name) != nil, true)
		}
		for key := range strings.FieldsSeq(releasedKeys[f.path()]) {
			equal(t, f.path()+" has the key "+key, f.declares(key), true)
		}
	}
}

func TestAnOutsideNameWinsOverANewerBuiltIn(t *testing.T) {
	asNewer(t, releasedPlugins, "schemes.policy", "qlru")
	r, mine := NewRegistry(), func() online.Policy { return online.FIFO{} }
	if err := r.AddOnline("qlru", "", mine); err != nil {
		t.Fatal(err)
	}
	equal(t, "a second time", fmt.Sprint(r.AddOnline("qlru", "", mine)), `online policy "qlru": that name is taken`)
	equal(t, "entries", len(r.Entries()), len(NewRegistry().Entries()))
	equal(t, "policy", point(t, mustParseWith(t, r, "schemes.policy = 'qlru'"), 0).Schemes[0].Online, mine())
}

type ranked struct {
	mobility.Model
	Ranking int `key:"ranking"`
}

type worded struct {
	recommender.Serving
	Q      string `key:"q"`
	Update int    `key:"update"`
}

func TestAnOutsideKeyWinsOverANewerBuiltIn(t *testing.T) {
	asNewer(t, releasedKeys, "users", "ranking")
	asNewer(t, releasedKeys, "schemes", "update")
	asNewer(t, releasedKeys, "schemes.policy", "q")
	r := NewRegistry()
	if err := errors.Join(
		r.AddModel("ranked", "", func() mobility.Model { return &ranked{} }),
		r.AddServing("worded", "", func() recommender.Serving { return &worded{} }),
	); err != nil {
		t.Fatal(err)
	}
	s := point(t, mustParseWith(t, r, `users = [{model = "ranked", ranking = 3}, {ranking = "reversed"}]
		schemes = [{policy = "qlru", serving = "worded", q = "x"}, {serving = "worded", update = 2}]`), 0)
	equal(t, "groups", []any{s.Users[0].Model, s.Users[0].Ranking, s.Users[1].Ranking}, []any{&ranked{Ranking: 3}, recommender.Same, recommender.Reversed})
	equal(t, "schemes", []any{s.Schemes[0].Online, s.Schemes[0].Serving, s.Schemes[1].Serving}, []any{&online.QLRU{Q: 0.1}, &worded{Q: "x"}, &worded{Update: 2}})

	s = point(t, mustParseWith(t, r, "requests.file = 'r'\nusers.model = 'ranked'", "sweep.users.ranking=[4, 5]"), 1)
	equal[mobility.Model](t, "where the built-in key has no meaning", s.Users[0].Model, &ranked{Ranking: 5})

	err := r.AddOnline("mine", "", func() online.Policy { return &online.QLRU{} })
	if !strings.Contains(fmt.Sprint(err), `"q" already has another meaning`) {
		t.Errorf("a key of another outside plug-in gave %v", err)
	}
}

func TestANewerKeyIsPrintedOnlyWhereGiven(t *testing.T) {
	asNewer(t, releasedKeys, "requests", "patience")
	asNewer(t, releasedKeys, "users.model", "pause")
	asNewer(t, releasedKeys, "schemes.policy", "q")
	asNewer(t, releasedPlugins, "schemes.policy", "qlru")
	for _, c := range []struct {
		text, line string
		printed    bool
	}{
		{"", "patience =", false}, {"requests.patience = 5", "patience =", true},
		{"", "pause =", false}, {"users.pause = 5", "pause =", true},
		{"schemes.policy = 'qlru'", "q = 0.1", true}, // a newer plug-in has all its keys printed
	} {
		resolved := mustParseWith(t, nil, c.text).TOML()
		equal(t, fmt.Sprintf("%q prints %q", c.text, c.line), strings.Contains(resolved, "\n"+c.line), c.printed)
	}
}
