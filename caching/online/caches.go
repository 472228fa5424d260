package online

import (
	"fmt"

	"github.com/softhit-sim/softhit/recommender"
)

// Caches are what all cells hold under a JointPolicy. They keep to their capacities,
// and each insertion counts as backhaul. Sizes and room are in the unit of
// Catalog.Size.
type Caches struct {
	catalog *recommender.Catalog
	cells   []cellContents
	changed func(cell, content int32, inserted bool)
}

type cellContents struct {
	store
	contents []int32 // the content at place p is contents[p-1]
}

// NewCaches makes an empty cache for each capacity. changed, unless nil, is told of
// each insertion and eviction.
func NewCaches(capacities []float64, catalog *recommender.Catalog, changed func(cell, content int32, inserted bool)) *Caches {
	c := &Caches{catalog: catalog, cells: make([]cellContents, len(capacities)), changed: changed}
	for j, capacity := range capacities {
		c.cells[j].store = newStore(capacity)
	}
	return c
}

// NumCells is the number of cells.
func (c *Caches) NumCells() int { return len(c.cells) }

// NumContents is the number of contents in the catalog.
func (c *Caches) NumContents() int { return c.catalog.Len() }

// EqualSizes reports whether every Size is 1.
func (c *Caches) EqualSizes() bool { return c.catalog.Sizes == nil }

// Size is the room that a content takes.
func (c *Caches) Size(content int32) float64 { return c.catalog.Size(content) }

// Capacity is all the room of a cell.
func (c *Caches) Capacity(cell int32) float64 { return c.cells[cell].capacity }

// Fits reports whether a cell has room left for a content.
func (c *Caches) Fits(cell, content int32) bool { return !c.cells[cell].lacksRoom(c.Size(content)) }

func (c *Caches) free(cell int32) float64 { return c.cells[cell].capacity - c.cells[cell].used }

// Holds reports whether a cell holds a content.
func (c *Caches) Holds(cell, content int32) bool { return c.cells[cell].Holds(content) }

// Held lists a cell's contents, until the next change there. Do not change the list.
func (c *Caches) Held(cell int32) []int32 { return c.cells[cell].contents }

// Insert fetches a content that the cell lacks and has room for.
func (c *Caches) Insert(cell, content int32) error {
	if cell < 0 || int(cell) >= c.NumCells() || content < 0 || int(content) >= c.NumContents() {
		return fmt.Errorf("cannot put content %d in cell %d: there are %d contents and %d cells, numbered from 0", content, cell, c.NumContents(), c.NumCells())
	}
	list, size := &c.cells[cell], c.Size(content)
	switch {
	case list.Holds(content):
		return fmt.Errorf("cell %d already holds content %d", cell, content)
	case list.lacksRoom(size):
		return fmt.Errorf("content %d would bring cell %d to %g, over its capacity of %g; evict first", content, cell, list.used+size, list.capacity)
	}
	list.contents = append(list.contents, content)
	list.recordInsertion(content, int32(len(list.contents)), size)
	if c.changed != nil {
		c.changed(cell, content, true)
	}
	return nil
}

// Evict removes a content from a cell, if it is there. The last one of Held takes its place.
func (c *Caches) Evict(cell, content int32) {
	list := &c.cells[cell]
	place, last := list.find(content), len(list.contents)-1
	if place == 0 {
		return
	}
	list.move(list.contents[last], place)
	list.recordEviction(content, c.Size(content))
	list.contents[place-1] = list.contents[last]
	list.contents = list.contents[:last]
	if c.changed != nil {
		c.changed(cell, content, false)
	}
}
