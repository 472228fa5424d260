package result

import (
	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/sim"
)

// Detail is what detail/POINT-REPLICATION holds. It can be large, so it is
// written out at once and is no part of a stored Run.
type Detail struct {
	Cells       []mobility.Cell
	NoPositions bool   // the cells come from a table of contacts, and have no position or range
	Sites       []Site // by cell; nil unless the cells come from a file
	Capacities  []float64
	Users       []UserRow
	Sets        []mobility.Set
	Survey      *Survey              // nil with hindsight
	Catalog     *recommender.Catalog // nil for `softhit coverage`
	Placements  []Placement          // fixed schemes only, as first placed
	Loads       []Load
	Tables      []sim.Table // from collectors
}

// A Survey is the coverage that planners saw.
type Survey struct {
	Users []UserRow
	Sets  []mobility.Set
}

// A Site is what a file says of a cell: its own name for it, and its place in
// degrees, which is NaN if it was not given.
type Site struct {
	ID       string
	Lat, Lon float64
}

// A UserRow is a row of q_ij under the user's id.
type UserRow struct {
	ID string
	mobility.Row
}

// A Placement is what one scheme placed.
type Placement struct {
	Scheme string
	Cells  caching.Placement
}
