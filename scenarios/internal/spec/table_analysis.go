package spec

var analysisTable = tableDecl{name: "analysis", structs: []any{new(withDefaults[Analysis]())}, read: single((*reading).readAnalysis)}

const formulasAreJudged condition = "the formulas are judged"

// Analysis is what is computed beside the simulation.
type Analysis struct {
	Analytic         bool `key:"analytic" default:"true" help:"softhit coverage also compares with the analytic q_ij and contact formulas"`
	Cost             bool `key:"cost" when:"the formulas are judged" unused:"zero" help:"softhit coverage also plans on each assumption, and gives the hit ratio that this loses"`
	Bound            bool `key:"bound" help:"also compute upper_bound"`
	PaperSampleUsers int  `key:"paper_sample_users" min:"1" limit:"users" zero:"auto" help:"above this many users with distinct q_ij, the paper's objective is planned on one seeded sample and scored on another"` // 0 for auto
}

func (r *reading) readAnalysis(t *table) {
	r.s.Analysis = withDefaults[Analysis]()
	t.bind(&r.s.Analysis)
	if !r.s.Analysis.Analytic {
		t.unmet(formulasAreJudged, because("when analysis.analytic is false, since no assumption is judged", true, t.get("analytic")))
	}
}
