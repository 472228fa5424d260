package search

import (
	"context"
	"slices"

	"github.com/softhit-sim/softhit/caching/internal/objective"
)

// Options say how a search runs. They change no placement.
type Options struct {
	Workers  int
	Progress func(done float64)   // from 0 to 1; may be nil
	Warn     func(message string) // may be nil
}

// report tells how much of the stretch of work [from, to] is done.
func (o Options) report(from, to, done float64) {
	if o.Progress != nil {
		o.Progress(from + (to-from)*done)
	}
}

// Greedy places by Algorithm 1, or by Algorithm 2 if sizes differ.
func Greedy(ctx context.Context, model *objective.Model, space *Space, options Options) ([][]int32, error) {
	return newGreedy(ctx, model, space, options).place(ctx)
}

type greedy struct {
	Options
	model             *objective.Model
	space             *Space
	sameAs            []int // by cell, the one whose contents it copies, or itself
	byCell, byContent []float64
}

func newGreedy(ctx context.Context, model *objective.Model, space *Space, options Options) *greedy {
	g := &greedy{Options: options, model: model.Sample(), space: space}
	if g.model != model && g.Warn != nil {
		g.Warn("The field is dense, so greedy planned on an evenly spread sample of the coverage sets. " +
			"No score or bound rests on that sample.")
	}
	g.sameAs = equivalentCells(g.model, space)
	g.byCell, g.byContent = g.model.FirstGains(ctx)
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
	placement, _, err := g.modifiedGreedy(ctx, nil, 0, 1)
	return placement, err
}

// algorithm2 is the paper's Algorithm 2: the better of a pass by gain a byte and
// a pass by gain. It chooses for each connected component alone, so Theorem 2 holds
// for every cell that overlaps no other.
func (g *greedy) algorithm2(ctx context.Context) ([][]int32, error) {
	first, firstGained, err := g.modifiedGreedy(ctx, g.space.Sizes, 0, 0.5)
	if err != nil {
		return nil, err
	}
	second, secondGained, err := g.modifiedGreedy(ctx, nil, 0.5, 1)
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
// It also returns what each cell's copies gained. Its progress runs over [from, to].
func (g *greedy) modifiedGreedy(ctx context.Context, weights []float64, from, to float64) ([][]int32, []float64, error) {
	placement, gained := make([][]int32, len(g.sameAs)), make([]float64, len(g.sameAs))
	pairs := newLazyPairs(g, weights, placement)
	room, used, reported := 0.0, 0.0, 0.0
	for _, q := range pairs.queues {
		room += max(0, q.room)
	}
	for {
		cell, content, found := pairs.best(ctx)
		if !found {
			return placement, gained, ctx.Err()
		}
		placement[cell] = append(placement[cell], content)
		gained[cell] += pairs.take()
		if used += g.space.Size(content); used > reported+room/100 {
			reported = used
			g.report(from, to, min(1, used/room))
		}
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
