package mobility

import (
	"context"
	"fmt"
	"math"

	"github.com/softhit-sim/softhit/internal/parallel"
)

// usersABlock are measured by one goroutine. Sums are formed within blocks and
// then over blocks in order, so they do not depend on the number of workers.
const usersABlock = 64

// Measure follows a group through a window of time, and finds q_ij and the
// coverage sets exactly. Its memory follows the sets and the rows kept.
func (f *Field) Measure(ctx context.Context, group Group, survey Survey) (*Coverage, error) {
	if !(survey.From <= survey.To) || math.IsInf(survey.To-survey.From+survey.Patience, 0) || !(survey.Patience >= 0) {
		return nil, fmt.Errorf("mobility: cannot measure from %g s to %g s with %g s of patience", survey.From, survey.To, survey.Patience)
	}
	sums, counter, err := f.watch(ctx, group, survey, 0)
	if err != nil {
		return nil, err
	}
	c := &Coverage{Present: sums.present, Rows: sums.rows, Sampled: counter.table.full}
	if counter.totalTicks() == 0 {
		return c, nil
	}
	if survey.Patience == 0 && !survey.Nearest {
		c.Entries, c.Distance = sums.entries, sums.distance
	}
	c.Covered = 1 - counter.table.ticks(counter.table.find(emptyKey))/counter.totalTicks()
	c.MeanCells = sums.inReach / sums.present
	c.IndependentCovered = sums.independent / sums.present
	if c.Sampled {
		instants := float64(survey.MaxSets) * min(1, cellsASet/c.MeanCells)
		survey.KeepRow, survey.MaxSets = nil, 0
		if _, counter, err = f.watch(ctx, group, survey, sums.present/max(instants, 1)); err != nil {
			return nil, err
		}
	}
	c.Sets = counter.table.shares(max(counter.totalTicks(), 1), len(f.cells))
	return c, nil
}

// watch makes one pass over the users. If stride is above 0 it counts sets only
// at instants that many seconds of presence apart.
func (f *Field) watch(ctx context.Context, group Group, survey Survey, stride float64) (userSums, *setCounter, error) {
	blocks := make([]userSums, (group.Count+usersABlock-1)/usersABlock)
	watchers := make([]*watcher, max(1, min(survey.Workers, len(blocks))))
	for w := range watchers {
		watchers[w] = newWatcher(f, survey, stride)
	}
	err := parallel.Each(ctx, len(blocks), len(watchers), func(worker, block int) error {
		w := watchers[worker]
		w.sums = userSums{}
		for i := block * usersABlock; i < min((block+1)*usersABlock, group.Count); i++ {
			if err := w.follow(ctx, group, group.First+i); err != nil {
				return err
			}
		}
		blocks[block] = w.sums
		return nil
	})
	var sums userSums
	for _, block := range blocks {
		sums.add(block)
	}
	counter := &watchers[0].sets
	for _, w := range watchers[1:] {
		counter.table.absorb(w.sets.table)
		counter.addTotal(w.sets.total, w.sets.carry)
	}
	return sums, counter, err
}

// userSums are weighted by each user's seconds present.
type userSums struct {
	present, inReach, independent, distance float64
	entries                                 int64
	rows                                    []Row
}

func (s *userSums) add(other userSums) {
	s.present += other.present
	s.inReach += other.inReach
	s.independent += other.independent
	s.distance += other.distance
	s.entries += other.entries
	s.rows = append(s.rows, other.rows...)
}
