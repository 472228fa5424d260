package spec

import "github.com/softhit-sim/softhit/mobility"

var areaTable = tableDecl{name: "area", structs: []any{new(withDefaults[area]())}, changes: changesMovement, read: single((*reading).readArea)}

type area struct {
	Width  float64 `key:"width" default:"1000" unit:"length" above:"0" limit:"metres" help:"metres"`
	Height float64 `key:"height" default:"1000" unit:"length" above:"0" limit:"metres" help:"metres"`
	Edge   string  `key:"edge" default:"box" oneof:"box,torus" help:"a torus joins opposite edges. Traces and site files are never clipped to the area"`
}

func (r *reading) readArea(t *table) {
	a := withDefaults[area]()
	t.bind(&a)
	r.s.Area = mobility.Area{Width: a.Width, Height: a.Height, Torus: a.Edge == "torus"}
}
