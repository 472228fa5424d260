package scenarios

import (
	"html"
	"path/filepath"
	"strings"
	"testing"
)

// checkCaveats wants each part under the table, at the top of the report and in the
// folder. A part that starts with ! must be in none.
func checkCaveats(t *testing.T, r *Results, out string, parts ...string) {
	t.Helper()
	var table strings.Builder
	must(t, r.Print(&table))
	files := published(t, out)
	_, top, _ := strings.Cut(files["report.html"], "<header>")
	top, _, _ = strings.Cut(top, "</header>")
	for place, text := range map[string]string{"table": table.String(), "report": html.UnescapeString(top), "caveats.txt": files["caveats.txt"]} {
		text = strings.Join(strings.Fields(text), " ")
		for _, part := range parts {
			if part, absent := strings.CutPrefix(part, "!"); strings.Contains(text, part) == absent {
				t.Errorf("%s: %q is wanted: %v\n%s", place, part, !absent, text)
			}
		}
	}
}

func TestTheResultsSayWhatTheyRestOn(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	requests := uniformRequests(t, dir, 400, 1000, 1)
	catalog := "catalog.file=" + write(t, filepath.Join(dir, "catalog.csv"), "id,popularity\na,4\nb,3\nc,2\nd,1\n")
	relations := "relations.file=" + write(t, filepath.Join(dir, "relations.csv"), "requested,offered,utility\na,b,0.5\nd,c,1\n")
	const base = "replications = 1\ntime = { duration = 400 }\nusers = { count = 5 }\nschemes = [\"ExactSCH*\"]\n"
	for name, c := range map[string]struct{ sets, parts []string }{
		"all drawn":          {nil, []string{"hindsight, on the very movement", "Every substitute", "!synthetic"}},
		"hindsight-table":    {[]string{requests, "relations.model=none"}, []string{"hindsight, on the very requests", "!substitute"}},
		"a survey":           {[]string{requests, "time.survey=100"}, []string{"!hindsight"}},
		"invented-relations": {[]string{catalog, "relations.degree=2"}, []string{"file's contents are synthetic (random)", "cells (poisson-fixed), movement (random-waypoint), requests (Poisson)"}},
		"real relations":     {[]string{catalog, relations}, []string{"mean chance of 0.6.", "!contents are synthetic"}}, // (4 × 0.5 + 1 × 1)/5
		"a limit":            {[]string{catalog, relations, "catalog.limit=2"}, []string{"has 2 contents", "relations.csv: dropped 1 row", "!" + dir}},
		"a sweep": {
			[]string{`sweep={"relations.utility,time.survey"=[[0.2,"hindsight"],[0.4,100]]}`},
			[]string{"(at 1 of 2 points, with ", "chance of 0.2 to 0.4"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			scenario, sets := base, c.sets
			if name == "a sweep" {
				scenario, sets = base+sets[0], nil
			}
			out := t.TempDir()
			checkCaveats(t, run(t, parse(t, scenario, sets...), Options{Out: out}), out, c.parts...)
			if strings.Contains(published(t, out)["report.html"], "Planned schemes had hindsight") != (name == "hindsight-table") {
				t.Error("the finding is wrong about hindsight")
			}
		})
	}
}

func TestCaveatsSurviveReuseShardsAndReport(t *testing.T) {
	dir := t.TempDir()
	catalog := "catalog.file=" + write(t, filepath.Join(dir, "catalog.csv"), "id,popularity\na,4\nb,3\nc,2\n")
	relations := "relations.file=" + write(t, filepath.Join(dir, "relations.csv"), "requested,offered\na,b\n")
	e := parse(t, "replications = 2\ntime = { duration = 400 }\nschemes = [\"ExactSCH*\"]", catalog, relations, "catalog.component=largest")
	parts := []string{"2 of 3 contents", "Every substitute", "hindsight"}
	dirs, merged := []string{t.TempDir(), t.TempDir()}, t.TempDir()
	runShards(t, e, dirs...)
	r, err := Report(t.Context(), dirs, Options{Out: merged})
	must(t, err)
	checkCaveats(t, r, merged, parts...)
	r = run(t, e, Options{Out: merged})
	checkReused(t, r, 2, 0)
	checkCaveats(t, r, merged, parts...)
}
