package spec

import (
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
)

var catalogTable = tableDecl{
	name: "catalog", structs: []any{new(withDefaults[Catalog]()), newShotNoise(), &dataset.CatalogFile{}},
	changes: changesCatalog, dependsOn: []string{"requests"}, read: single((*reading).readCatalog),
}

const (
	noCatalogFile    condition = "there is no catalog.file"
	notFromRequests  condition = "the catalog is not from requests.file"
	lognormalSizes   condition = "sizes are lognormal"
	sizesNotFromFile condition = "sizes are not from a file"
)

const lognormalMeanSize = 100e6 // if mean_size is left out

func newShotNoise() *recommender.ShotNoise { return &recommender.ShotNoise{Peak: 0.2} }

// A Catalog is read from File; or else taken from Requests.File; or else drawn.
type Catalog struct {
	Count      int     `key:"count" default:"2000" when:"there is no catalog.file; the catalog is not from requests.file" unused:"zero" min:"1" limit:"contents" help:"the number of contents; a file sets its own"` // 0 unless drawn
	Popularity string  `key:"popularity" default:"zipf" when:"the catalog is not from requests.file" unused:"zero" zero:"file" help:"the law of popularity. With a file, if left out: the file's own, or zipf-values where it has none"`
	Sizes      string  `key:"sizes" default:"equal" oneof:"equal,lognormal,file" help:"the contents' sizes; only with \"file\" is a size column read"`
	MeanSize   float64 `key:"mean_size" when:"sizes are not from a file" unit:"bytes" min:"1" max:"1e15" help:"the mean size of a content; \"100MB\" for lognormal sizes if left out. Equal sizes need it for a capacity in bytes"` // 0 if unset
	SizeSigma  float64 `key:"size_sigma" default:"1" when:"sizes are lognormal" max:"10" help:"for lognormal sizes, the standard deviation of a size's natural logarithm"`
	Lifetime   float64 `key:"lifetime" when:"there is no requests.file" unit:"time" help:"shot noise: how long a content is asked for after its birth; 0 keeps demand steady"`

	File      *dataset.CatalogFile
	Law       recommender.PopularityLaw // nil for the file's own popularity
	ShotNoise *recommender.ShotNoise    // nil if demand is steady
}

func (r *reading) readCatalog(t *table) {
	c, file := &r.s.Catalog, t.get("file")
	*c = withDefaults[Catalog]()
	switch {
	case !file.isEmpty():
		t.dropChoiceForFile("popularity", file, !t.find("file").isEmpty())
		c.Popularity = ""
		r.warnReplaced(t, "popularity", "the file's own popularity")
	case r.s.Requests.File != nil:
		c.Popularity = ""
	case t.get("popularity").word() == "file":
		t.disable(because(`as "file" without catalog.file`, false, file, r.requestsFile()), "popularity")
	}
	t.bind(c)
	if source := (&dataset.CatalogFile{}); t.bindFile(source) {
		c.File = source
		t.unmet(noCatalogFile, because("beside catalog.file, which sets it; catalog.limit reads fewer contents", true, file))
	} else if r.s.Requests.File != nil {
		t.unmet(notFromRequests, because("beside requests.file, from which the catalog is taken", true, r.requestsFile(), file))
	}
	if c.Popularity == "" {
		why := because("while the popularity comes from a file; to replace that, also set catalog.popularity", true, file, r.requestsFile(), t.get("popularity"))
		t.explainUnused(why, r.registry.laws.declares)
	} else {
		c.Law, _ = t.choose(&r.registry.laws, c.Popularity, false, file).(recommender.PopularityLaw)
	}
	r.readSizes(t)
	r.readShotNoise(t)
}

// warnReplaced warns of a default that is written beside a file. It replaces
// what the file brings, and is often left over from an earlier scenario.
func (r *reading) warnReplaced(t *table, key, what string) {
	if s := t.get(key); t.isCommonDefault(s) {
		r.usage.warn(s.errorf("%s = %s replaces %s; leave it out if that is not meant", t.label(key), s.value, what).Error())
	}
}

func (r *reading) readSizes(t *table) {
	c, sizes := &r.s.Catalog, t.get("sizes")
	if c.Sizes != "lognormal" {
		t.unmet(lognormalSizes, because(`unless sizes is "lognormal"`, false, sizes))
	} else if c.MeanSize == 0 {
		c.MeanSize = lognormalMeanSize
	}
	if c.Sizes != "file" {
		return
	}
	t.unmet(sizesNotFromFile, because(`when sizes is "file"; it is for "equal" or "lognormal"`, false, sizes))
	if c.File == nil && r.s.Requests.File == nil {
		t.failf("sizes", `is "file", but neither catalog.file nor requests.file is given; give one, or use "lognormal"`)
	}
}

func (r *reading) readShotNoise(t *table) {
	c, noise := &r.s.Catalog, newShotNoise()
	switch {
	case r.s.Requests.File != nil:
		t.unmet(noRequestsFile, r.besideRequestsFile())
		t.explainUnusedKeys(r.besideRequestsFile(), noise)
	case c.Lifetime == 0:
		t.explainUnusedKeys(because("while demand is steady; it is for a catalog.lifetime above 0", false, t.get("lifetime")), noise)
	default:
		t.bind(noise)
		t.check(noise)
		c.ShotNoise = noise
	}
}
