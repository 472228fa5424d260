package replication

import (
	"fmt"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// sources are the files that place cells and move users, and the plane they share.
type sources struct {
	sites      *trace.Sites   // nil unless the cells come from a file
	traces     []*trace.Trace // by group; nil where it has none
	maps       []*trace.Map   // likewise
	projection trace.Projection
	summaries  []string       // what was read, a line a file
	contacts   *contactTables // nil if the users have positions
}

func (src *sources) report(in *Inputs, summary string, warnings []string) {
	if !slices.Contains(src.summaries, summary) {
		src.summaries = append(src.summaries, summary)
	}
	in.warnOf(warnings...)
}

// readSources may change the cells of s.
func (in *Inputs) readSources(s *spec.Scenario) (*sources, error) {
	src := &sources{traces: make([]*trace.Trace, len(s.Users)), maps: make([]*trace.Map, len(s.Users))}
	var places []trace.Place
	var err error
	switch {
	case s.Cells.File != nil:
		if src.sites, err = in.sites.get(keyOf(s.Cells.File), s.Cells.File.Read); err != nil {
			return nil, err
		}
		src.report(in, src.sites.Summary, src.sites.Warnings)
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
			src.report(in, src.traces[g].Summary, src.traces[g].Warnings)
			places = append(places, src.traces[g].Place)
		case group.Streets != nil:
			if src.maps[g], err = in.maps.get(keyOf(group.Streets.File, group.Streets.Highways), group.Streets.Read); err != nil {
				return nil, err
			}
			src.report(in, src.maps[g].Summary, src.maps[g].Warnings)
			places = append(places, src.maps[g].Place)
		case group.Positions != nil:
			places = append(places, trace.PlaceOf("users.positions", group.Positions))
		}
	}
	if err := src.joinContacts(in); err != nil || src.contacts != nil || len(places) == 0 {
		return src, err
	}
	if t := src.traces[0]; s.Cells.AreDefault && len(src.traces) == 1 && t != nil && t.Format == "stays" {
		src.sites, s.Cells.Layout = t.ContactSites(), nil
		in.warnOf(fmt.Sprintf("%s: the cells are its %s; cells.file, or a cells.layout or count other than the default, overrules that", t.Name, text.Count(src.sites.Count, "distinct position")))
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
