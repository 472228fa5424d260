package trace

import (
	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility"
)

// The defaults of File.MaxGap and File.MaxSpeed.
const (
	DefaultMaxGap   = 600
	DefaultMaxSpeed = 60
)

// A File names a trace, and says how to read it.
type File struct {
	File string `key:"file" unit:"file" help:"the trace: a file, a folder or a glob"`
	// Format is detected from the content if it is empty, the default.
	Format string `key:"format" zero:"auto" oneof:"csv,cabspotting,geolife,tdrive,gpx,txy,ns2,bonnmotion,sumo,one,contacts,stays" help:"the trace's format; detected from the content if left out"`
	// MaxGap is DefaultMaxGap by default; 0 sets no limit.
	MaxGap float64 `key:"max_gap" unit:"time" zero:"none" help:"a user is absent between fixes further apart than this, in seconds; in a trace in metres, only if it is given"`
	// MaxSpeed is DefaultMaxSpeed by default; 0 sets no limit.
	MaxSpeed float64 `key:"max_speed" unit:"speed" zero:"none" help:"a user is absent on a leg faster than this, in m/s; in a trace in metres, only if it is given"`
	// A trace in metres is held to MaxGap and MaxSpeed only if they differ from
	// their defaults, or if these say that they are meant.
	MaxGapGiven, MaxSpeedGiven bool
	Units                      string `key:"units" zero:"auto" oneof:"degrees,metres" help:"of the positions; what the file shows if left out"`
	// Speedup is 0 by default, which means 1.
	Speedup float64 `key:"speedup" zero:"none" min:"1e-6" max:"1e9" help:"plays the trace so many times faster"`
	Strays  string  `key:"strays" zero:"auto" oneof:"drop,keep" help:"what becomes of a few times far from all the rest; if left out, they are dropped when over 30 days out"`
	Offsets string  `key:"offsets" zero:"auto" oneof:"subtract,keep" help:"format one: the least x and y of the first line are subtracted if left out"`
	text.Dialect
}

// A SiteFile names a table of cell sites. A column sets the cells' range or
// capacity only if Columns maps "range" or "capacity" to it.
type SiteFile struct {
	File  string `key:"file" unit:"file" help:"a table of cell sites, with the columns x, y or lat, lon; or GeoJSON"`
	Units string `key:"units" zero:"auto" oneof:"degrees,metres" help:"of the positions; what the file shows if left out"`
	text.Dialect
}

// Streets moves users along the shortest ways between random nodes of a map.
type Streets struct {
	File string `key:"file" unit:"file" help:"a street map: OpenStreetMap XML or PBF"`
	// Speed is [0.5, 1.5] by default.
	Speed mobility.Range `key:"speed" unit:"speed" above:"0" help:"drawn anew for each trip, in m/s"`
	// Pause is 0 by default.
	Pause mobility.Range `key:"pause" unit:"time" min:"0" help:"at the end of each trip, in seconds"`
	// Highways keeps every existing way tagged highway if it is empty, the default.
	Highways string `key:"highways" zero:"all" help:"the values of the highway tag to keep, such as \"primary,residential\""`
}

func needFile(path, what string) error {
	if path == "" {
		return input.Errorf("the key file is missing: set it to %s", what)
	}
	return nil
}
