package spec

import "github.com/softhit-sim/softhit/scenarios/internal/spec/keys"

// topTable is the keys that stand before any [table].
var topTable = tableDecl{structs: []any{new(withDefaults[header]()), new(withDefaults[Scenario]())}, read: single((*reading).readTop)}

// formatVersion is the newest format that can be read.
const formatVersion = 1

// A header is the keys at the top that affect no run.
type header struct {
	Format       int    `key:"format" default:"1" changes:"nothing" min:"1" help:"the version of the scenario format"`
	Name         string `key:"name" changes:"nothing" help:"names the results; the file's name if left out"`
	Description  string `key:"description" changes:"nothing" help:"one line, shown by list and run and in the report"`
	Label        string `key:"label" changes:"nothing" help:"names the rows of a line of the sweep; tables and the report show it in place of that line's other keys. It changes no result"`
	Replications int    `key:"replications" default:"10" changes:"nothing" min:"1" limit:"runs" help:"independent runs of each point, from which the intervals come"`
}

func (r *reading) readTop(t *table) {
	r.header = withDefaults[header]()
	keys.SetDefaults(&r.s)
	t.bind(&r.header)
	t.bind(&r.s)
}
