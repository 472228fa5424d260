package search

import (
	"context"
	"slices"

	"github.com/softhit-sim/softhit/caching/internal/objective"
)

// Greedy places by Algorithm 1, or by Algorithm 2 if sizes differ.
func Greedy(ctx context.Context, model *objective.Model, space *Space) ([][]int32, error) {
	return newGreedy(model, space).place(ctx)
}

type greedy struct {
	model             *objective.Model
	space             *Space
	sameAs            []int // by cell, the one whose contents it copies, or itself
	byCell, byContent []float64
}

func newGreedy(model *objective.Model, space *Space) *greedy {
	g := &greedy{model: model, space: space, sameAs: equivalentCells(model, space)}
	g.byCell, g.byContent = model.FirstGains()
	return g
}

func (g *greedy) place(ctx context.Context) ([][]int32, error) {
	algorithm := g.algorithm1
	if g.space.Sizes != nil {
		algorithm = g.algorithm2
	}
	placement, err := algorithm(ctx)
	if err != nil {
		return nil, err
	}
	g.space.FillByPopularity(placement)
	for cell, original := range g.sameAs {
		if original != cell {
			placement[cell] = slices.Clone(placement[original])
		}
	}
	return placement, nil
}

// algorithm1 is the paper's Algorithm 1 for one cell, and its femtocaching
// greedy (Section IV) for many.
func (g *greedy) algorithm1(ctx context.Context) ([][]int32, error) {
	placement, _, err := g.modifiedGreedy(ctx, nil)
	return placement, err
}

// algorithm2 is the paper's Algorithm 2: the better of a pass by gain a byte and
// a pass by gain. It chooses for each connected component alone, so Theorem 2 holds
// for every cell that overlaps no other.
func (g *greedy) algorithm2(ctx context.Context) ([][]int32, error) {
	first, firstGained, err := g.modifiedGreedy(ctx, g.space.Sizes)
	if err != nil {
		return nil, err
	}
	second, secondGained, err := g.modifiedGreedy(ctx, nil)
	if err != nil {
		return nil, err
	}
	components := g.model.Components()
	firstValue, secondValue := make([]float64, len(components)), make([]float64, len(components))
	for cell, component := range components {
		firstValue[component] += firstGained[cell]
		secondValue[component] += secondGained[cell]
	}
	for cell, component := range components {
		if rounded(firstValue[component]) > rounded(secondValue[component]) {
			second[cell] = first[cell]
		}
	}
	return second, nil
}

// modifiedGreedy adds the (cell, content) pair with the highest gain/weight of
// those that fit, until none gains anything. With no weights it ranks by gain.
// It also returns what each cell's copies gained.
func (g *greedy) modifiedGreedy(ctx context.Context, weights []float64) ([][]int32, []float64, error) {
	placement, gained := make([][]int32, len(g.sameAs)), make([]float64, len(g.sameAs))
	pairs := newLazyPairs(g, weights, placement)
	for {
		cell, content, found := pairs.best(ctx)
		if !found {
			return placement, gained, ctx.Err()
		}
		placement[cell] = append(placement[cell], content)
		gained[cell] += pairs.take()
	}
}

// equivalentCells finds cells that face the same problem, as all of one capacity do
// under nearest association, so that it is solved once.
func equivalentCells(model *objective.Model, space *Space) []int {
	type problem struct {
		kind     int
		capacity float64
	}
	first := map[problem]int{}
	sameAs := make([]int, len(space.Capacities))
	for cell, kind := range model.IsolatedCells() {
		key := problem{kind, space.Capacities[cell]}
		if _, found := first[key]; !found || kind == 0 {
			first[key] = cell
		}
		sameAs[cell] = first[key]
	}
	return sameAs
}
