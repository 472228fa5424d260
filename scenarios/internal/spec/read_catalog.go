package spec

import (
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
)

func (r *reading) readCatalog(t *table) {
	c, file := &r.s.Catalog, t.get("file")
	*c = defaultCatalog
	switch {
	case !file.isEmpty():
		t.giveWay("popularity", file, !t.find("file").isEmpty())
		c.Popularity = ""
		r.warnReplaced(t, "popularity", "the file's own popularity")
	case r.s.Requests.File != nil:
		c.Popularity = ""
	case t.get("popularity").word() == "file":
		t.void(because(`as "file" without catalog.file`, false, file, r.replay), "popularity")
	}
	t.bind(c)
	if source := (&dataset.CatalogFile{}); t.file(source) {
		c.File = source
		t.unbind(because("beside catalog.file, which sets it; catalog.limit reads fewer contents", true, file), &Catalog{}, "count")
	} else if r.s.Requests.File != nil {
		t.unbind(because("beside requests.file, from which the catalog is taken", true, r.replay, file), &Catalog{}, "count", "popularity")
	}
	if c.Popularity == "" {
		why := because("while the popularity comes from a file; to replace that, also set catalog.popularity", true, file, r.replay, t.get("popularity"))
		t.leave(why, r.registry.laws.declares)
	} else {
		c.Law, _ = t.choose(&r.registry.laws, c.Popularity, nil, false, file).(recommender.PopularityLaw)
	}
	r.readSizes(t)
	r.readShotNoise(t)
}

// warnReplaced points out a default that is spelt out beside a file, where it
// is more often left over than meant.
func (r *reading) warnReplaced(t *table, key, what string) {
	if s := t.get(key); s.spellsDefault(t.table) {
		r.audit.warn(s.errorf("%s = %s replaces %s; leave it out if that is not meant", t.label(key), s.value, what).Error())
	}
}

func (r *reading) readSizes(t *table) {
	c, sizes := &r.s.Catalog, t.get("sizes")
	if c.Sizes != "lognormal" {
		t.unbind(because(`unless sizes is "lognormal"`, false, sizes), &defaultCatalog, "size_sigma")
	} else if c.MeanSize == 0 {
		c.MeanSize = defaultMeanSize
	}
	if c.Sizes != "file" {
		return
	}
	t.unbind(because(`when sizes is "file"; it is for "equal" or "lognormal"`, false, sizes), &defaultCatalog, "mean_size")
	if c.File == nil && r.s.Requests.File == nil {
		t.failf("sizes", `is "file", but neither catalog.file nor requests.file is given; give one, or use "lognormal"`)
	}
}

func (r *reading) readShotNoise(t *table) {
	c, noise := &r.s.Catalog, newShotNoise()
	switch {
	case r.s.Requests.File != nil:
		t.unbind(r.replayed(), &defaultCatalog, "lifetime")
		t.leaveKeys(r.replayed(), noise)
	case c.Lifetime == 0:
		t.leaveKeys(because("while demand is steady; it is for a catalog.lifetime above 0", false, t.get("lifetime")), noise)
	default:
		t.bind(noise)
		t.check(noise)
		c.ShotNoise = noise
	}
}

func (r *reading) readRelations(t, catalog *table) {
	c, models, dataSet := &r.s.Relations, &r.registry.relations, catalog.get("file")
	*c = defaultRelations
	causes := append(t.follow(models, relationImplications), dataSet)
	found := probe{isTable: true}
	if r.s.Catalog.File != nil && r.err == nil {
		found = r.probe(r.s.Catalog.File)
	}
	if !found.isTable {
		t.giveWayToDataSet(dataSet, !catalog.find("file").isEmpty())
		c.ModelName = ""
		r.warnReplaced(t, "model", "the data set's own relations")
	} else if t.get("model").word() == "own" {
		t.void(because(`as "own" unless catalog.file is a data set with relations`, false, dataSet), "model")
	}
	t.bind(c)
	if c.Own() {
		why := because("while a data set brings the relations; to replace them, also set relations.model", true, append(causes, t.get("model"))...)
		if found.err != nil {
			why = because("until catalog.file can be read: "+found.err.Error(), true, why.causes...)
		}
		t.leave(why, models.declares)
		return
	}
	switch model := t.choose(models, c.ModelName, nil, c.ModelName == "file", causes...).(type) {
	case *dataset.RelationsFile:
		c.File = model
		t.needFile("model")
	case recommender.RelationModel:
		c.Model = model
	case *unrelated:
		t.unbind(because(`for model "none"`, true, t.get("model")), &defaultRelations, "utility", "min_utility", "spread")
	}
}

// giveWayToDataSet drops the synthetic relations. A utility stays, to be that of
// the data set's links, unless it was only the mean of drawn ones.
func (t *table) giveWayToDataSet(file *setting, hadFile bool) {
	if t.get("model").word() == "file" {
		return
	}
	t.giveWay("model", file, hadFile)
	if model := t.get("model"); (model == nil || model.word() == "own") && t.get("utility_law").word() == "exponential" {
		t.giveWay("utility", file, hadFile)
	}
}
