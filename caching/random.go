package caching

import (
	"context"
	"math/rand/v2"
)

// Random gives each cell contents drawn uniformly without replacement, passing
// over those that do not fit.
type Random struct{}

// Place shuffles the catalog for each cell, only as far as it needs.
func (Random) Place(ctx context.Context, problem *Problem, src rand.Source) (Placement, error) {
	space, random := problem.space(), rand.New(src)
	order := space.Ranking
	placement := make(Placement, len(problem.Capacities))
	for cell := range placement {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		room := space.Room(cell)
		for i := 0; i < len(order) && !space.Full(room); i++ {
			pick := i + random.IntN(len(order)-i)
			order[i], order[pick] = order[pick], order[i]
			if size := space.Size(order[i]); size <= room {
				placement[cell], room = append(placement[cell], order[i]), room-size
			}
		}
	}
	return placement, nil
}
