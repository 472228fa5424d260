package bound

import (
	"container/heap"
	"context"
	"slices"

	"github.com/softhit-sim/softhit/mobility"
)

// A group is coverage sets of one pool that share their lines and their s_Gn. The
// bound is linear in w(G), so a group acts as one set of which each cell is a
// member for a share of the time. Where the budget allows, each set is a group.
type group struct {
	pool    *pool
	weight  float64
	members []member

	levels  []float32 // by requested content: which line, from 0 to 1
	surplus []float32 // by offered content: s_Gn
	cuts    []float32 // by requested content; nil unless offers are limited
}

type member struct {
	cell  int32
	share float64
}

// groups starts with one group a pool, and splits the least uniform one for as
// long as the budget and ctx last. They come in the order of their pools.
func (b budget) groups(ctx context.Context, pools []*pool, cells int) []*group {
	totals := make([]cellTotal, cells)
	var queue splittables
	spent := 0.0
	for i, p := range pools {
		heap.Push(&queue, newSplittable(i, p.sets, totals))
		spent += b.cost(p)
	}
	for ctx.Err() == nil && queue[0].gain > 0 && (spent+b.cost(pools[queue[0].pool]) <= 1 || len(queue) < groupsPerPool) {
		parent := heap.Pop(&queue).(*splittable)
		spent += b.cost(pools[parent.pool])
		var inside, outside []mobility.Set
		for _, set := range parent.sets {
			if parent.splitBy(set) {
				inside = append(inside, set)
			} else {
				outside = append(outside, set)
			}
		}
		heap.Push(&queue, newSplittable(parent.pool, inside, totals))
		heap.Push(&queue, newSplittable(parent.pool, outside, totals))
	}
	slices.SortStableFunc(queue, func(a, b *splittable) int { return a.pool - b.pool })
	groups := make([]*group, len(queue))
	for i, d := range queue {
		groups[i] = &group{pool: pools[d.pool], weight: d.weight, members: d.members}
	}
	return groups
}

// A splittable is a group that may yet be split.
type splittable struct {
	pool    int
	sets    []mobility.Set
	weight  float64
	members []member

	splitBy func(mobility.Set) bool
	gain    float64 // how much variance in the number of copies within reach that removes
}

// A cellTotal is one cell's part in some sets.
type cellTotal struct {
	share float64
	sets  int
}

// newSplittable borrows totals, which is by cell and all 0.
func newSplittable(pool int, sets []mobility.Set, totals []cellTotal) *splittable {
	d := &splittable{pool: pool, sets: sets}
	for _, set := range sets {
		d.weight += set.Share
	}
	var cells []int32
	for _, set := range sets {
		share := set.Share / d.weight
		for _, cell := range set.Cells {
			t := &totals[cell]
			if t.share, t.sets = t.share+share, t.sets+1; t.sets == 1 {
				cells = append(cells, cell)
			}
		}
	}
	slices.Sort(cells)
	for _, cell := range cells {
		t := totals[cell]
		d.members, totals[cell] = append(d.members, member{cell, t.share}), cellTotal{}
		if gain := d.weight * t.share * (1 - t.share); t.sets < len(sets) && gain > d.gain {
			d.gain, d.splitBy = gain, func(set mobility.Set) bool { return slices.Contains(set.Cells, cell) }
		}
	}
	d.considerSizes()
	return d
}

// considerSizes tries to split the sets of few cells from those of many.
func (d *splittable) considerSizes() {
	slices.SortStableFunc(d.sets, func(a, b mobility.Set) int { return len(a.Cells) - len(b.Cells) })
	mean := 0.0
	for _, m := range d.members {
		mean += m.share
	}
	share, deviation := 0.0, 0.0
	for i, set := range d.sets[:len(d.sets)-1] {
		size := len(set.Cells)
		share += set.Share / d.weight
		deviation += set.Share / d.weight * (float64(size) - mean)
		if size == len(d.sets[i+1].Cells) || share >= 1 {
			continue
		}
		if gain := d.weight * deviation * deviation / (share * (1 - share)); gain > d.gain {
			d.gain, d.splitBy = gain, func(set mobility.Set) bool { return len(set.Cells) <= size }
		}
	}
}

// splittables is a heap, the highest gain first.
type splittables []*splittable

func (h splittables) Len() int           { return len(h) }
func (h splittables) Less(i, j int) bool { return h[i].gain > h[j].gain }
func (h splittables) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *splittables) Push(d any)        { *h = append(*h, d.(*splittable)) }

func (h *splittables) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
