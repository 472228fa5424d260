package sim

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// An Engine plays users and their requests against several strategies at once. All
// strategies see the same movement and requests. No tally depends on Workers, on
// the collectors or on the other strategies.
type Engine struct {
	// Field gives the distances to the cells. If the users have no positions, only
	// the number of its cells counts.
	Field       *mobility.Field
	Catalog     *recommender.Catalog // for the number of contents and their sizes; nil without requests
	Populations []Population         // users are numbered through them, from 0
	Workloads   []Workload
	Strategies  []Strategy
	Collectors  []NamedCollector

	// The clock starts at Start. Requests are counted if made from From on, and none is
	// made after To. Timers and events of movement are heard up to To+Patience, when the last
	// request is settled. Only downloads go on after that.
	Start, From, To float64
	Patience        float64 // seconds that a request waits for cells yet to be met
	// Dwell, at most Patience, makes a cell reachable only once the user has stayed in it
	// that long, unbroken, since the request; for a scheme of the nearest cell, as the nearest.
	Dwell float64
	Links *Links  // nil if downloads take no time
	Clock float64 // the time of day at time 0, in seconds, for SoftHours
	Seed  uint64  // for the random draws of requests that no Poisson workload made

	Bins     int                               // steps of each Tally.Timeline; at least 1 is kept
	Watch    func(user int, time float64) bool // which counted requests go in Tally.Log; nil for none
	Load     *LoadGrid                         // if not nil, Outcome.Loads is filled in
	Progress func(done float64)                // called from any goroutine; may be nil
	Workers  int

	WholeRunSteps int // of Outcome.WholeRun; 0 for none
}

// A Population is users of one contact source who share their utilities.
type Population struct {
	Name string // for errors, as in `movement model "levy"`
	mobility.Users
	Profile *recommender.Profile // nil without requests
}

// A Strategy is a scheme: a fixed placement, which may be replanned, or online
// caches, or else a policy that runs all caches together.
type Strategy struct {
	Name string
	Scheme

	// Joint, if not nil, runs caches of these capacities. If its learner is also a
	// Workload, it is started as one, and can listen and set timers. It hears no other
	// scheme's events, and can make no request.
	Joint      online.JointPolicy
	Capacities []float64
	Seed       uint64
	SeenOnly   bool // the learner is to fetch only what has been asked for; see online.Request.Seen
}

// changes says that what the cells hold depends on other users' requests.
func (s *Strategy) changes() bool { return s.Caches != nil || s.Period > 0 || s.Joint != nil }

// A Workload makes requests.
type Workload interface {
	// Start is called once, before the first event. It schedules requests with
	// Run.Request, now or from its listeners and timers.
	Start(run *Run) error
}

// A Collector hears events, and ends with metrics or tables.
type Collector interface {
	// Collect is called before a run's first event, to listen and to set timers, and
	// finish after its last. Runs go on side by side, so it must keep a run's state
	// in variables of that call.
	Collect(run *Run) (finish func() Output, err error)
}

// A NamedCollector is a collector with its name, for errors.
type NamedCollector struct {
	Name string
	Collector
}

// Output is what a collector found.
type Output struct {
	Metrics []Metric
	Tables  []Table
}

// A Metric is one figure of a run.
type Metric struct {
	Name        string // of its column, such as "handover_rate"
	Label, Unit string // for people; either may be empty
	Scheme      int    // its place in Engine.Strategies, or AllSchemes
	Value       float64
}

// AllSchemes is the Scheme of a metric that is the same for all.
const AllSchemes = None

// A Table becomes the file Name.csv among a run's details.
type Table struct {
	Name    string
	Columns []string
	Rows    [][]string
}

// An Outcome is all that an engine found.
type Outcome struct {
	Results
	Outputs []Output // one a collector
	Events  EventCounts

	Satisfaction [][]float64 // of each scheme, summed over each step of its Tally.Timeline

	// These have one entry a scheme, if the engine asks for them.
	Loads     []Load
	Downloads []Downloads
	WholeRun  [][]float64 // satisfaction, summed over equal steps from Start to To, so with the warm-up
}

// Run plays all events. It returns early with an error once ctx is done, or when a
// plug-in fails, panics, schedules into the past or never lets time advance.
func (e *Engine) Run(ctx context.Context) (*Outcome, error) {
	if !(e.Start <= e.From && e.From <= e.To && e.Patience >= e.Dwell && e.Dwell >= 0) || math.IsInf(e.To-e.Start+e.Patience, 0) {
		return nil, errors.New("sim: times must be finite, with Start <= From <= To and Patience >= Dwell >= 0")
	}
	if l := e.Links; l != nil && (len(l.Steps) == 0 || !(l.MacroRate > 0) || slices.ContainsFunc(l.Steps, func(s RateStep) bool { return !(s.Rate > 0) })) {
		return nil, errors.New("sim: links need at least one step, and rates above 0")
	}
	p := newPlan(e)
	independent, coupled := p.divide()
	if err := p.runIndependent(ctx, independent); err != nil {
		return nil, err
	}
	if err := p.runCoupled(ctx, coupled); err != nil {
		return nil, err
	}
	p.outcome.Events = p.events[:]
	return &p.outcome, nil
}
