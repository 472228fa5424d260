package result

import (
	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// Detail is what detail/POINT-REPLICATION holds. It can be large, so it is
// written out at once and is no part of a stored Run.
type Detail struct {
	Cells      []mobility.Cell
	Capacities []float64
	Users      []UserRow
	Sets       []mobility.Set
	Catalog    *recommender.Catalog // nil for `softhit coverage`
	Placements []Placement          // fixed schemes only, as first placed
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
