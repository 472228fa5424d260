package spec

import (
	"fmt"

	"github.com/softhit-sim/softhit/recommender/dataset"
)

// A catalogKind is what the start of a catalog's file shows.
type catalogKind struct {
	isTable bool // and so brings no relations
	err     error
}

// catalogKindOf tells a plain table from a data set, since most keys of [relations]
// have a meaning only for a table. It checks nothing else: a file that cannot be
// read counts as a data set, and its reader will say what is wrong.
func (e *Experiment) catalogKindOf(file *dataset.CatalogFile) catalogKind {
	if file.Format != "" {
		return catalogKind{isTable: file.Format == "csv"}
	}
	key := fmt.Sprint(file.File, file.Dialect)
	if known, ok := e.catalogKinds.Load(key); ok {
		return known.(catalogKind)
	}
	format, err := file.Detect()
	p := catalogKind{err == nil && format == "csv", err}
	e.catalogKinds.Store(key, p)
	return p
}
