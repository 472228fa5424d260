package replication

import (
	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// sources are the files that place cells and move users, and the plane they share.
type sources struct {
	sites      *trace.Sites   // nil unless the cells come from a file
	traces     []*trace.Trace // by group; nil where it has none
	maps       []*trace.Map   // likewise
	projection trace.Projection
	contacts   *contactTables // nil if the users have positions
}

func (in *Inputs) readSources(s *spec.Scenario) (*sources, error) {
	src := &sources{traces: make([]*trace.Trace, len(s.Users)), maps: make([]*trace.Map, len(s.Users))}
	var places []trace.Place
	var err error
	switch {
	case s.Cells.File != nil:
		if src.sites, err = in.sites.get(keyOf(s.Cells.File), s.Cells.File.Read); err != nil {
			return nil, err
		}
		in.warnOf(src.sites.Warnings...)
		places = append(places, src.sites.Place)
	case s.Cells.Positions != nil:
		places = append(places, trace.PlaceOf("cells.positions", s.Cells.Positions))
	}
	for g, group := range s.Users {
		switch {
		case group.Trace != nil:
			if src.traces[g], err = in.traces.get(keyOf(group.Trace), group.Trace.Read); err != nil {
				return nil, err
			}
			in.warnOf(src.traces[g].Warnings...)
			places = append(places, src.traces[g].Place)
		case group.Streets != nil:
			if src.maps[g], err = in.maps.get(keyOf(group.Streets.File, group.Streets.Highways), group.Streets.Read); err != nil {
				return nil, err
			}
			in.warnOf(src.maps[g].Warnings...)
			places = append(places, src.maps[g].Place)
		case group.Positions != nil:
			places = append(places, trace.PlaceOf("users.positions", group.Positions))
		}
	}
	if err := src.joinContacts(in); err != nil || src.contacts != nil || len(places) == 0 {
		return src, err
	}
	for _, place := range places[1:] {
		if err := place.Match(places[0]); err != nil {
			return nil, err
		}
	}
	if places[0].Degrees && s.Area.Torus {
		in.warnOf(`area.edge is "torus", so the real places in ` + places[0].Name + ` are wrapped round the area; set it to "box" unless that is meant`)
	}
	// Drawn cells and users fill the area, so real ones are centred on it.
	src.projection = trace.Projection{Centre: places[0].Centre, Origin: r2.Point{X: s.Area.Width / 2, Y: s.Area.Height / 2}}
	return src, nil
}
