package dataset

import (
	"math"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
)

const (
	catalogContent = iota
	catalogPopularity
	catalogSize
	catalogUser
)

var catalogColumns = []text.Column{
	contentColumn,
	{Name: "popularity", Required: true, Aliases: []string{"views", "view_count", "requests", "count", "weight", "probability", "frequency", "pop", "p"}},
	sizeColumn,
	userColumn,
}

// fitsTable passes over the log of a YouTube crawl, which lists the crawl's
// columns, video ID and views among them.
func fitsTable(f *text.File, _ text.Dialect) bool {
	return text.HasHeader(f, catalogColumns...) &&
		!text.HasHeader(f, text.Column{Name: "uploader", Required: true}, text.Column{Name: "related ID", Aliases: []string{"related IDs"}, Required: true})
}

// unset marks a weight that no row has given yet.
const unset = -1

// readTables reads catalog tables: content, popularity[, size][, user].
func (d *catalogReader) readTables(files []string) error {
	for _, path := range files {
		d.total = total{}
		err := withTable(path, d.Dialect, catalogColumns, func(t *text.Table) error {
			if err := needSizes(t, catalogSize); err != nil && d.Sizes {
				return err
			}
			return d.log.eachRow(t, func() error { return d.readCatalogRow(t) })
		})
		if err != nil {
			return err
		}
	}
	if k := slices.Index(d.sizes, unset); k >= 0 {
		return input.At(d.File, 0, "none of the rows of content %q gives its size: fill it in", d.ids[k])
	}
	d.completeWeights()
	return nil
}

func (d *catalogReader) readCatalogRow(t *text.Table) error {
	id, err := t.ID(catalogContent)
	if err != nil {
		return err
	}
	weight, err := readAmount(t, catalogPopularity, "popularity")
	if err != nil {
		d.excluded.add(string(id))
		return err
	}
	if len(t.Bytes(catalogUser)) == 0 && d.total.isRow(id, weight) {
		d.log.warnings = append(d.log.warnings, t.Errorf("skipped the total of the rows above").Error())
		d.log.counts.Omit(1)
		return nil
	}
	d.total.rows, d.total.sum = d.total.rows+1, d.total.sum+weight
	size, err := d.readContentSize(t)
	if err != nil {
		d.excluded.add(string(id))
		return err
	}
	user, err := d.users.user(t, catalogUser, d.IsUser)
	if err != nil {
		return err
	}
	k, isNew, err := d.addContent(id)
	if err != nil {
		return err
	}
	if int(user) == len(d.byUser) {
		d.byUser = append(d.byUser, nil)
	}
	if len(d.byUser)*len(d.ids) > limit.UserContents {
		return t.Errorf("%d users with a demand of their own, times %d contents, is over the limit of %d: set catalog.limit", len(d.byUser), len(d.ids), limit.UserContents)
	}
	if k == none {
		d.log.counts.Omit(1)
		return nil
	}
	if isNew && d.Sizes {
		d.sizes = append(d.sizes, unset)
	}
	weights := &d.popularity
	if user != none {
		weights = &d.byUser[user]
	}
	if *weights = extend(*weights, int(k)+1); (*weights)[k] != unset {
		return t.Errorf("content %s is listed twice: keep one row for it, or one for each user", text.Quote(id))
	}
	(*weights)[k] = weight
	switch {
	case size == unset:
	case d.sizes[k] != unset && d.sizes[k] != size:
		return t.Errorf("content %q has size %v here and %v above: give it one size", d.ids[k], size, d.sizes[k])
	default:
		d.sizes[k] = size
	}
	return nil
}

// A total adds up the popularity of the rows so far.
type total struct {
	rows int
	sum  float64
}

// isRow recognises the last row of a spreadsheet by its sum and its label.
func (t total) isRow(id []byte, weight float64) bool {
	return t.rows >= 2 && math.Abs(t.sum-weight) <= 1e-6*t.sum && text.LabelsTotal(id)
}

// readContentSize lets any one of a content's rows give its size.
func (d *catalogReader) readContentSize(t *text.Table) (float64, error) {
	if !d.Sizes || t.Has(catalogUser) && len(t.Bytes(catalogSize)) == 0 {
		return unset, nil
	}
	return readSize(t, catalogSize)
}

func extend(weights []float64, length int) []float64 {
	for len(weights) < length {
		weights = append(weights, unset)
	}
	return weights
}

// completeWeights gives 0 to what no row named. With no default rows, the
// default is the sum over the users.
func (d *catalogReader) completeWeights() {
	complete := func(weights []float64) []float64 {
		weights = extend(weights, len(d.ids))
		for k, w := range weights {
			weights[k] = max(w, 0)
		}
		return weights
	}
	hasDefault := d.popularity != nil
	d.popularity = complete(d.popularity)
	for user := range d.byUser {
		d.byUser[user] = complete(d.byUser[user])
		for k := 0; k < len(d.ids) && !hasDefault; k++ {
			d.popularity[k] += d.byUser[user][k]
		}
	}
}
