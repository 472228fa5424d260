package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/caching/internal/objective"
)

// lazyPairs finds greedy's next pair with few evaluations. Gains only fall, so
// an old gain bounds the new one, and a pair is looked at again only when its
// bound is the highest. Pairs never looked at are bounded by their first gains,
// which all cells read from one sorted list.
//
// It works in rounds. Each lowers a threshold and refreshes all the bounds that
// reach it, cell by cell, which suits the processor's cache and many workers. The
// few pairs that stay above it are then taken in order. The rounds are the same
// for any number of workers.
type lazyPairs struct {
	*greedy
	gains     *objective.GreedyGains
	weights   []float64
	placement [][]int32

	firstScores []firstScore
	queues      []queue   // by cell
	cells       boundHeap // each cell's best bound, while it has one
	byWeight    []int32   // the cells; those of like weight ask about the same contents, while they are in the cache
	step        int32
	threshold   float64
}

// roundShare is a round's threshold, as a share of the highest bound.
const roundShare = 0.95

// notExact is the tag of a bound that was exact at no step.
const notExact = -1

// closed is the room of a cell that will take nothing more.
const closed = -1

// A firstScore is a content's score in an empty placement, for a cell of weight 1.
type firstScore struct {
	score, lower float64 // lower is the next score in the list that differs
	rank         int32
}

func newLazyPairs(g *greedy, weights []float64, placement [][]int32) *lazyPairs {
	l := &lazyPairs{greedy: g, gains: g.model.GreedyGains(g.Workers), weights: weights, placement: placement, threshold: math.Inf(1)}
	l.queues = make([]queue, len(placement))
	l.sortFirstScores()
	for cell := range l.queues {
		l.queues[cell].room = closed
		if g.sameAs[cell] == cell && g.byCell[cell] > 0 && len(l.firstScores) > 0 {
			l.queues[cell].room = g.space.Room(cell)
			l.cells.push(l.highest(int32(cell)))
			l.byWeight = append(l.byWeight, int32(cell))
		}
	}
	slices.SortStableFunc(l.byWeight, func(a, b int32) int { return cmp.Compare(g.byCell[a], g.byCell[b]) })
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
		switch highest := l.highest(cell); {
		case highest.score == 0:
			l.queues[cell] = queue{room: closed}
			l.cells.pop()
		case highest != l.cells[0]:
			l.cells.replaceBest(highest)
		case highest.score < l.threshold:
			l.startRound(ctx, roundShare*highest.score)
		case highest.rank >= 0 && l.isExact(cell):
			return cell, l.space.Ranking[highest.rank], true
		default:
			l.tighten(ctx, cell)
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
		gain, _ = l.gains.Gain(cell, content, 0, false)
	}
	l.gains.Add(cell, content)
	l.step++
	q.room -= l.space.Size(content)
	q.heap.pop()
	return gain
}

// highest bounds all of a cell's candidates. Its rank is -1 if the best of them
// may be outside the queue, and its score 0 if there is none.
func (l *lazyPairs) highest(cell int32) gainBound {
	q := &l.queues[cell]
	top := q.top()
	if q.dropped.beats(top) {
		top = gainBound{score: q.dropped.score, rank: -1}
	}
	switch {
	case l.space.Full(q.room):
		top = gainBound{}
	case l.unseenMayBeat(cell, top):
		top = gainBound{score: l.bound(cell, l.firstScores[q.cursor].score), rank: -1}
	}
	return gainBound{top.score, top.rank, cell}
}

// isExact reports whether the best in a cell's queue is sorted and up to date.
func (l *lazyPairs) isExact(cell int32) bool {
	q := &l.queues[cell]
	return len(q.heap) > 0 && q.heap[0].tag == l.step && q.heap[0].beats(q.bestUnsorted)
}

func (l *lazyPairs) startRound(ctx context.Context, threshold float64) {
	l.threshold = threshold
	var due []int32
	for _, cell := range l.byWeight {
		if l.highest(cell).score >= threshold {
			due = append(due, cell)
		}
	}
	size := 1 + len(due)/64
	_ = l.gains.Each(ctx, (len(due)+size-1)/size, func(gain objective.GainFunc, piece int) { // best sees the error
		for _, cell := range due[piece*size : min((piece+1)*size, len(due))] {
			l.refreshUnsorted(ctx, gain, cell)
			l.admit(ctx, gain, cell)
		}
	})
}

// tighten refreshes a cell's bounds until the best is exact or below the threshold.
func (l *lazyPairs) tighten(ctx context.Context, cell int32) {
	q, gain := &l.queues[cell], l.gains.Gain
	for ctx.Err() == nil && l.highest(cell).score >= l.threshold {
		switch top := q.top(); {
		case l.unseenMayBeat(cell, top) && l.unseenReachesThreshold(cell):
			l.admit(ctx, gain, cell)
		case q.dropped.beats(top):
			*q = queue{room: q.room, restarted: true}
		case top == q.bestUnsorted:
			l.refreshUnsorted(ctx, gain, cell)
		case top.tag == l.step:
			return
		default:
			q.replaceTop(l.refresh(ctx, gain, cell, top), l.threshold)
		}
	}
}

func (l *lazyPairs) refreshUnsorted(ctx context.Context, gain objective.GainFunc, cell int32) {
	if q := &l.queues[cell]; q.bestUnsorted.score >= l.threshold {
		q.refreshUnsorted(l.threshold, func(b gainBound) gainBound { return l.refresh(ctx, gain, cell, b) })
	}
}

func (l *lazyPairs) unseenReachesThreshold(cell int32) bool {
	cursor := l.queues[cell].cursor
	return cursor < len(l.firstScores) && l.bound(cell, l.firstScores[cursor].score) >= l.threshold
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

// admit moves the contents that may reach the threshold from the list to the
// cell's queue. It stops once enough do reach it, since a whole catalog may tie.
func (l *lazyPairs) admit(ctx context.Context, gain objective.GainFunc, cell int32) {
	q, held := &l.queues[cell], l.placement[cell]
	for wanted := 1 + len(held); wanted > 0 && l.unseenReachesThreshold(cell); q.cursor++ {
		rank := l.firstScores[q.cursor].rank
		if q.restarted && slices.Contains(held, l.space.Ranking[rank]) {
			continue
		}
		b := l.refresh(ctx, gain, cell, gainBound{rank: rank, tag: notExact})
		if b.score >= l.threshold {
			wanted--
		}
		q.add(b, l.threshold)
		q.trim(maxQueued + maxQueuedPerCopy*len(held))
	}
}

// refresh makes a bound exact, or at least lowers it below the threshold. Its
// score is 0 if the content no longer fits.
func (l *lazyPairs) refresh(ctx context.Context, gain objective.GainFunc, cell int32, b gainBound) gainBound {
	if b.tag == l.step {
		return b
	}
	content := l.space.Ranking[b.rank]
	if l.space.Size(content) > l.queues[cell].room || ctx.Err() != nil {
		return gainBound{}
	}
	wanted := l.threshold * (1 - 1e-6) // so that rounding cannot lift a bound to the threshold
	if l.weights != nil {
		wanted *= l.weights[content]
	}
	unseen := b.score == 0 // admit passes a content that has no bound yet
	value, exact := gain(cell, content, wanted, unseen)
	tag := l.step
	if !exact {
		tag = notExact
	}
	return gainBound{rounded(l.perWeight(value, content)), b.rank, tag}
}
