// Package dataset owns the files that describe demand: catalogs, relations and
// request tables as CSV, and the YouTube, MovieLens and Amazon data sets. It
// reads them, writes catalogs back, and sums one up as the paper's Table III does.
package dataset

import (
	"errors"
	"fmt"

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

	Warnings []string

	excluded excluded
}

// warnings collects what a reader skipped, dropped or guessed.
type warnings []string

func (w *warnings) add(file, format string, args ...any) {
	*w = append(*w, file+": "+fmt.Sprintf(format, args...))
}

// count warns of n things, if there are any; format has one %s for them.
func (w *warnings) count(file string, n int, thing, format string) {
	if n > 0 {
		w.add(file, format, text.Count(n, thing))
	}
}

// unusedUtility is for a file that gives the utilities: a sweep of
// relations.utility would be flat. 0 and 1 are what callers leave it at.
func (w *warnings) unusedUtility(file string, o Options) {
	if o.Utility != 0 && o.Utility != 1 {
		w.add(file, "the file gives the utilities, so relations.utility has no effect")
	}
}

// eachRow calls row for every row of t, until one fails.
func (w *warnings) eachRow(t *text.Table, row func() error) error {
	for t.Next() {
		if err := row(); err == errStopReading {
			break
		} else if err != nil {
			return err
		}
	}
	*w = append(*w, t.Warnings()...)
	return t.Err()
}

// errStopReading ends the reading of a file without a fault.
var errStopReading = errors.New("enough rows read")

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
