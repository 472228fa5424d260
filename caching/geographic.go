package caching

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/stream"
)

// Geographic is our reading of geographic caching: each cell draws its contents
// by itself, holding k with the probability b_k that is best for a Poisson field
// with μ = Σ_j πr_j² / area cells in range on average. It knows nothing of
// movement or relations, and needs contents of equal size.
type Geographic struct{}

// Place gives each cell exactly its capacity, by systematic sampling: with the
// b_k laid end to end, it takes those under U, U + 1, ..., for one uniform U.
func (Geographic) Place(ctx context.Context, problem *Problem, src rand.Source) (Placement, error) {
	if problem.Catalog.Sizes != nil {
		return nil, input.Errorf(`policy "geographic" needs contents of equal size; set catalog.sizes = "equal", or use another policy`)
	}
	space, mu := problem.space(), problem.meanCellsInRange()
	var logs []float64 // ln p_k of the contents in demand, by rank
	for _, k := range space.Ranking {
		if problem.Popularity[k] > 0 {
			logs = append(logs, math.Log(problem.Popularity[k]))
		}
	}
	placement := make(Placement, len(problem.Capacities))
	endsFor := map[float64][]float64{}
	for cell := range placement {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		room, offset := space.Room(cell), stream.Unit(src.Uint64())
		if room >= float64(len(logs)) || !(mu > 0 && mu < math.Inf(1)) {
			continue // the most popular are the answer
		}
		if endsFor[room] == nil {
			endsFor[room] = geographicEnds(logs, mu, room)
		}
		ends, previous := endsFor[room], -1
		for i := range int(room) {
			rank, _ := slices.BinarySearch(ends, offset+float64(i))
			if rank > previous && rank < len(ends) {
				placement[cell], previous = append(placement[cell], space.Ranking[rank]), rank
			}
		}
	}
	space.FillByPopularity(placement) // also makes up for rounding
	return placement, nil
}

func (p *Problem) meanCellsInRange() float64 {
	covered := 0.0
	for _, cell := range p.Cells {
		covered += math.Pi * cell.Range * cell.Range
	}
	return covered / (p.Area.Width * p.Area.Height)
}

// geographicEnds is the running sum of b_k = clamp(ln(p_k·μ/ν)/μ, 0, 1) while
// b_k is above 0, with ν found by bisection so that Σ b_k is the capacity.
func geographicEnds(logs []float64, mu, capacity float64) []float64 {
	var ends []float64
	sum := func(level float64) float64 { // level is ln(ν/μ)
		total := 0.0
		for ends = ends[:0]; len(ends) < len(logs) && logs[len(ends)] > level; {
			total += min(1, (logs[len(ends)]-level)/mu)
			ends = append(ends, total)
		}
		return total
	}
	low, high := logs[int(capacity)]-mu, logs[0]
	for range 64 {
		if middle := (low + high) / 2; sum(middle) >= capacity {
			low = middle
		} else {
			high = middle
		}
	}
	sum(low)
	return ends
}
