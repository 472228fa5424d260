package search

import (
	"math"
	"slices"
)

const (
	exchangeShare = 0.4 // of the steps
	repackShare   = 0.4 // of the steps, if sizes differ
	candidates    = 3   // tried in one replacement
)

// step tries one change to a random cell. A busier cell has a higher temperature,
// since all its gains are larger.
func (a *annealer) step(scale float64) {
	cell := a.cells[a.random.IntN(len(a.cells))]
	temperature := scale * a.byCell[cell]
	a.changes = a.changes[:0]
	var rise float64
	switch kind := a.random.Float64(); {
	case kind < exchangeShare && len(a.overlaps[cell]) > 0:
		rise = a.metropolis(a.exchange(cell), temperature)
	case kind > 1-repackShare && a.space.Sizes != nil:
		rise = a.metropolis(a.repack(cell), temperature)
	default:
		rise = a.replace(cell, temperature)
	}
	a.record(rise)
}

// metropolis keeps the step's changes with probability exp(rise/temperature).
func (a *annealer) metropolis(rise, temperature float64) float64 {
	if rise >= -temperature*a.random.ExpFloat64() {
		return rise
	}
	for _, c := range slices.Backward(a.changes) {
		a.apply(change{c.cell, c.content, !c.added})
	}
	a.changes = a.changes[:0]
	return 0
}

// replace takes a content out, and puts in one of it and a few candidates, each with
// a chance in proportion to exp(gain/temperature).
func (a *annealer) replace(cell int32, temperature float64) float64 {
	old := a.heldBy(cell)
	loss := a.remove(cell, old)
	gumbel := func() float64 { return -temperature * math.Log(a.random.ExpFloat64()) } // Gumbel distribution
	chosen, gain, score := old, loss, loss+gumbel()
	for range candidates {
		candidate, noise := a.candidate(old), gumbel()
		if candidate == old || a.byCell[cell]*a.byContent[candidate]+noise <= score || !a.canTake(cell, candidate) {
			continue
		}
		if candidateGain := a.gains.Gain(cell, candidate); candidateGain+noise > score {
			chosen, gain, score = candidate, candidateGain, candidateGain+noise
		}
	}
	a.do(change{cell, chosen, true})
	return gain - loss
}

// exchange swaps a content for one of an overlapping cell.
func (a *annealer) exchange(cell int32) float64 {
	other := a.neighbour(cell)
	if len(a.held[other]) == 0 {
		return 0
	}
	x, y := a.heldBy(cell), a.heldBy(other)
	growth := a.space.Size(y) - a.space.Size(x)
	if growth > a.room[cell] || -growth > a.room[other] || slices.Contains(a.held[cell], y) || slices.Contains(a.held[other], x) {
		return 0
	}
	rise := -a.remove(cell, x) - a.remove(other, y)
	return rise + a.add(cell, y) + a.add(other, x)
}

// repack makes room for a content of any size, and fills what room is left.
func (a *annealer) repack(cell int32) float64 {
	n := a.candidate(a.heldBy(cell))
	if a.space.Size(n) > a.space.Room(int(cell)) || slices.Contains(a.held[cell], n) {
		return 0
	}
	rise := 0.0
	for a.space.Size(n) > a.room[cell] && len(a.held[cell]) > 0 {
		rise -= a.remove(cell, a.heldBy(cell))
	}
	evicted := len(a.changes)
	rise += a.add(cell, n)
	for i := range evicted + 8 {
		filler := a.candidate(n)
		if i < evicted {
			filler = a.changes[i].content
		}
		if a.canTake(cell, filler) {
			rise += a.add(cell, filler)
		}
	}
	return rise
}
