package spec

var linksTable = tableDecl{name: "links", structs: []any{new(withDefaults[Links]())}, optional: true, read: single((*reading).readLinks)}

// Links make downloads take time.
type Links struct {
	Rate      CellRate `key:"rate" default:"50Mbit/s" help:"a cell's rate: constant, in steps by distance, or \"pico\", a pico cell's law in steps of 10 m"`
	MacroRate BitRate  `key:"macro_rate" default:"5Mbit/s" help:"the rate of the macro cell, which is everywhere, has everything, and is not shared"`
	Sharing   bool     `key:"sharing" default:"true" help:"a cell divides its time equally among its downloads"`
}

func (r *reading) readLinks(t *table) {
	r.s.Links = new(withDefaults[Links]())
	t.bind(r.s.Links)
}
