package dataset

import (
	"errors"
	"fmt"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/recommender"
)

// A CatalogFile names a catalog on disk. Every field's default is its zero value.
type CatalogFile struct {
	File   string `key:"file" unit:"file" help:"a catalog table or a data set: a file, folder or glob"`
	Format string `key:"format" oneof:"csv,youtube,movielens,amazon" help:"the file's format; detected if left out"`
	Limit  int    `key:"limit" min:"1" zero:"all" help:"read only the file's first so many contents"`
	// Component, if empty, is "all" for csv and "largest" for the data sets.
	Component  string `key:"component" oneof:"largest,all" help:"keep only the largest connected set of related contents, or all; if left out, largest for the data sets and all for csv"`
	Fill       bool   `key:"fill" help:"movielens: first predict missing ratings from each movie's 10 most similar movies"`
	Neighbours int    `key:"neighbours" min:"1" zero:"all" help:"movielens: keep only so many of each movie's most similar movies"`
	text.Dialect
}

// Read reads the catalog. If relations names a file, that gives the relations,
// in place of any that a data set brings. Then the component is chosen, and last
// MinUtility applies.
func (c CatalogFile) Read(relations RelationsFile, o Options) (*Data, error) {
	d := &catalogReader{CatalogFile: c, Options: o, ownRelations: relations.File == ""}
	format, files, err := d.detect()
	if err != nil {
		return nil, err
	}
	d.Format = format.name
	if err := d.checkKeys(); err != nil {
		return nil, err
	}
	if err := format.read(d, files); err != nil {
		if bad, ok := errors.AsType[*input.Error](err); ok && d.unrecognised {
			bad.Err = fmt.Errorf("%w (if this is a youtube, movielens or amazon file, set catalog.format)", bad.Err)
		}
		return nil, err
	}
	if len(d.ids) == 0 {
		return nil, input.At(c.File, 0, "lists no contents%s", d.log.counts.WhyEmpty("in all"))
	}
	if d.ownRelations && d.Format == "movielens" {
		d.log.unusedUtility(c.File, o)
	}
	var related relationsRead
	if !d.ownRelations {
		if related, err = relations.read(&contentIndex{idIndex: d.idIndex, excluded: d.excluded}, len(d.ids), o); err != nil {
			return nil, err
		}
		d.graph = related.graph
	}
	listed := len(d.ids)
	if c.Component == "largest" || c.Component == "" && d.Format != "csv" {
		d.keepLargestComponent()
	}
	if len(d.ids) == 1 && listed > 1 {
		return nil, input.At(c.File, 0, `none of its %d contents are related, so the largest component is a single one: set catalog.component = "all", or check the relations`, listed)
	}
	data, err := d.finish()
	if err != nil {
		return nil, err
	}
	holds := text.Count(listed, "content")
	if len(d.ids) < listed {
		holds += fmt.Sprintf(", %d of them in the largest component", len(d.ids))
	}
	if d.ownRelations && d.graph != nil {
		holds += "; " + text.Count(data.Catalog.Relations.Len(), "relation")
	}
	data.Summaries = []string{d.log.summary(c.File, "catalog, "+text.Format(d.Format, d.log.sheet, len(files)), holds)}
	related.report(data)
	return data, nil
}

// A catalogReader gathers a catalog from its files.
type catalogReader struct {
	CatalogFile
	Options
	ownRelations bool // no relations file takes the place of a data set's
	unrecognised bool // the file fits no format, and is tried as csv

	idIndex
	excluded   excluded
	popularity []float64 // nil if the format has none
	sizes      []float64
	total      total
	users      idIndex
	byUser     [][]float64 // popularity
	graph      *graph      // nil if nothing gives relations
	inSeconds  bool        // the sizes are lengths
	log        readLog
}

func (d *catalogReader) checkKeys() error {
	switch {
	case d.Component != "" && d.Component != "largest" && d.Component != "all":
		return input.Errorf(`catalog.component is %q, but must be "largest" or "all"`, d.Component)
	case d.Limit < 0 || d.Neighbours < 0:
		return input.Errorf("catalog.limit and catalog.neighbours must not be negative")
	case (d.Fill || d.Neighbours > 0) && (d.Format != "movielens" || !d.ownRelations):
		return input.At(d.File, 0, "catalog.fill and catalog.neighbours apply only to relations computed from movielens ratings: remove them")
	case d.Component == "largest" && d.Format == "csv" && d.ownRelations:
		return input.At(d.File, 0, `catalog.component = "largest" needs relations from a file: give relations.file, or remove the key`)
	case d.Sizes && (d.Format == "movielens" || d.Format == "amazon"):
		return input.At(d.File, 0, `the %s format has no sizes: set catalog.sizes to "equal" or "lognormal"`, d.Format)
	case len(d.Columns) > 0 && (d.Format == "youtube" || d.Format == "amazon"):
		return input.At(d.File, 0, "the %s format has no named columns: remove catalog.columns", d.Format)
	}
	return nil
}

// addContent numbers a content, adding it if it is new and within the limit.
func (d *catalogReader) addContent(id []byte) (k int32, isNew bool, err error) {
	if k, ok := d.find(id); ok {
		return k, false, nil
	}
	if d.Limit > 0 && len(d.ids) == d.Limit {
		if d.excluded.ids == nil {
			d.excluded.onlyLast = d.log.rows == d.Limit+1
		}
		if !d.excluded.ids[string(id)] {
			d.excluded.add(string(id))
		}
		d.excluded.unread = d.excluded.unread || len(d.excluded.ids) > limit.Contents
		return none, false, nil
	}
	if len(d.ids) == limit.Contents {
		return 0, false, input.At(d.File, 0, "more than the limit of %d contents: set catalog.limit", limit.Contents)
	}
	return d.add(string(id)), true, nil
}

func (d *catalogReader) keepLargestComponent() {
	numbers, kept := d.graph.components.largest()
	if kept == len(d.ids) {
		return
	}
	d.log.add(d.File, `kept the largest connected component, %d of %d contents; component = "all" keeps them all`, kept, len(d.ids))
	d.excluded.onlyLast = false
	for k, id := range d.ids {
		if numbers[k] == none {
			d.excluded.add(id)
		}
	}
	d.idIndex = idIndex{ids: retain(d.ids, numbers)}
	d.popularity, d.sizes = retain(d.popularity, numbers), retain(d.sizes, numbers)
	for user, weights := range d.byUser {
		d.byUser[user] = retain(weights, numbers)
	}
	d.graph.renumber(numbers, kept)
}

// retain keeps, in place, the values of the contents that have a new number.
func retain[T any](values []T, numbers []int32) []T {
	kept := values[:0]
	for k, v := range values {
		if numbers[k] != none {
			kept = append(kept, v)
		}
	}
	return kept
}

func (d *catalogReader) finish() (*Data, error) {
	data := &Data{
		Catalog: &recommender.Catalog{IDs: d.ids, Popularity: d.popularity, Sizes: d.sizes},
		Format:  d.Format, HasPopularity: d.popularity != nil, Warnings: d.log.list(d.File), SizesInSeconds: d.inSeconds, excluded: d.excluded,
	}
	if d.popularity == nil {
		data.Catalog.Popularity = slices.Repeat([]float64{1}, len(d.ids))
	}
	if slices.Max(data.Catalog.Popularity) == 0 {
		return nil, input.At(d.File, 0, "every content kept has popularity 0, so none can be requested")
	}
	if len(d.byUser) > 0 {
		data.UserPopularity = make(map[string][]float64, len(d.byUser))
	}
	for user, weights := range d.byUser {
		if slices.Max(weights) == 0 {
			return nil, input.At(d.File, 0, "user %q has popularity 0 for every content kept, so can request none", d.users.ids[user])
		}
		data.UserPopularity[d.users.ids[user]] = weights
	}
	if d.graph != nil {
		d.graph.attach(data, d.MinUtility)
	}
	return data, nil
}
