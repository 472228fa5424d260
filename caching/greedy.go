package caching

import (
	"context"
	"math/rand/v2"

	"github.com/softhit-sim/softhit/caching/internal/search"
)

// Greedy adds the (cell, content) pair that raises the objective most, until the
// cells are full: the paper's Algorithm 1, and its femtocaching greedy. If sizes
// differ it is Algorithm 2, ranking by marginal gain and charging true sizes.
// Gains that agree to about nine digits tie; ties go by popularity, then by the
// order of the candidates, then cell. Room in which nothing gains is filled by
// popularity. In a dense field it may plan on a sample of the sets, and tells Warn.
type Greedy struct{}

// Place draws nothing from its source.
func (Greedy) Place(ctx context.Context, problem *Problem, _ rand.Source) (Placement, error) {
	model, err := problem.model()
	if err != nil {
		return nil, err
	}
	return search.Greedy(ctx, model, problem.space(), problem.options())
}

func (p *Problem) options() search.Options {
	return search.Options{Workers: p.Workers, Progress: p.Progress, Warn: p.Warn}
}

func (p *Problem) space() *search.Space {
	return search.NewSpace(p.Capacities, p.Catalog.Sizes, p.Popularity, p.Candidates)
}
