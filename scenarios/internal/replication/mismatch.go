package replication

import (
	"fmt"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// checkCoverage speaks up where users and cells cannot have been meant for each other.
func (w *world) checkCoverage(coverage []*mobility.Coverage, all result.Coverage) error {
	if all.PresentHours == 0 {
		return input.Errorf("no user is present during the measured window, from %g s to %g s; move it with time.start and time.duration, or check users.max_gap and users.max_speed",
			w.measured.from, w.measured.to)
	}
	met := make([]bool, len(w.Users))
	for i, c := range coverage {
		met[w.cohorts[i].group] = met[w.cohorts[i].group] || c.Covered > 0
	}
	for g, t := range w.traces {
		if t != nil && t.OwnClock && w.measured.to > t.Last-w.zeros[g] {
			w.note(fmt.Sprintf("%s ends at %g s, before the measured window does; from then on its users stand still.", t.Name, t.Last-w.zeros[g]))
		}
		switch {
		case met[g]:
		case w.contacts != nil:
			w.note(w.traces[g].Name + " has no contact with a cell during the measured window; move that with time.start and time.duration.")
		case w.traces[g] != nil:
			w.note(w.traces[g].Apart(w.cellPlace(w.traces[g].Place)))
		case w.maps[g] != nil:
			w.note(w.maps[g].Apart(w.cellPlace(w.maps[g].Place)))
		case all.Covered == 0:
			w.note("In a run, no user was ever in range of a cell; check cells.range, and that the cells lie where the users go.")
		}
	}
	return nil
}

// cellPlace says where the cells are, in the units of some users' place.
func (w *world) cellPlace(users trace.Place) trace.Place {
	switch {
	case w.sites != nil:
		return w.sites.Place
	case w.Cells.Positions != nil:
		return trace.PlaceOf("cells.positions", w.Cells.Positions)
	}
	place := trace.PlaceOf("the area", []r2.Point{w.areaRect().Lo(), w.areaRect().Hi()})
	if users.Degrees {
		place = users
		place.Name = "the area"
	}
	return place
}
