package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/softhit-sim/softhit/caching/internal/objective"
)

// The automatic number of steps is so many for each copy held, within a budget
// counted in objective.Model.Effort.
const (
	stepsPerCopy = 1000
	effortBudget = 4e6
)

// The temperature falls from hottest to coldest, as shares of what a cell loses
// with its least useful content. Of a few tried on real data, these did best.
const (
	hottest = 0.1
	coldest = 0.004
)

// Anneal improves greedy's placement in so many steps; 0 chooses their number.
func Anneal(ctx context.Context, model *objective.Model, space *Space, steps int, src rand.Source) ([][]int32, error) {
	g := newGreedy(model, space)
	start, err := g.place(ctx)
	if err != nil {
		return nil, err
	}
	w := newWalk(g, start, src)
	if len(w.cells) == 0 {
		return start, nil
	}
	if steps == 0 {
		steps = int(math.Ceil(min(stepsPerCopy*float64(w.copies), effortBudget/model.Effort(start))))
	}
	// A short run has no time to mend what heat undoes, so it stays cooler.
	heat := w.marginalLoss(ctx) * min(1, float64(steps)/float64(200*w.copies))
	for step := range steps {
		if step%16 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		w.step(heat * hottest * math.Pow(coldest/hottest, float64(step)/float64(steps)))
	}
	space.FillByPopularity(w.best)
	if model.Value(w.best) > model.Value(start) {
		return w.best, nil
	}
	return start, nil
}

// A walk is a placement that changes at random, and the best that it has been.
type walk struct {
	*proposer
	gains             objective.Gains
	space             *Space
	byCell, byContent []float64 // first gains
	room              []float64
	copies            int

	changes []change // of the current step
	lead    float64  // the value now, less that of best
	best    [][]int32
	differs []bool // by cell, whether it may differ from best
	changed []int32
}

type change struct {
	cell, content int32
	added         bool
}

func newWalk(g *greedy, start [][]int32, src rand.Source) *walk {
	cells := len(start)
	w := &walk{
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
		w.room[cell], w.best[cell] = g.space.Room(cell), slices.Clone(contents)
		for _, n := range contents {
			w.apply(change{int32(cell), n, true})
		}
		if len(contents) > 0 && g.byCell[cell] > 0 {
			w.cells, w.copies = append(w.cells, int32(cell)), w.copies+len(contents)
		}
	}
	return w
}

// marginalLoss is what cells lose with their least useful contents, for each
// unit of their weight. Those are among the last that greedy placed.
func (w *walk) marginalLoss(ctx context.Context) float64 {
	loss, weight := 0.0, 0.0
	for _, cell := range w.cells {
		if ctx.Err() != nil {
			break
		}
		contents, least := w.held[cell], math.Inf(1)
		for _, n := range contents[max(0, len(contents)-8):] {
			w.gains.Remove(cell, n)
			least = min(least, w.gains.Gain(cell, n))
			w.gains.Add(cell, n)
		}
		loss, weight = loss+least, weight+w.byCell[cell]
	}
	return loss / weight
}

func (w *walk) canTake(cell, content int32) bool {
	return w.space.Size(content) <= w.room[cell] && !slices.Contains(w.held[cell], content)
}

func (w *walk) add(cell, content int32) (gain float64) {
	gain = w.gains.Gain(cell, content)
	w.do(change{cell, content, true})
	return gain
}

func (w *walk) remove(cell, content int32) (loss float64) {
	w.do(change{cell, content, false})
	return w.gains.Gain(cell, content)
}

func (w *walk) do(c change) {
	w.apply(c)
	w.changes = append(w.changes, c)
}

func (w *walk) apply(c change) {
	held := w.held[c.cell]
	if c.added {
		w.gains.Add(c.cell, c.content)
		held = append(held, c.content)
	} else {
		w.gains.Remove(c.cell, c.content)
		at := slices.Index(held, c.content)
		held = slices.Delete(held, at, at+1)
	}
	w.held[c.cell] = held
	// Sizes are summed anew, so that no rounding builds up over the steps.
	w.room[c.cell] = w.space.Left(int(c.cell), held)
}

// record notes the step's changes, and the placement if it is the best so far.
func (w *walk) record(rise float64) {
	for _, c := range w.changes {
		if !w.differs[c.cell] {
			w.differs[c.cell], w.changed = true, append(w.changed, c.cell)
		}
	}
	if w.lead += rise; w.lead <= 0 {
		return
	}
	for _, cell := range w.changed {
		w.best[cell], w.differs[cell] = append(w.best[cell][:0], w.held[cell]...), false
	}
	w.lead, w.changed = 0, w.changed[:0]
}
