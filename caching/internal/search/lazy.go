package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/softhit-sim/softhit/caching/internal/objective"
)

// lazyPairs finds greedy's next pair with few evaluations. Gains only fall, so
// an old gain bounds the new one, and a pair is looked at again only when its
// bound is the highest. Pairs never looked at are bounded by their first gains,
// which all cells read from one sorted list.
type lazyPairs struct {
	*greedy
	gains     objective.Gains
	weights   []float64
	placement [][]int32

	firstScores []firstScore
	queues      []queue   // by cell
	cells       boundHeap // each cell's best bound, while it has one
	step        int32
}

// A firstScore is a content's score in an empty placement, for a cell of weight 1.
type firstScore struct {
	score, lower float64 // lower is the next score in the list that differs
	rank         int32
}

func newLazyPairs(g *greedy, weights []float64, placement [][]int32) *lazyPairs {
	l := &lazyPairs{greedy: g, gains: g.model.Gains(), weights: weights, placement: placement, queues: make([]queue, len(placement))}
	l.sortFirstScores()
	for cell := range l.queues {
		l.queues[cell].room = g.space.Room(cell)
		if g.sameAs[cell] == cell && g.byCell[cell] > 0 && len(l.firstScores) > 0 {
			l.cells.push(gainBound{l.bound(int32(cell), l.firstScores[0].score), -1, int32(cell)})
		}
	}
	return l
}

func (l *lazyPairs) sortFirstScores() {
	l.firstScores = make([]firstScore, 0, len(l.byContent))
	for rank, n := range l.space.Ranking {
		if l.byContent[n] > 0 {
			l.firstScores = append(l.firstScores, firstScore{score: l.perWeight(l.byContent[n], n), rank: int32(rank)})
		}
	}
	slices.SortFunc(l.firstScores, func(a, b firstScore) int {
		switch {
		case a.score > b.score:
			return -1
		case a.score < b.score:
			return 1
		}
		return cmp.Compare(a.rank, b.rank)
	})
	for i := len(l.firstScores) - 2; i >= 0; i-- {
		this, next := &l.firstScores[i], l.firstScores[i+1]
		if this.lower = next.score; next.score == this.score {
			this.lower = next.lower
		}
	}
}

func (l *lazyPairs) perWeight(gain float64, content int32) float64 {
	if l.weights == nil || gain == 0 {
		return gain
	}
	return gain / l.weights[content]
}

// bound scales a first score to a cell, with a margin for rounding.
func (l *lazyPairs) bound(cell int32, score float64) float64 {
	return rounded(l.byCell[cell] * score * (1 + 1e-13))
}

// best finds the pair with the highest score, if one is above 0 and ctx lasts.
func (l *lazyPairs) best(ctx context.Context) (cell, content int32, found bool) {
	for len(l.cells) > 0 && ctx.Err() == nil {
		cell := l.cells[0].tag
		best, found := l.bestOf(ctx, cell)
		if !found {
			l.queues[cell] = queue{}
			l.cells.pop()
			continue
		}
		l.cells.replaceBest(gainBound{best.score, best.rank, cell})
		if l.cells[0].tag == cell {
			return cell, l.space.Ranking[best.rank], true
		}
	}
	return 0, 0, false
}

// take places the pair that best found, and returns its gain if sizes differ.
func (l *lazyPairs) take() (gain float64) {
	cell := l.cells[0].tag
	q := &l.queues[cell]
	content := l.space.Ranking[q.heap[0].rank]
	if l.space.Sizes != nil {
		gain = l.gains.Gain(cell, content)
	}
	l.gains.Add(cell, content)
	l.step++
	q.room -= l.space.Size(content)
	q.heap.pop()
	return gain
}

// bestOf refreshes a cell's bounds until the best is exact.
func (l *lazyPairs) bestOf(ctx context.Context, cell int32) (gainBound, bool) {
	q := &l.queues[cell]
	if l.space.Full(q.room) {
		return gainBound{}, false
	}
	for ctx.Err() == nil {
		top := q.top()
		switch {
		case l.unseenMayBeat(cell, top):
			l.admit(cell)
		case q.dropped.score > 0 && q.dropped.beats(top):
			*q = queue{room: q.room, restarted: true}
		case top.score == 0:
			return gainBound{}, false
		case top == q.bestUnsorted:
			q.refreshBatch(func(b gainBound) gainBound { return l.refresh(cell, b) })
		case top.tag == l.step:
			return top, true
		default:
			q.replaceTop(l.refresh(cell, top))
		}
	}
	return gainBound{}, false
}

// unseenMayBeat reports whether a content past the cursor may beat a bound.
func (l *lazyPairs) unseenMayBeat(cell int32, top gainBound) bool {
	q := &l.queues[cell]
	if q.cursor == len(l.firstScores) {
		return false
	}
	next := &l.firstScores[q.cursor]
	if bound := l.bound(cell, next.score); bound != top.score {
		return bound > top.score
	}
	// Equal first scores are in order of rank, but a lower one may round to the same.
	return next.rank < top.rank || l.bound(cell, next.lower) == top.score
}

// admit moves the next contents that fit from the list to the cell's queue. It
// takes a few at a time, while the cell's state is in the processor's cache.
func (l *lazyPairs) admit(cell int32) {
	q := &l.queues[cell]
	threshold, batch := batchShare*l.firstScores[q.cursor].score, 1+len(l.placement[cell])
	for ; batch > 0 && q.cursor < len(l.firstScores) && l.firstScores[q.cursor].score >= threshold; q.cursor++ {
		rank := l.firstScores[q.cursor].rank
		content := l.space.Ranking[rank]
		if l.space.Size(content) <= q.room && !(q.restarted && slices.Contains(l.placement[cell], content)) {
			q.add(l.refresh(cell, gainBound{rank: rank, tag: -1}))
			batch--
		}
	}
	q.trim(maxQueued + maxQueuedPerCopy*len(l.placement[cell]))
}

// refresh makes a bound exact; its score is 0 if the content no longer fits.
func (l *lazyPairs) refresh(cell int32, b gainBound) gainBound {
	if b.tag == l.step {
		return b
	}
	content := l.space.Ranking[b.rank]
	if l.space.Size(content) > l.queues[cell].room {
		return gainBound{}
	}
	return gainBound{rounded(l.perWeight(l.gains.Gain(cell, content), content)), b.rank, l.step}
}
