package planner

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/mobility"
)

// MeasuredRows is the most users of one cohort whose q_ij are kept.
const MeasuredRows = 100_000

// KeepsRow reports whether planners need the q_ij of a user, which is numbered within
// its group. Of a very large cohort they take evenly spaced users.
func KeepsRow(cohort mobility.Group, member int) bool {
	return int64(member-cohort.First)*MeasuredRows%int64(cohort.Count) < MeasuredRows
}

// A rowBudget says how many distinct rows of q_ij the paper's objective takes: as
// many as have so many values above 0, and at least so many rows.
type rowBudget struct{ values, rows int }

// A plan fits itself to its sample, which costs it hits. A score is only less precise,
// so it can do with fewer rows.
var (
	planningRows = rowBudget{500_000, DefaultSample}
	scoringRows  = rowBudget{50_000, DefaultSample}
)

// DefaultSample is the number of users up to which nothing is sampled by default.
const DefaultSample = 2000

// PlannedValues is about how many values of q_ij a plan takes, if each user meets so many cells.
func PlannedValues(users, cellsMet float64) float64 {
	return min(users*cellsMet, max(float64(planningRows.values), float64(planningRows.rows)*cellsMet))
}

// Rows says how many distinct rows of q_ij a problem has, and how many its users had.
type Rows struct {
	Taken, Of int
	noSets    bool // the planner knows only q
}

// Sampled reports whether some were left out.
func (r Rows) Sampled() bool { return r.Taken < r.Of }

// HasSampleCost reports whether SampleCost applies: it values a sample on the coverage sets.
func (r Rows) HasSampleCost() bool { return r.Sampled() && !r.noSets }

// poolRows merges the users with equal q_ij, in place and in order.
func poolRows(users []caching.User) []caching.User {
	first, pooled := make(map[uint64]int, len(users)), users[:0]
	for _, u := range users {
		var hash uint64
		for i, j := range u.Cells {
			high, low := bits.Mul64(hash^math.Float64bits(u.Q[i])+uint64(j), 0x9e3779b97f4a7c15)
			hash = high ^ low
		}
		if at, met := first[hash]; met && slices.Equal(pooled[at].Cells, u.Cells) && slices.Equal(pooled[at].Q, u.Q) {
			pooled[at].Weight += u.Weight
		} else {
			first[hash], pooled = len(pooled), append(pooled, u)
		}
	}
	return pooled
}

// fitRows samples the pools' users, if they are more than the budget or World.SampleSize.
func (w *World) fitRows(pools []caching.Pool, budget rowBudget, seed stream.Seed) Rows {
	rows, values := 0, 0
	for _, pool := range pools {
		rows += len(pool.Users)
		for _, u := range pool.Users {
			values += len(u.Cells)
		}
	}
	size := cmp.Or(w.SampleSize, max(budget.rows, int(float64(budget.values)*float64(rows)/float64(max(values, 1)))))
	if rows > size {
		sampleRows(pools, size, seed)
	}
	return Rows{Taken: min(rows, size), Of: rows}
}

// sampleRows keeps so many of the pools' users, by systematic sampling in proportion
// to their weights. Those too heavy for that are kept for certain with their own
// weight, and the others share the rest equally, so any sum over users stays unbiased.
func sampleRows(pools []caching.Pool, size int, seed stream.Seed) {
	var weights []float64
	rest := 0.0
	for _, pool := range pools {
		for _, u := range pool.Users {
			weights, rest = append(weights, u.Weight), rest+u.Weight
		}
	}
	slices.Sort(weights)
	for last := len(weights) - 1; size > 1 && weights[last]*float64(size) >= rest; last-- {
		rest, size = rest-weights[last], size-1
	}
	step := rest / float64(size)
	ahead := step * seed.Source().Float64()
	for i := range pools {
		var kept []caching.User
		for _, u := range pools[i].Users {
			if u.Weight >= step {
				kept = append(kept, u)
			} else if ahead -= u.Weight; ahead < 0 {
				ahead, u.Weight = ahead+step, step
				kept = append(kept, u)
			}
		}
		pools[i].Users = kept
	}
}

// SampleCost estimates the satisfaction that a placement lost by being planned on a
// sample of the rows. It plans again on a quarter of that sample, and values both
// placements on the coverage sets of all users. The loss with n of N rows goes as
// 1/n - 1/N, so it is (1 - n/N)/3 of the difference.
func (w *World) SampleCost(ctx context.Context, p *caching.Problem, rows Rows, placement caching.Placement, place func(*caching.Problem) (caching.Placement, error)) (float64, error) {
	quarter, whole := *p, *p
	quarter.Pools, whole.Objective = slices.Clone(p.Pools), caching.Sets
	fewer := rows.Taken / 4
	if fewer == 0 {
		return math.NaN(), nil
	}
	sampleRows(quarter.Pools, fewer, w.SampleSeed.For("quarter"))
	rougher, err := place(&quarter)
	if err != nil {
		return 0, err
	}
	share := 1 - float64(rows.Taken)/float64(rows.Of)
	better, _ := whole.ValueContext(ctx, placement) // the next call fails too
	worse, err := whole.ValueContext(ctx, rougher)
	return (better - worse) * share / 3, err
}
