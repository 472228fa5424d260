package spec

import (
	"regexp"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
)

func TestAFileTakesThePlaceOfASweptCatalog(t *testing.T) {
	_, dataSet := catalogs(t)
	fig2, _ := builtinText("paper-fig2")
	for set, keys := range map[string]string{
		"catalog.file=" + dataSet:                "users.model",
		"sweep.catalog.file=['" + dataSet + "']": "users.model catalog.file",
	} {
		e := mustParse(t, string(fig2), set)
		checkRoundTrip(t, e)
		equal(t, "keys after "+set, strings.Join(e.Keys, " "), keys)
		equal(t, "points", e.Points(), 2)
		equal(t, "law", point(t, e, 0).Catalog.Law, nil)
		if len(e.Warnings) != 1 || !strings.Contains(e.Warnings[0], "relations.skew, catalog.count, catalog.popularity") {
			t.Errorf("%s: warnings %q", set, e.Warnings)
		}
	}
	refused(t, string(fig2), []string{"sweep.catalog.file=['', '" + dataSet + "']"}, "catalog.popularity", "sweep={")

	// A law that is asked for beside the files stays.
	files := "catalog.file=['" + dataSet + "']"
	equal(t, "both by --set", mustParse(t, "", "sweep.catalog.popularity=[zipf, uniform]", "sweep."+files).Points(), 2)
	equal(t, "both in the file", mustParse(t, "[sweep]\ncatalog.popularity = ['zipf', 'uniform']\n"+files).Points(), 2)
}

func TestALabelChangesNoRun(t *testing.T) {
	const labelled = "sweep.'label,cells.count,cells.range' = [['sparse', 10, 300], ['dense', 40, 150]]"
	e, plain := mustParse(t, labelled), mustParse(t, "sweep.'cells.count,cells.range' = [[10, 300], [40, 150]]")
	checkRoundTrip(t, e)
	equal(t, "rows", column(e), []string{"sparse|10|300", "dense|40|150"})
	for i := range e.Points() {
		equal(t, "fingerprint", point(t, e, i).Fingerprint(), point(t, plain, i).Fingerprint())
	}
	equal(t, "written", scenario(t, "label = 'a'").Fingerprint(), scenario(t, "").Fingerprint())
	equal(t, "with a key pinned", mustParse(t, labelled, "cells.range=200").Keys, []string{"cells.count"})
	equal(t, "pinned itself", mustParse(t, labelled, "label=").Keys, plain.Keys)
	refused(t, "sweep.label = ['a', 'b']", nil, "shares their line")
	refused(t, "sweep.'label,seed' = [[1, 2]]", nil, "label must be text")
}

func TestUnitsComeFromTheKeysDeclarations(t *testing.T) {
	words := newVocabulary(NewRegistry())
	for dotted, want := range map[string]unit.Unit{
		"time.survey": "s", "users.step": "s", "users.pause": "s", "schemes.replan": "s", "catalog.lifetime": "s", "requests.patience": "s",
		"catalog.mean_size": "B", "cells.range": "m", "area.width": "m", "users.radius": "m", "users.flight": "m", "users.speed": "m/s",
		"cells.capacity": "", "cells.positions": "", "users.turn": "", ".seed": "",
	} {
		table, key, _ := strings.Cut(dotted, ".")
		equal(t, dotted, words.unit(table, key), want)
	}
	e := mustParse(t, crowd+"[sweep]\n'users.v1.2 cars.pause,seed' = [[1, 2]]")
	equal(t, "of a named group", e.Units, []unit.Unit{"s", ""})

	inMetres := regexp.MustCompile("metres|m/s")
	for table, list := range words {
		for _, k := range list {
			if strings.HasPrefix(k.Takes(), "number") && inMetres.MatchString(k.Help) && words.unit(table, k.Name) == "" {
				t.Errorf("%s.%s lacks its unit, %q or %q", table, k.Name, keys.Length, keys.Speed)
			}
		}
	}
}
