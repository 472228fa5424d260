package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/softhit-sim/softhit/caching/internal/objective"
)

// The automatic number of steps is so many for each copy held, within a budget
// counted in objective.Model.GainCost.
const (
	stepsPerCopy = 1000
	costBudget   = 4e6
)

// The temperature falls from the first value to the last, as shares of what a cell
// loses with its least useful content. Of a few tried on real data, these did best.
const (
	firstTemperature = 0.1
	lastTemperature  = 0.004
)

// Anneal improves greedy's placement in so many steps; 0 chooses their number.
func Anneal(ctx context.Context, model *objective.Model, space *Space, steps int, src rand.Source, options Options) ([][]int32, error) {
	const greedyShare = 0.3 // of the progress
	g := newGreedy(ctx, model, space, options)
	g.Progress = func(done float64) { options.report(0, greedyShare, done) }
	start, err := g.place(ctx)
	if err != nil {
		return nil, err
	}
	if g.model != model { // the steps are few, and can afford all the sets
		g.model = model
		g.byCell, g.byContent = model.FirstGains(ctx)
	}
	a := newAnnealer(ctx, g, start, src)
	if len(a.cells) == 0 || ctx.Err() != nil {
		return start, ctx.Err()
	}
	if steps == 0 {
		steps = int(math.Ceil(min(stepsPerCopy*float64(a.copies), costBudget/model.GainCost(start))))
	}
	// A short run has no time to recover from bad changes, so it starts cooler.
	scale := a.marginalLoss(ctx) * min(1, float64(steps)/float64(200*a.copies))
	for step := range steps {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if step%(1+steps/100) == 0 {
			options.report(greedyShare, 1, float64(step)/float64(steps))
		}
		a.step(scale * firstTemperature * math.Pow(lastTemperature/firstTemperature, float64(step)/float64(steps)))
	}
	space.FillByPopularity(a.best)
	before, _ := model.Value(ctx, start) // it fails only once ctx is done, and then so does the next
	after, err := model.Value(ctx, a.best)
	if after > before {
		return a.best, err
	}
	return start, err
}

// An annealer changes a placement at random, and keeps the best one met.
type annealer struct {
	*proposer
	gains             objective.Gains
	space             *Space
	byCell, byContent []float64 // first gains
	room              []float64
	copies            int

	changes   []change // of the current step
	aboveBest float64  // the value now, less that of best
	best      [][]int32
	differs   []bool // by cell, whether it may differ from best
	changed   []int32
}

type change struct {
	cell, content int32
	added         bool
}

func newAnnealer(ctx context.Context, g *greedy, start [][]int32, src rand.Source) *annealer {
	cells := len(start)
	a := &annealer{
		proposer:  newProposer(g, src),
		gains:     g.model.Gains(),
		space:     g.space,
		byCell:    g.byCell,
		byContent: g.byContent,
		room:      make([]float64, cells),
		best:      make([][]int32, cells),
		differs:   make([]bool, cells),
	}
	for cell, contents := range start {
		if ctx.Err() != nil {
			break
		}
		a.room[cell], a.best[cell] = g.space.Room(cell), slices.Clone(contents)
		for _, n := range contents {
			a.apply(change{int32(cell), n, true})
		}
		if len(contents) > 0 && g.byCell[cell] > 0 {
			a.cells, a.copies = append(a.cells, int32(cell)), a.copies+len(contents)
		}
	}
	return a
}

// marginalLoss is what cells lose with their least useful contents, for each
// unit of their weight. Those are among the last that greedy placed.
func (a *annealer) marginalLoss(ctx context.Context) float64 {
	loss, weight := 0.0, 0.0
	for _, cell := range a.cells {
		if ctx.Err() != nil {
			break
		}
		contents, least := a.held[cell], math.Inf(1)
		for _, n := range contents[max(0, len(contents)-8):] {
			a.gains.Remove(cell, n)
			least = min(least, a.gains.Gain(cell, n))
			a.gains.Add(cell, n)
		}
		loss, weight = loss+least, weight+a.byCell[cell]
	}
	return loss / weight
}

func (a *annealer) canTake(cell, content int32) bool {
	return a.space.Size(content) <= a.room[cell] && !slices.Contains(a.held[cell], content)
}

func (a *annealer) add(cell, content int32) (gain float64) {
	gain = a.gains.Gain(cell, content)
	a.do(change{cell, content, true})
	return gain
}

func (a *annealer) remove(cell, content int32) (loss float64) {
	a.do(change{cell, content, false})
	return a.gains.Gain(cell, content)
}

func (a *annealer) do(c change) {
	a.apply(c)
	a.changes = append(a.changes, c)
}

func (a *annealer) apply(c change) {
	held := a.held[c.cell]
	if c.added {
		a.gains.Add(c.cell, c.content)
		held = append(held, c.content)
	} else {
		a.gains.Remove(c.cell, c.content)
		at := slices.Index(held, c.content)
		held = slices.Delete(held, at, at+1)
	}
	a.held[c.cell] = held
	// Sizes are summed anew, so that no rounding builds up over the steps.
	a.room[c.cell] = a.space.Left(int(c.cell), held)
}

// record notes the step's changes, and the placement if it is the best so far.
func (a *annealer) record(rise float64) {
	for _, c := range a.changes {
		if !a.differs[c.cell] {
			a.differs[c.cell], a.changed = true, append(a.changed, c.cell)
		}
	}
	if a.aboveBest += rise; a.aboveBest <= 0 {
		return
	}
	for _, cell := range a.changed {
		a.best[cell], a.differs[cell] = append(a.best[cell][:0], a.held[cell]...), false
	}
	a.aboveBest, a.changed = 0, a.changed[:0]
}
