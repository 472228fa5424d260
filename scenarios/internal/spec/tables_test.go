package spec

import (
	"slices"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
)

func TestDeclarationsNameWhatExists(t *testing.T) {
	sets := NewRegistry().pluginSets()
	effects := []effect{changesResults, "results", changesNothing, changesMovement, changesCatalog}
	for i, d := range tables {
		for _, other := range d.dependsOn {
			if !slices.Contains(tables[:i], findTable(other)) {
				t.Errorf("%s depends on %s, which is not read before it", d.name, other)
			}
		}
		for _, k := range d.ownKeys() {
			for word := range strings.SplitSeq(k.Changes, ",") {
				if !slices.Contains(effects, effect(word)) {
					t.Errorf("%s.%s changes %q, which is no effect", d.name, k.Name, word)
				}
			}
			at := slices.IndexFunc(sets, func(f *pluginSet) bool { return f.table == d.name && slices.Contains(f.restricted, k) })
			if k.For.Names != nil && at < 0 {
				t.Fatalf("%s.%s is for %q, which names no selector of its table", d.name, k.Name, k.For.Selector)
			}
			for _, word := range k.For.Names {
				if !slices.ContainsFunc(sets[at].plugins, func(p *plugin) bool { return p.name == word || p.class == class(word) }) {
					t.Errorf("%s.%s is for %q, which is no plug-in and no class", d.name, k.Name, word)
				}
			}
		}
	}
}

func TestKeysAreRefusedWhereTheirConditionsFail(t *testing.T) {
	without := map[condition]string{
		noRequestsFile: "requests.file = 'r'", noRequestTimes: "requests.file = 'r'", notFromRequests: "requests.file = 'r'", noCatalogFile: "catalog.file = 'c'",
		noPositions: "users.positions = [[1, 1]]", lognormalSizes: "", sizesNotFromFile: "catalog = {file = 'c', sizes = 'file'}",
		relatedContents: "relations.model = 'none'", replans: "", plansWithRelations: "schemes.plan_with_relations = false",
		formulasAreJudged: "analysis.analytic = false",
	}
	for _, d := range tables {
		for _, k := range d.ownKeys() {
			for _, c := range k.When {
				text, known := without[condition(c)]
				if !known {
					t.Fatalf("%s.%s needs %q; add a scenario in which that fails", d.name, k.Name, c)
				}
				refused(t, text, []string{join(d.name, k.Name) + "=" + someValue(d, k)}, k.Name+" has no meaning")
			}
		}
	}
}

func someValue(d *tableDecl, k *keys.Key) string {
	switch n := k.Get(d.structs[0]); {
	case n != nil:
		return n.String()
	case strings.HasPrefix(k.Takes(), "list"):
		return "[1]"
	}
	return "1"
}

type pipe struct {
	Rate float64 `key:"rate" default:"50"`
}

// withPipeTable declares an optional table [pipe] for one test, and returns what it last read.
func withPipeTable(t *testing.T, changes effect) *pipe {
	last, before := &pipe{}, tables
	t.Cleanup(func() { tables = before })
	tables = append(slices.Clone(tables), &tableDecl{
		name: "pipe", structs: []any{new(withDefaults[pipe]())}, optional: true, changes: changes,
		read: single(func(_ *reading, t *table) {
			p := new(withDefaults[pipe]())
			t.bind(p)
			*last = *p
		}),
	})
	return last
}

func TestAnOptionalTableIsThereOnlyIfAskedFor(t *testing.T) {
	resolved, fingerprint := mustParse(t, "").TOML(), scenario(t, "").Fingerprint()
	last := withPipeTable(t, changesResults)
	equal(t, "resolved without it", mustParse(t, "").TOML(), resolved)
	equal(t, "fingerprint without it", scenario(t, "").Fingerprint(), fingerprint)
	equal(t, "read without it", *last, pipe{})
	for _, c := range []struct {
		text string
		sets []string
		rate float64
	}{{"[pipe]", nil, 50}, {"", []string{"pipe.rate=7"}, 7}, {"", []string{"pipe={}"}, 50}, {"sweep.'pipe.rate' = [3]", nil, 3}} {
		*last = pipe{}
		if scenario(t, c.text, c.sets...).Fingerprint() == fingerprint {
			t.Errorf("%v leaves the fingerprint as it was", c)
		}
		equal(t, "rate", last.Rate, c.rate)
	}
}

func TestATableThatChangesNothingCostsNoRun(t *testing.T) {
	withPipeTable(t, changesNothing)
	equal(t, "fingerprint", scenario(t, "pipe.rate = 7").Fingerprint(), scenario(t, "").Fingerprint())
	refused(t, "sweep.'pipe.rate' = [1, 2]", nil, "pipe.rate cannot be swept")
}
