package caching

import (
	"context"
	"math/rand/v2"

	"github.com/softhit-sim/softhit/caching/internal/search"
)

// Anneal starts from Greedy and improves on it by simulated annealing: it
// replaces a content, or exchanges two between overlapping cells, taking a
// change for the worse ever more rarely. It never ends worse than Greedy.
type Anneal struct {
	// Steps is 0 by default: a number that follows from the problem's size alone.
	Steps int `key:"steps" min:"1" max:"1e12" zero:"auto" help:"how many changes to try; auto takes up to a few seconds"`
}

// Place stops by its count of steps, never by the clock, so it is reproducible.
func (a Anneal) Place(ctx context.Context, problem *Problem, src rand.Source) (Placement, error) {
	model, err := problem.model()
	if err != nil {
		return nil, err
	}
	return search.Anneal(ctx, model, problem.space(), a.Steps, src, problem.options())
}
