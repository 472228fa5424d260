package spec

import (
	"slices"

	"github.com/softhit-sim/softhit/internal/assumption"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
)

var assumptionsTable = tableDecl{
	name: "assumptions", structs: []any{&Assumption{}, &assumption.File{}}, optional: true,
	list: &listDecl{noun: "assumption", limit: limit.Assumptions, nameOf: givenName},
	read: each(func(s *Scenario) *[]Assumption { return &s.Assumptions }, (*reading).readAssumption),
}

// builtInKnowledge is what coverage_knowledge takes beside the names of assumptions.
var builtInKnowledge = []string{"measured", "analytic", "uniform", "snapshot"}

// An Assumption is the user's own idea of q_ij. It has just one of Q, Density and File.
type Assumption struct {
	Name    string `key:"name" help:"the F of its metrics, and what a scheme's coverage_knowledge calls it"`
	Q       string `key:"q" help:"a formula for the q of a cell at x, y with range r; it also knows width, height and cells"`
	Density string `key:"density" help:"a formula for where users are, in x, y, width and height, in any scale"`

	File *assumption.File
}

// Formula is Q or Density, parsed. An error continues the key's name.
func (a Assumption) Formula() (*assumption.Formula, error) {
	if a.Q != "" {
		return assumption.ParseQ(a.Q)
	}
	return assumption.ParseDensity(a.Density)
}

// FormulaError is an error at the formula of the assumption of that name. The cause
// continues the key's name.
func (s *Scenario) FormulaError(name string, cause error) error {
	t := s.tables[slices.IndexFunc(s.tables, func(t *table) bool { return t.table == "assumptions" && givenName(t.get) == name })]
	if t.get("q").isEmpty() {
		return t.errorf("density", "%v", cause)
	}
	return t.errorf("q", "%v", cause)
}

func (r *reading) readAssumption(t *table, a *Assumption) {
	*a = Assumption{}
	t.bind(a)
	if file := (&assumption.File{}); t.bindFile(file) {
		a.File = file
	}
	given := slices.DeleteFunc([]string{"q", "density", "file"}, func(key string) bool { return t.get(key).isEmpty() })
	switch {
	case a.Name == "":
		t.failf("name", `is missing; give each assumption one, such as "mine"`)
	case slices.Contains(builtInKnowledge, a.Name) || hasWord("clipped stationary survey independent contact_rate mean_stay", a.Name):
		t.failf("name", "is %q, which softhit uses for an assumption of its own; choose another", a.Name)
	case len(given) == 0:
		t.failf("name", "is %q, but that assumption says nothing; give it one of q, density and file", a.Name)
	case len(given) > 1:
		t.failf(given[1], "cannot stand beside %s; an assumption has just one of q, density and file", given[0])
	case a.File == nil:
		if _, err := a.Formula(); err != nil {
			t.failf(given[0], "%v", err)
		}
	}
}

func (r *reading) checkKnowledge() error {
	names := slices.Clone(builtInKnowledge)
	for _, a := range r.s.Assumptions {
		names = append(names, a.Name)
	}
	for i, s := range r.s.Schemes {
		if !slices.Contains(names, s.CoverageKnowledge) {
			return r.tableOf("schemes", i).errorf("coverage_knowledge", "%v", keys.NotAmong(s.CoverageKnowledge, names))
		}
	}
	return nil
}
