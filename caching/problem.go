package caching

import (
	"context"
	"math/rand/v2"

	"github.com/softhit-sim/softhit/caching/internal/utility"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// An Objective is a formula for the mean satisfaction of a request.
type Objective string

const (
	// Sets sums over coverage sets. It is what a simulation converges to.
	Sets Objective = "sets"
	// Independent is the paper's Eq. 12, or Eq. 17 under delivery: it takes
	// being in range of each cell to be independent, with probability q_ij.
	Independent Objective = "independent"
)

// A Problem is all that a planner knows. Policies must not change it.
type Problem struct {
	Area  mobility.Area
	Cells []mobility.Cell
	// Capacities has one entry a cell, in the unit of Catalog.Size: bytes, or a
	// whole number of contents if all are equal.
	Capacities []float64

	Catalog    *recommender.Catalog // for ids and sizes; demand and utilities are in Pools
	Popularity []float64            // p_k over all requests; sums to 1
	Pools      []Pool

	// Candidates, unless nil, lists the only contents that may be placed, in the
	// order that breaks ties. A planner sets it where it has learned the popularity.
	Candidates []int32
	// Replication is the number of the run, from 0.
	Replication int

	Serving   recommender.Valuer
	Objective Objective

	// Warn, unless nil, is told what a policy skipped, guessed or sampled.
	Warn func(message string)
	// Workers is how many goroutines a policy may use; 0 means 1. It must not
	// change the placement.
	Workers int
	// Progress, unless nil, may be told how much of the work is done, from 0 to 1.
	Progress func(done float64)

	laws *utility.Laws // F_kn, where only that is known; see Knowing
}

// A Pool is users who share a profile. Weights are shares of all requests, so
// they sum to 1 over the Sets of all pools, and also over their Users.
type Pool struct {
	Profile *recommender.Profile
	Sets    []mobility.Set // for Sets; Share is the weight
	Users   []User         // for Independent
}

// A User is a row of q_ij with its weight. One may stand for many.
type User struct {
	Weight float64
	Cells  []int32 // ascending
	Q      []float64
}

// A Placement lists, for each cell, the distinct contents that it holds.
type Placement [][]int32

// A Policy fills the cells in advance. Place is called from many goroutines,
// must draw from src alone, and should give up once ctx is done.
type Policy interface {
	Place(ctx context.Context, problem *Problem, src rand.Source) (Placement, error)
}
