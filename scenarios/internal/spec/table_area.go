package spec

import (
	"slices"

	"github.com/softhit-sim/softhit/mobility"
)

var areaTable = tableDecl{
	name: "area", structs: []any{new(withDefaults[area]())}, changes: changesMovement, dependsOn: []string{"cells", "users"},
	read: single((*reading).readArea),
}

type area struct {
	Width  float64 `key:"width" default:"1000" unit:"length" above:"0" limit:"metres" help:"metres. If both sides are left out and the sites or traces lie well outside, the area is taken from those"`
	Height float64 `key:"height" default:"1000" unit:"length" above:"0" limit:"metres" help:"metres"`
	Edge   string  `key:"edge" default:"box" oneof:"box,torus" help:"a torus joins opposite edges. Traces and site files are never clipped to the area"`
}

func (r *reading) readArea(t *table) {
	a := withDefaults[area]()
	t.bind(&a)
	r.s.Area = mobility.Area{Width: a.Width, Height: a.Height, Torus: a.Edge == "torus"}
	fromFiles := r.s.Cells.File != nil || slices.ContainsFunc(r.s.Users, func(g Group) bool { return g.Trace != nil || g.Streets != nil })
	r.s.AreaFromFiles = fromFiles && r.s.DrawsInArea() && !r.s.Area.Torus && t.get("height") == nil && t.leaveToFiles("width") && t.leaveToFiles("height")
}

// DrawsInArea reports whether any cells or users are drawn in the area.
func (s *Scenario) DrawsInArea() bool {
	return s.Cells.Layout != nil || slices.ContainsFunc(s.Users, Group.IsDrawn)
}
