package spec

import (
	"fmt"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/recommender/dataset"
)

// A probe is what a first look at a catalog's file has shown.
type probe struct {
	isTable bool  // and so brings no relations
	missing error // why there was nothing to look at
}

// probe tells a plain table from a data set, since the keys of [relations] have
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
	var p probe
	if _, p.missing = text.Files(file.File); p.missing == nil {
		table := dataset.CatalogFile{File: file.File, Format: "csv", Limit: 1, Dialect: file.Dialect}
		_, err := table.Read(dataset.RelationsFile{}, dataset.Options{})
		p.isTable = err == nil
	}
	e.probes.Store(key, p)
	return p
}
