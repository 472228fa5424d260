// Package planner decides what a placement policy knows of the users' movement
// and demand, and turns that into a caching.Problem.
package planner

import (
	"context"
	"sync"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/internal/assumption"
	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
)

// A World is the truth of one replication, of which each planner sees a part.
// Its methods may be called from many goroutines.
type World struct {
	Area       mobility.Area // what formulas take the users to be spread over
	Field      *mobility.Field
	Capacities []float64 // in the unit of Catalog.Size
	Catalog    *recommender.Catalog
	Cohorts    []Cohort // group by group, in the order of their users
	Daily      *recommender.Daily
	Patience   float64
	Dwell      float64
	Table      *Table // nil for Poisson requests

	SampleSize int // the most rows of q_ij in the paper's objective; 0 leaves that to the budgets
	SampleSeed stream.Seed
	TieSeed    stream.Seed // the same in every replication

	// Measure gives the coverage of each cohort.
	Measure func(ctx context.Context, v View) ([]*mobility.Coverage, error)
	// Spread is where the formulas take a group's users to be.
	Spread func(group int) analytic.Spread
	// Note records what a reader of the results must know.
	Note func(text string)

	tiesOnce sync.Once
	ties     []int32
}

// A Cohort is consecutive users of one group who share a profile.
type Cohort struct {
	Group      int
	GroupStart int // the number of the group's first user, among all users
	Users      mobility.Group
	Profile    *recommender.Profile
	Drift      *recommender.Drift // nil if popularity is steady
	Rate       float64            // one user's requests a second, while present
}

// A Table is recorded requests.
type Table struct {
	Rows            func(from, to float64) []dataset.Request
	Users           []int // the number of each user that it names
	GivesPopularity bool  // the catalog has no popularity but the table's counts
	GivesContents   bool  // and no contents but the table's
}

// A View is a measurement of coverage that a planner asks for. Its fields are
// those of mobility.Survey.
type View struct {
	From, To          float64
	Nearest           bool
	Patience, Horizon float64
	Frozen            bool // users stay where they are at From
}

// Knowledge is what kind of thing a planner knows, and what it maximises.
type Knowledge struct {
	Coverage    string               // "measured", "analytic", "uniform" or "snapshot"
	Assumed     *assumption.Coverage // if not nil, it takes the place of Coverage
	Utilities   caching.UtilityKnowledge
	Objective   caching.Objective
	Nearest     bool                // users reach only the nearest cell in range
	Serving     recommender.Serving // nil if the planner counts hard hits only
	ServingName string
}

// A History is the time that a planner has observed.
type History struct {
	From, To  float64
	Hindsight bool           // the planner places at From, and not at To
	Requests  []float64      // counted so far, by content; nil before the first request
	Survey    *RunningSurvey // of a scheme that is replanning; else nil
}

// KnownProblem is the problem as a planner sees it. Rows is zero unless its
// objective is a sum over them.
func (w *World) KnownProblem(ctx context.Context, k Knowledge, seen History) (*caching.Problem, Rows, error) {
	coverage, err := w.coverageFor(ctx, k, seen)
	if err != nil {
		return nil, Rows{}, err
	}
	classes := w.classes(coverage)
	if w.Table != nil {
		w.learnRates(classes, seen)
	}
	p := w.problem(classes)
	if len(p.Pools) == 0 {
		w.Note("A planner saw no user, so it placed by popularity alone.")
	}
	noSets := k.Assumed != nil && k.Assumed.Sets == nil
	switch onlyQ := k.Objective == caching.Independent || k.Coverage == "uniform" || noSets; {
	case onlyQ && k.Nearest && w.Dwell == 0: // with a dwell, the paper's objective takes the visits as independent
		separateCells(p)
	case onlyQ:
		p.Objective = caching.Independent
	}
	var rows Rows
	if seed := w.SampleSeed.For("planning"); p.Objective == caching.Independent {
		rows = w.fitRows(p.Pools, planningRows, seed)
		rows.noSets = noSets
	} else {
		w.fitRows(p.Pools, scoringRows, seed)
	}
	catalog := *w.Catalog
	p.Catalog = &catalog
	if w.learnPopularity(p, seen) {
		catalog.Popularity, p.Candidates = p.Popularity, w.tieOrder()
	}
	if valuer, hasValue := k.Serving.(recommender.Valuer); hasValue {
		p.Serving = valuer
	} else {
		if k.Serving != nil {
			w.Note("Serving " + k.ServingName + " gives no value of a request, so its planner counts hard hits only.")
		}
		p, catalog.Relations = p.WithoutRelations(), nil
	}
	if w.tableIsCatalog() {
		hideUnseen(p)
	}
	return p.Knowing(k.Utilities), rows, nil
}

// TrueProblem is the problem on which placements are scored. soft is each
// cohort's coverage in the hours when it may take substitutes, and hard, which
// may be nil, that in the other hours.
func (w *World) TrueProblem(serving recommender.Serving, soft, hard []*mobility.Coverage) (*caching.Problem, Rows) {
	p := w.problem(append(w.classes(soft), withoutSubstitutes(w.classes(hard))...))
	if valuer, ok := serving.(recommender.Valuer); ok {
		p.Serving = valuer
	}
	// The rows that were planned on would overstate the value.
	return p, w.fitRows(p.Pools, scoringRows, w.SampleSeed.For("scoring"))
}
