package search

import (
	"math"
	"slices"
)

const (
	exchangeShare = 0.4 // of the steps
	repackShare   = 0.4 // of the steps, if sizes differ
	rivals        = 3   // tried in one replacement
)

// step tries one change to a random cell. Busier cells run hotter, since all
// their gains are larger.
func (w *walk) step(heat float64) {
	cell := w.cells[w.random.IntN(len(w.cells))]
	temperature := heat * w.byCell[cell]
	w.changes = w.changes[:0]
	var rise float64
	switch kind := w.random.Float64(); {
	case kind < exchangeShare && len(w.overlaps[cell]) > 0:
		rise = w.metropolis(w.exchange(cell), temperature)
	case kind > 1-repackShare && w.space.Sizes != nil:
		rise = w.metropolis(w.repack(cell), temperature)
	default:
		rise = w.replace(cell, temperature)
	}
	w.record(rise)
}

// metropolis keeps the step's changes with probability exp(rise/temperature).
func (w *walk) metropolis(rise, temperature float64) float64 {
	if rise >= -temperature*w.random.ExpFloat64() {
		return rise
	}
	for _, c := range slices.Backward(w.changes) {
		w.apply(change{c.cell, c.content, !c.added})
	}
	w.changes = w.changes[:0]
	return 0
}

// replace takes a content out, and puts in one of it and a few rivals, each with
// a chance in proportion to exp(gain/temperature).
func (w *walk) replace(cell int32, temperature float64) float64 {
	old := w.heldBy(cell)
	loss := w.remove(cell, old)
	noise := func() float64 { return -temperature * math.Log(w.random.ExpFloat64()) } // Gumbel's law
	winner, gain, score := old, loss, loss+noise()
	for range rivals {
		rival, luck := w.rival(old), noise()
		if rival == old || w.byCell[cell]*w.byContent[rival]+luck <= score || !w.canTake(cell, rival) {
			continue
		}
		if rivalGain := w.gains.Gain(cell, rival); rivalGain+luck > score {
			winner, gain, score = rival, rivalGain, rivalGain+luck
		}
	}
	w.do(change{cell, winner, true})
	return gain - loss
}

// exchange swaps a content for one of an overlapping cell.
func (w *walk) exchange(cell int32) float64 {
	other := w.neighbour(cell)
	if len(w.held[other]) == 0 {
		return 0
	}
	a, b := w.heldBy(cell), w.heldBy(other)
	growth := w.space.Size(b) - w.space.Size(a)
	if growth > w.room[cell] || -growth > w.room[other] || slices.Contains(w.held[cell], b) || slices.Contains(w.held[other], a) {
		return 0
	}
	rise := -w.remove(cell, a) - w.remove(other, b)
	return rise + w.add(cell, b) + w.add(other, a)
}

// repack makes room for a content of any size, and fills what room is left.
func (w *walk) repack(cell int32) float64 {
	n := w.rival(w.heldBy(cell))
	if w.space.Size(n) > w.space.Room(int(cell)) || slices.Contains(w.held[cell], n) {
		return 0
	}
	rise := 0.0
	for w.space.Size(n) > w.room[cell] && len(w.held[cell]) > 0 {
		rise -= w.remove(cell, w.heldBy(cell))
	}
	evicted := len(w.changes)
	rise += w.add(cell, n)
	for i := range evicted + 8 {
		filler := w.rival(n)
		if i < evicted {
			filler = w.changes[i].content
		}
		if w.canTake(cell, filler) {
			rise += w.add(cell, filler)
		}
	}
	return rise
}
