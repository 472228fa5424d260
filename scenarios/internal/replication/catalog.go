package replication

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// A fullCatalog is one replication's catalog, with the users that files single out.
type fullCatalog struct {
	*recommender.Catalog
	userPopularity map[string][]float64
	userRelations  map[string]*recommender.Relations
	counted        bool // popularity is that of the request table
}

func (c *fullCatalog) bytes() int { return 112*c.Len() + 24*c.Relations.Len() }

// Catalog is that of replication 0.
func (in *Inputs) Catalog(s *spec.Scenario) (*recommender.Catalog, error) {
	set, err := in.prepare(s, true)
	if err != nil {
		return nil, err
	}
	c, err := set.catalogOf(0)
	if err != nil {
		return nil, err
	}
	if len(c.userPopularity)+len(c.userRelations) > 0 {
		in.warnOf("the rows of single users are left out: this is the catalog of a user who has none of its own")
	}
	return c.Catalog, nil
}

// utilityRange is what every scheme allows of a utility. Only delivery takes one
// above 1, or below 0.
func utilityRange(schemes []spec.Scheme) (top float64, negative bool) {
	top, negative = math.MaxFloat64, true
	for _, scheme := range schemes {
		switch serving := scheme.Serving.(type) {
		case *recommender.Hard:
		case *recommender.Deliver:
			top = min(top, serving.MaxUtility)
		default:
			top, negative = min(top, 1), false
		}
	}
	return top, negative
}

// options are part of the key under which a file is remembered. So that a sweep does not
// read it again, they omit the users, and keep of min_utility only whether it is above 0.
func (set *setting) options() dataset.Options {
	o := dataset.Options{Sizes: set.Catalog.Sizes == "file", Utility: set.Relations.Utility, Workers: set.in.Workers}
	o.MaxUtility, o.NegativeUtility = utilityRange(set.Schemes)
	if set.Relations.File != nil && set.Relations.MinUtility > 0 {
		o.MinUtility = math.SmallestNonzeroFloat64
	}
	return o
}

// readDemand reads the catalog, its relations and the request table.
func (set *setting) readDemand() (err error) {
	related := *cmp.Or(set.Relations.File, &dataset.RelationsFile{})
	var readRelations func(dataset.Options) (*dataset.Data, error)
	if file := set.Catalog.File; file != nil {
		readRelations = func(o dataset.Options) (*dataset.Data, error) { return file.Read(related, o) }
		if err := set.readData(keyOf(file, related), readRelations); err != nil {
			return err
		}
	}
	if set.Requests.File != nil {
		if err := set.readTable(); err != nil {
			return err
		}
	}
	if base := set.data; set.Catalog.File == nil && related.File != "" {
		readRelations = func(o dataset.Options) (*dataset.Data, error) {
			if base != nil {
				return related.Read(base, o)
			}
			return related.Read(&dataset.Data{Catalog: &recommender.Catalog{Popularity: make([]float64, set.Catalog.Count)}}, o)
		}
		if err := set.readData(keyOf(set.Requests.File, set.Catalog.Count, related), readRelations); err != nil {
			return err
		}
	}
	if set.data == nil {
		return nil
	}
	// Single users' relations are written for a scenario, so an unknown user there is a mistake.
	named := slices.Collect(maps.Keys(set.data.UserRelations))
	logged, o := set.assignUsers(), set.options()
	o.IsUser = func(id string) bool {
		_, known := set.userIndex.numberInFile(id)
		_, assigned := logged[id]
		return known || assigned
	}
	if slices.ContainsFunc(named, func(id string) bool { return !o.IsUser(id) }) {
		_, err = readRelations(o) // reading again finds the line
	}
	return err
}

func (set *setting) readData(key string, read func(dataset.Options) (*dataset.Data, error)) (err error) {
	o := set.options()
	if set.data, err = set.in.datasets.get(key+keyOf(o), func() (*dataset.Data, error) { return read(o) }); err != nil {
		return err
	}
	set.in.warnOf(set.data.Warnings...)
	set.summaries = append(set.summaries, set.data.Summaries...)
	return nil
}

func (set *setting) contents() int {
	if set.data != nil {
		return set.data.Catalog.Len()
	}
	return set.Catalog.Count
}

// law is what draws the popularity, or nil if a file gives it.
func (set *setting) law() recommender.PopularityLaw {
	if set.Catalog.Law == nil && !set.data.HasPopularity && set.table == nil {
		return recommender.ZipfValues{Exponent: 2, Max: 400}
	}
	return set.Catalog.Law
}

// givenCatalog says that files give it all, so that replications share it.
func (set *setting) givenCatalog() bool {
	return set.law() == nil && set.Relations.Model == nil && set.Catalog.Sizes != "lognormal"
}

func (set *setting) catalogOf(replication int) (*fullCatalog, error) {
	if set.givenCatalog() {
		replication = 0
	}
	return set.in.catalogs.get(set.CatalogKey()+keyOf(replication, set.options(), set.table != nil, set.usersKey), func() (*fullCatalog, error) {
		return set.drawCatalog(stream.Root(uint64(set.Seed), replication))
	})
}

// drawCatalog draws what the files do not give.
func (set *setting) drawCatalog(seed stream.Seed) (c *fullCatalog, err error) {
	c = &fullCatalog{Catalog: &recommender.Catalog{}}
	if set.data != nil {
		*c.Catalog = *set.data.Catalog
		c.userPopularity, c.userRelations = set.data.UserPopularity, maps.Clone(set.data.UserRelations)
	}
	count := set.contents()
	if law := set.law(); law != nil {
		c.Popularity, c.userPopularity = law.Weights(count, seed.For("popularity").Source()), nil
	} else {
		c.counted = set.table != nil && (set.Catalog.File == nil || !set.data.HasPopularity)
	}
	if !(slices.Max(c.Popularity) > 0) {
		return nil, input.Errorf("no content of the catalog has a popularity above 0; give some, or set catalog.popularity")
	}
	if set.Catalog.Sizes == "lognormal" {
		c.Sizes = recommender.LogNormal{Mean: set.Catalog.MeanSize, Sigma: set.Catalog.SizeSigma}.Sizes(count, seed.For("sizes").Source())
	}
	switch {
	case set.Relations.Model != nil:
		c.userRelations = nil
		if c.Relations, err = set.Relations.Model.Relate(count, seed.For("relations").Source()); err != nil {
			return nil, err
		}
	case set.Relations.File == nil && !set.Relations.Own():
		c.Relations, c.userRelations = nil, nil
	}
	all := c.Relations.Len()
	if c.Relations = c.Relations.AtLeast(set.Relations.MinUtility); c.Relations.Len() == 0 && all > 0 && set.Relations.Model == nil {
		set.in.warnOf(fmt.Sprintf("relations.min_utility = %g drops all %d relations of the files, so there are no soft hits", set.Relations.MinUtility, all))
	}
	for id, own := range c.userRelations {
		c.userRelations[id] = own.AtLeast(set.Relations.MinUtility)
	}
	return c, set.checkUtilities(c.Catalog)
}

// checkUtilities catches what no file or key states: similarities and drawn
// utilities go up to 1, which may be above U_max.
func (set *setting) checkUtilities(c *recommender.Catalog) error {
	top, _ := utilityRange(set.Schemes)
	for k := 0; top < 1 && k < c.Len(); k++ {
		if row := c.Relations.Substitutes(int32(k)); len(row.Utilities) > 0 && slices.Max(row.Utilities) > top {
			return input.Errorf("content %s has a substitute of utility %g, above a scheme's max_utility of %g; raise that", c.ID(int32(k)), slices.Max(row.Utilities), top)
		}
	}
	return nil
}

func (set *setting) checkRoom(work Work) error {
	_, inBytes := set.totalRoom(work.Cells)
	if set.data != nil && set.data.SizesInSeconds {
		const cause, fix = "has no sizes in bytes, only the videos' lengths, so ", ", or add the crawl's file of id, length, size"
		if inBytes {
			return input.At(set.Catalog.File.File, 0, cause+"the cells' capacity cannot be in bytes; give it in contents, as cells.capacity = 5"+fix)
		} else if set.Links != nil {
			return input.At(set.Catalog.File.File, 0, cause+`[links] cannot time their downloads; set catalog.sizes = "equal"`+fix)
		}
	}
	set.warnOfLargeContents(inBytes)
	if inBytes && set.Catalog.Sizes != "file" && set.Catalog.MeanSize == 0 {
		return input.At(set.Cells.File.File, 0, `its capacities are in bytes, but the contents have no size; set catalog.mean_size, as "100MB", or catalog.sizes`)
	}
	if slots := set.slots(work); slots > limit.Slots {
		return input.Errorf("cells.capacity makes room for %.3g contents in all, past the limit of %d; lower it or cells.count", slots, limit.Slots)
	}
	return nil
}

// warnOfLargeContents counts the contents that fit in no cell; for drawn sizes, on average.
func (set *setting) warnOfLargeContents(inBytes bool) {
	largest, sizes := set.Cells.Capacity.High, []float64{set.Catalog.MeanSize}
	if set.sites != nil && set.sites.Capacities != nil {
		largest = slices.Max(set.sites.Capacities)
	}
	if set.Catalog.Sizes == "file" {
		sizes = set.data.Catalog.Sizes
	} else if set.Catalog.Sizes == "equal" && !inBytes {
		return
	}
	if !inBytes {
		largest *= stat.Mean(sizes, nil)
	}
	large, all, about := floats.Count(func(size float64) bool { return size > largest }, sizes), len(sizes), ""
	if sigma := set.Catalog.SizeSigma; set.Catalog.Sizes == "lognormal" && sigma > 0 {
		law := distuv.LogNormal{Mu: math.Log(sizes[0]) - sigma*sigma/2, Sigma: sigma}
		large, all, about = int(math.Round(law.Survival(largest)*float64(set.contents()))), set.contents(), "about "
	}
	switch {
	case large == 0 || largest == 0:
	case large == all && about == "":
		set.in.warnOf(fmt.Sprintf("no content fits in any cell: the smallest has size %g, and the largest cell holds %g; raise cells.capacity, or check the unit of the sizes", slices.Min(sizes), largest))
	default:
		set.in.warnOf(fmt.Sprintf("%s%d of the %d contents fit in no cell, being larger than any cells.capacity", about, large, all))
	}
}
