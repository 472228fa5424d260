package spec

import (
	"fmt"

	"github.com/softhit-sim/softhit/recommender/dataset"
)

// A probe is what a first look at a catalog's file has shown.
type probe struct {
	isTable bool // and so brings no relations
	err     error
}

// probe tells a plain table from a data set, since most keys of [relations] have
// a meaning only for the former. It judges nothing else: a file that cannot be
// read passes for a data set, and its reader will say what is wrong.
func (e *Experiment) probe(file *dataset.CatalogFile) probe {
	if file.Format != "" {
		return probe{isTable: file.Format == "csv"}
	}
	key := fmt.Sprint(file.File, file.Dialect)
	if known, ok := e.probes.Load(key); ok {
		return known.(probe)
	}
	format, err := file.Detect()
	p := probe{err == nil && format == "csv", err}
	e.probes.Store(key, p)
	return p
}
