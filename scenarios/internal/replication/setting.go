package replication

import (
	"slices"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// A setting is a scenario with its files read: all that its replications share.
type setting struct {
	*spec.Scenario                // a copy, with what the files decide
	written        *spec.Scenario // without that
	in             *Inputs
	*sources
	schedule
	userIndex *userIndex

	models []mobility.Model // by group
	zeros  []float64        // by group, the instant of its trace that is time 0
	fitted bool             // the area is taken from files
	corner r2.Point         // of the area
	bounds r2.Rect          // where real users go; the zero Rect if there are none

	data       *dataset.Data       // from catalog.file or requests.file; nil for a drawn catalog
	table      *dataset.RequestLog // nil for Poisson requests
	tableUsers []int               // the number of each user that it names
	usersKey   string              // tells apart the ways in which a catalog's users become simulated ones
	tableZero  float64             // the instant of the table's clock that is time 0
}

// prepare reads a scenario's files; those of the catalog only if it is wanted,
// or if a request table sets the clock.
func (in *Inputs) prepare(written *spec.Scenario, withCatalog bool) (*setting, error) {
	s := new(*written)
	src, err := in.readSources(s)
	if err != nil {
		return nil, err
	}
	set := &setting{Scenario: s, written: written, in: in, sources: src, userIndex: newUserIndex(s, src)}
	if users := set.userIndex.size(); users == 0 || users > limit.Users {
		return nil, input.Errorf("the groups have %d users in all; users.count and the traces must make between 1 and %d", users, limit.Users)
	}
	if withCatalog || s.Requests.File != nil {
		if err := set.readDemand(); err != nil {
			return nil, err
		}
	}
	set.zeros = make([]float64, len(s.Users))
	var recordings []recording
	for g, t := range src.traces {
		if t != nil && !t.Static {
			recordings = append(recordings, recording{t.Name, t.First, t.Last, t.Date, s.Users[g].Trace.Speedup, &set.zeros[g]})
		}
	}
	if t := set.table; t != nil {
		recordings = append(recordings, recording{s.Requests.File.File, t.First, t.First + t.Rows[len(t.Rows)-1].Time, t.Date, s.Requests.File.Speedup, &set.tableZero})
	}
	end := in.align(recordings)
	if err := set.useDates(recordings); err != nil {
		return nil, err
	}
	if set.schedule, err = newSchedule(s, end); err != nil {
		return nil, err
	}
	set.chooseModels()
	return set, nil
}

// chooseModels puts traces and maps on the scenario's plane and clock.
func (set *setting) chooseModels() {
	bounds, drawn := r2.EmptyRect(), false
	for g, group := range set.Users {
		model := group.Model
		switch {
		case set.contacts != nil:
			set.addContactSource(g)
		case group.Trace != nil:
			replay, _ := set.in.replays.get(keyOf(group.Trace, set.projection, set.zeros[g]), func() (*trace.Replay, error) {
				return set.traces[g].Replay(set.projection, set.zeros[g]), nil
			})
			model, bounds = replay, bounds.Union(replay.Bounds)
		case group.Streets != nil:
			streets, _ := set.in.streets.get(keyOf(group.Streets, set.projection), func() (*trace.StreetModel, error) {
				return set.maps[g].Model(set.projection, group.Streets.Speed, group.Streets.Pause), nil
			})
			model, bounds = streets, bounds.Union(streets.Bounds)
		default:
			drawn = true
		}
		set.models = append(set.models, model)
	}
	set.fitArea(bounds)
	set.warnOfUnreachableCells()
	set.bounds = set.standInArea(bounds, drawn)
}

// rate is the requests a second of one user of a group.
func (set *setting) rate(g int) float64 {
	if own := set.Users[g].Interval; own > 0 {
		return 1 / own
	}
	return 1 / set.Requests.Interval
}

// steady says that demand does not vary in time, so that the formulas hold.
func (set *setting) steady() bool {
	for _, rate := range set.Requests.Daily {
		if rate != set.Requests.Daily[0] {
			return false
		}
	}
	return set.table == nil && set.Catalog.ShotNoise == nil
}

// givenMovement says that nothing about cells, paths or the users sampled is
// drawn, so that all replications share their coverage.
func (set *setting) givenMovement() bool {
	ranged := set.Cells.Range.Low == set.Cells.Range.High || set.sites != nil && set.sites.Ranges != nil
	return (set.Cells.Layout == nil && ranged || set.contacts != nil) && set.userIndex.size() <= set.judgedUsers() &&
		!slices.ContainsFunc(set.Users, func(g spec.Group) bool { return g.Trace == nil && g.Positions == nil })
}

// givenProblem says that nothing at all is drawn of what a planner first sees.
func (set *setting) givenProblem() bool {
	return set.givenMovement() && set.givenCatalog() && set.Cells.Capacity.Low == set.Cells.Capacity.High &&
		set.Catalog.ShotNoise == nil && set.Relations.Spread == 0 &&
		!slices.ContainsFunc(set.Users, func(g spec.Group) bool { return g.Ranking == recommender.Shuffled })
}
