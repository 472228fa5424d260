package spec

import (
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A preset is a named scheme.
type preset struct {
	name, association, policy, objective string
	planWithRelations                    bool
	serving, help                        string
}

// presets are the paper's six schemes, and the same three steps on coverage sets.
var presets = []preset{
	{"Single", "nearest", "popular", "independent", false, "hard", "the nearest cell, which holds the most popular contents; hard hits only"},
	{"SingleSCH", "nearest", "popular", "independent", false, "recommend", "the placement of Single, with recommendations"},
	{"SingleSCH*", "nearest", "greedy", "independent", true, "recommend", "the nearest cell, planned for soft hits by greedy on Eq. 5"},
	{"Femto", "all", "greedy", "independent", false, "hard", "femtocaching: all cells in range, greedy on independent q_ij; hard hits only"},
	{"FemtoSCH", "all", "greedy", "independent", false, "recommend", "the placement of Femto, with recommendations"},
	{"FemtoSCH*", "all", "greedy", "independent", true, "recommend", "all cells in range, planned for soft hits by greedy on Eq. 12"},
	{"Exact", "all", "greedy", "sets", false, "hard", "all cells in range, greedy on coverage sets; hard hits only"},
	{"ExactSCH", "all", "greedy", "sets", false, "recommend", "the placement of Exact, with recommendations"},
	{"ExactSCH*", "all", "greedy", "sets", true, "recommend", "all cells in range, planned for soft hits by greedy on coverage sets"},
}

func findPreset(name string) *preset {
	for i := range presets {
		if presets[i].name == withStar(name) {
			return &presets[i]
		}
	}
	return nil
}

// withStar turns the ending -opt, which no shell expands, back into *.
func withStar(name string) string {
	if stem, ok := strings.CutSuffix(name, "-opt"); ok {
		return stem + "*"
	}
	return name
}

func presetNames() []string {
	names := make([]string, len(presets))
	for i, p := range presets {
		names[i] = p.name
	}
	return names
}

func (p *preset) settings() []tomltree.Entry {
	return []tomltree.Entry{
		{Key: "association", Value: tomltree.NewString(p.association)},
		{Key: "policy", Value: tomltree.NewString(p.policy)},
		{Key: "objective", Value: tomltree.NewString(p.objective)},
		{Key: "plan_with_relations", Value: tomltree.NewBool(p.planWithRelations)},
		{Key: "serving", Value: tomltree.NewString(p.serving)},
	}
}
