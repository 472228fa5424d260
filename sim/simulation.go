package sim

import (
	"context"
	"fmt"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// A Simulation is an Engine for the usual case: users who move in a field, and
// Poisson or replayed requests. All its schemes see the same paths and requests,
// and no scheme's tally depends on the others or on Workers.
type Simulation struct {
	Field   *mobility.Field
	Catalog *recommender.Catalog // for the number of contents and their sizes
	Cohorts []Cohort             // users are numbered through them, from 0
	Schemes []Scheme

	// Requests begin at Start, and are counted if made during [From, To).
	Start, From, To float64
	Patience        float64 // seconds that a request waits for cells yet to be met

	Clock float64            // the time of day at time 0, in seconds, for SoftHours
	Daily *recommender.Daily // scales every rate; nil for none

	// Replay, if not nil, takes the place of Poisson requests. It is in order of
	// time, and a request made exactly at To still counts.
	Replay []Request
	Seed   uint64 // for replayed requests

	Bins     int                               // steps of each Tally.Timeline; at least 1 is kept
	Watch    func(user int, time float64) bool // which counted requests to log; nil for none
	Progress func(done float64)                // called from any goroutine; may be nil
	Workers  int
}

// A Cohort is users who move by one model and share their demand.
type Cohort struct {
	Group   mobility.Group
	Profile *recommender.Profile
	Drift   *recommender.Drift // if not nil, picks contents in place of Profile.Popularity
	Rate    float64            // a user's requests a second, while present
	Seed    uint64             // a user's requests depend on this and its number in Group only
}

// A Request is a user asking for a content.
type Request struct {
	Time    float64
	User    int32 // in Replay, AnyUser picks at random among those present
	Content int32
}

// AnyUser stands for a user whom a request table does not name.
const AnyUser = -1

// A Scheme is what the cells hold, and how they serve.
type Scheme struct {
	Nearest   bool // only the nearest cell in range is reachable
	Serving   recommender.Serving
	SoftHours []mobility.Range // seconds of the day in which Serving applies; nil for all day

	// Placement is what the cells hold at first, unless Caches is set.
	Placement caching.Placement
	// Replan is called every Period seconds after Start, if that is above 0, with
	// the requests so far for each content. It must not keep the slice.
	Replan func(ctx context.Context, now float64, requests []float64) (caching.Placement, error)
	Period float64

	// Caches learn online. Run changes them.
	Caches *online.Network
}

// Results is what a simulation counted.
type Results struct {
	Tallies []Tally // one a scheme
	Absent  int64   // replayed requests in the window that were not made, as their user was absent
}

// Run plays the simulation, and returns early with an error once ctx is done.
func (s *Simulation) Run(ctx context.Context) (*Results, error) {
	outcome, err := s.Engine().Run(ctx)
	if err != nil {
		return nil, err
	}
	return &outcome.Results, nil
}

// Engine is the simulation as an engine, to which collectors and workloads can be added.
func (s *Simulation) Engine() *Engine {
	e := &Engine{
		Field: s.Field, Catalog: s.Catalog, Start: s.Start, From: s.From, To: s.To, Patience: s.Patience, Clock: s.Clock,
		Seed: s.Seed, Bins: s.Bins, Watch: s.Watch, Progress: s.Progress, Workers: s.Workers,
	}
	for i, c := range s.Cohorts {
		e.Populations = append(e.Populations, Population{Name: fmt.Sprint("cohort ", i), Users: s.Field.Users(c.Group), Profile: c.Profile})
	}
	for i, scheme := range s.Schemes {
		e.Strategies = append(e.Strategies, Strategy{Name: fmt.Sprint(i), Scheme: scheme})
	}
	if s.Replay != nil {
		e.Workloads = []Workload{Replay(s.Replay)}
	} else {
		e.Workloads = []Workload{Poisson(s.Cohorts, s.Daily)}
	}
	return e
}
