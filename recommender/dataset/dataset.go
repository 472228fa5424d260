// Package dataset owns the files that describe demand: catalogs, relations,
// embeddings and request logs, and the YouTube, MovieLens and Amazon data sets. It
// reads them, writes catalogs back, and sums one up as the paper's Table III does.
package dataset

import (
	"errors"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/recommender"
)

// Options is what the rest of a scenario tells a reader.
type Options struct {
	Sizes      bool    // read sizes, and fail if the file has none
	Utility    float64 // of relations that bring none; usually 1
	MinUtility float64 // the paper's u_min, applied last; within 1e-6 counts as in

	// A utility in a file must lie in [0, MaxUtility], where a MaxUtility of 0
	// stands for 1. Delivery has its own U_max, and allows NegativeUtility.
	MaxUtility      float64
	NegativeUtility bool

	// IsUser reports whether a user with this id exists. Nil accepts all.
	IsUser func(id string) bool

	Workers int // the cores on which embeddings are compared; 0 for all
}

// Data is a catalog with what else its files said. For a catalog from
// elsewhere, such as a synthetic one, it is enough to set Catalog.
type Data struct {
	Catalog *recommender.Catalog
	Format  string // as given or detected

	HasPopularity bool // if not, every weight in Catalog is 1
	HasRelations  bool // the files give the relations, even if there are none

	// UserPopularity has, by user id, the weights of each user with rows of its
	// own; a content that they leave out has weight 0. The other users take the
	// Catalog's, which are the rows with no user, or else the sum over all users.
	UserPopularity map[string][]float64
	// UserRelations has, by user id, the Catalog's relations as that user's rows
	// override them, pair by pair.
	UserRelations map[string]*recommender.Relations

	// SizesInSeconds says that the sizes are the lengths of videos, and not bytes.
	SizesInSeconds bool

	Summaries []string // what was read, a line for the catalog and one for the relations
	Warnings  []string

	excluded     excluded
	fromRequests bool
}

// errStopReading ends the reading of a file without a fault.
var errStopReading = errors.New("enough rows read")

// hasTableKeys reports whether any key is set that a binary file has no use for.
func hasTableKeys(d text.Dialect) bool {
	return len(d.Columns) > 0 || d.Encoding+d.Separator+d.Decimal+d.DateOrder+d.Sheet != ""
}

// withFile hands an open file to use, and closes it.
func withFile(path string, d text.Dialect, use func(*text.File) error) error {
	f, err := text.Open(path, d)
	if err != nil {
		return err
	}
	defer f.Close()
	return use(f)
}

// withTable is withFile for a table with a header.
func withTable(path string, d text.Dialect, columns []text.Column, use func(*text.Table) error) error {
	return withFile(path, d, func(f *text.File) error {
		t, err := text.NewTable(f, columns...)
		if err != nil {
			return err
		}
		return use(t)
	})
}
