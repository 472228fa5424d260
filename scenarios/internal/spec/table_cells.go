package spec

import (
	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
)

var cellsTable = tableDecl{
	name: "cells", structs: []any{new(withDefaults[Cells]())}, changes: changesMovement,
	read: single((*reading).readCells), check: (*reading).checkCapacity,
}

var layoutImplications = []implication{{"file", "file"}, {"positions", "list"}}

// Cells come from just one of Layout, Positions and File.
type Cells struct {
	LayoutName string         `key:"layout" default:"poisson-fixed" help:"where the cells stand"`
	Count      int            `key:"count" default:"20" for:"layout!=list,file" unused:"zero" min:"1" limit:"cells" help:"the number of cells; positions or a file set their own"` // 0 with File
	Range      mobility.Range `key:"range" default:"200" unit:"length" above:"0" help:"metres, drawn for each cell; a user exactly at the range is covered"`
	Capacity   Capacity       `key:"capacity" default:"5" changes:"results" help:"what a cell holds, drawn for each: contents (of mean size, if sizes differ), or bytes as \"2GB\""`
	Positions  []r2.Point     `key:"positions" for:"layout=list" help:"the cells' places in metres; implies layout \"list\""`

	Layout mobility.Layout
	File   *trace.SiteFile
	// AreDefault says that layout and count are the defaults, so a table of stays may give the sites.
	AreDefault bool
}

func (r *reading) readCells(t *table) {
	c, layouts := &r.s.Cells, &r.registry.layouts
	*c = withDefaults[Cells]()
	causes := t.inferPlugin(layouts, layoutImplications)
	t.allowAgreeingCount()
	t.bind(c)
	switch layout := t.choose(layouts, c.LayoutName, true, causes...).(type) {
	case *trace.SiteFile:
		c.File = layout
		t.requireFile("layout")
	case *countedLayout:
		c.Layout = (*layout)(c.Count)
		usual := withDefaults[Cells]()
		c.AreDefault = c.LayoutName == usual.LayoutName && c.Count == usual.Count
	case *listLayout:
		if c.Count = len(c.Positions); c.Count == 0 {
			t.failf("layout", `"list" needs positions, such as [[400, 500], [600, 500]]`)
		} else if c.Count > limit.Cells {
			t.failf("positions", "lists %d cells, past the limit of %d", c.Count, limit.Cells)
		}
	}
}

// allowAgreeingCount accepts a count that equals the number of positions.
func (t *table) allowAgreeingCount() {
	if count, positions := t.useOf("count"), t.get("positions"); count != nil && !positions.isEmpty() {
		count.agrees = count.value.Number == float64(len(positions.value.Items))
	}
}

func (r *reading) checkCapacity() error {
	t, cells, catalog := r.tableOf("cells", 0), &r.s.Cells, &r.s.Catalog
	if cells.Capacity.Bytes && catalog.Sizes == "equal" && catalog.MeanSize == 0 {
		return t.errorf("capacity", `is in bytes, but the contents have no size; set catalog.mean_size, as "100MB", or catalog.sizes`)
	}
	if slots := float64(cells.Count) * min(cells.Capacity.Low, float64(catalog.Count)); !cells.Capacity.Bytes && slots > limit.Slots {
		return t.errorf("capacity", "times cells.count makes room for %.0f contents, past the limit of %d", slots, limit.Slots)
	}
	return nil
}
