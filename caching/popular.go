package caching

import (
	"context"
	"math/rand/v2"
)

// Popular gives each cell the most popular contents, passing over those that
// do not fit.
type Popular struct{}

// Place draws nothing from its source.
func (Popular) Place(ctx context.Context, problem *Problem, _ rand.Source) (Placement, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	placement := make(Placement, len(problem.Capacities))
	problem.space().FillByPopularity(placement)
	return placement, nil
}
