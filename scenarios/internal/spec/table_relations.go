package spec

import (
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

var relationsTable = tableDecl{
	name: "relations", structs: []any{new(withDefaults[Relations]())}, changes: changesCatalog, dependsOn: []string{"catalog"},
	read: single((*reading).readRelations), check: (*reading).checkUtility,
}

var relationImplications = []implication{{"file", "file"}}

const relatedContents condition = "there are relations"

// Relations are drawn by Model, or read from File. With neither, they are those
// of the catalog's data set if Own, and else there are none.
type Relations struct {
	ModelName  string  `key:"model" default:"random" zero:"own" help:"how contents are related. With a data set, if left out: its own relations"`
	Utility    float64 `key:"utility" default:"1" when:"there are relations" help:"the utility of a related content, where the relations give none; its mean if utilities are drawn"`
	MinUtility float64 `key:"min_utility" when:"there are relations" help:"the paper's u_min: relations of lower utility are dropped"`
	Spread     float64 `key:"spread" when:"there are relations" changes:"results" help:"each user's own utilities are uniform within this of their mean"`

	Model recommender.RelationModel
	File  *dataset.RelationsFile
}

// Own reports whether the relations are those that the catalog's data set brings.
func (r Relations) Own() bool { return r.ModelName == "" }

func (r *reading) readRelations(t *table) {
	catalog := r.tableOf("catalog", 0)
	c, models, dataSet := &r.s.Relations, &r.registry.relations, catalog.get("file")
	*c = withDefaults[Relations]()
	causes := append(t.inferPlugin(models, relationImplications), dataSet)
	found := catalogKind{isTable: true}
	if r.s.Catalog.File != nil && r.err == nil {
		found = r.catalogKindOf(r.s.Catalog.File)
	}
	if !found.isTable {
		t.dropModelForDataSet(dataSet, !catalog.find("file").isEmpty())
		c.ModelName = ""
		r.warnReplaced(t, "model", "the data set's own relations")
	} else if t.get("model").word() == "own" {
		t.disable(because(`as "own" unless catalog.file is a data set with relations`, false, dataSet), "model")
	}
	t.bind(c)
	if c.Own() {
		why := because("while a data set brings the relations; to replace them, also set relations.model", true, append(causes, t.get("model"))...)
		if found.err != nil {
			why = because("until catalog.file can be read: "+found.err.Error(), true, why.causes...)
		}
		t.explainUnused(why, models.declares)
		return
	}
	switch model := t.choose(models, c.ModelName, c.ModelName == "file" || c.ModelName == "embeddings", causes...).(type) {
	case *dataset.RelationsFile:
		c.File = model
		t.requireFile("model")
	case *dataset.Embeddings:
		c.File = new(model.Relations())
		t.requireFile("model")
	case recommender.RelationModel:
		c.Model = model
	case *unrelated:
		t.unmet(relatedContents, because(`for model "none"`, true, t.get("model")))
	}
}

// dropModelForDataSet drops the scenario's relation model in favour of a data set.
// The utility stays, for the data set's links, unless it was the mean of drawn ones.
func (t *table) dropModelForDataSet(file *setting, hadFile bool) {
	if model := t.get("model").word(); model == "file" || model == "embeddings" {
		return
	}
	t.dropChoiceForFile("model", file, hadFile)
	if model := t.get("model"); (model == nil || model.word() == "own") && t.get("utility_law").word() == "exponential" {
		t.dropChoiceForFile("utility", file, hadFile)
	}
}

// checkUtility checks that relations.utility is within what each scheme's serving allows.
func (r *reading) checkUtility() error {
	t, u := r.tableOf("relations", 0), r.s.Relations.Utility
	for _, scheme := range r.s.Schemes {
		switch serving := scheme.Serving.(type) {
		case *recommender.Recommend:
			if u > 1 {
				return t.errorf("utility", `is %s, but scheme %q recommends, so it is a probability and must be at most 1; serving "deliver" allows up to its max_utility`,
					tomltree.NewNumber(u), scheme.Name)
			}
		case *recommender.Deliver:
			if u > serving.MaxUtility && r.s.Relations.ModelName != "none" {
				return t.errorf("utility", "is %s, above the max_utility of scheme %q, which is %s; lower the one or raise the other",
					tomltree.NewNumber(u), scheme.Name, tomltree.NewNumber(serving.MaxUtility))
			}
		}
	}
	return nil
}
