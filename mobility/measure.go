package mobility

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/internal/parallel"
	"github.com/softhit-sim/softhit/internal/stream"
)

// usersABlock are measured by one goroutine. Sums are formed within blocks and then
// over blocks in order, so they do not depend on the number of workers.
const usersABlock = 64

// eventsAhead make a batch that stays in a processor's first cache.
const eventsAhead = 256

// Measure follows a group through a window of time, and finds q_ij and the
// coverage sets exactly. Its memory follows the sets and the rows kept.
func (f *Field) Measure(ctx context.Context, group Group, survey Survey) (*Coverage, error) {
	return survey.Measure(ctx, f.Users(group), func() Player {
		var batch Batch
		return func(track Track, hear func(*Batch)) error {
			for n := 1; ; n++ {
				if err := track.Next(&batch); err != nil || len(batch.Events) == 0 {
					return err
				}
				hear(&batch)
				if n%256 == 0 && ctx.Err() != nil {
					return ctx.Err()
				}
			}
		}
	})
}

// A Player passes all the events of a track to hear, in order.
type Player func(track Track, hear func(*Batch)) error

// Measure is Field.Measure for any contact source, and for an event engine: each
// goroutine plays its users' tracks with a Player of its own.
func (s Survey) Measure(ctx context.Context, users Users, newPlayer func() Player) (*Coverage, error) {
	if !(s.From <= s.To) || math.IsInf(s.To-s.From+s.Patience, 0) || !(s.Patience >= s.Dwell && s.Dwell >= 0) {
		return nil, fmt.Errorf("mobility: cannot measure from %g s to %g s with %g s of patience and a dwell of %g s", s.From, s.To, s.Patience, s.Dwell)
	}
	sums, m, err := s.pass(ctx, users, newPlayer, 0)
	if err != nil {
		return nil, err
	}
	c := &Coverage{Present: sums.present, Rows: sums.rows, Sampled: m.table.full}
	if m.totalTicks() == 0 {
		return c, nil
	}
	if s.Patience == 0 && !s.Nearest {
		c.Entries, c.Distance = sums.entries, sums.distance
	}
	c.Covered = 1 - m.table.ticks(emptySet)/m.totalTicks()
	c.MeanCells = sums.inReach / sums.present
	c.IndependentCovered = sums.independent / sums.present
	if c.Sampled {
		instants := float64(s.MaxSets) * min(1, cellsASet/c.MeanCells)
		s.KeepRow, s.MaxSets = nil, 0
		_, m, err = s.pass(ctx, users, newPlayer, sums.present/max(instants, 1))
		if err != nil {
			return nil, err
		}
	}
	c.Sets = m.table.shares(max(m.totalTicks(), 1), users.Source.Cells())
	return c, nil
}

// pass follows each user once. If stride is above 0 it counts sets only at instants
// that many seconds of presence apart.
func (s Survey) pass(ctx context.Context, users Users, newPlayer func() Player, stride float64) (userSums, *meter, error) {
	blocks := make([]userSums, (users.Count+usersABlock-1)/usersABlock)
	workers := make([]*surveyor, max(1, min(s.Workers, len(blocks))))
	for w := range workers {
		workers[w] = newSurveyor(s, users, newPlayer(), stride)
	}
	err := parallel.Each(ctx, len(blocks), len(workers), func(worker, block int) error {
		w := workers[worker]
		w.meter.sums = userSums{}
		for i := block * usersABlock; i < min((block+1)*usersABlock, users.Count); i++ {
			if err := w.measure(users.First + i); err != nil {
				return fmt.Errorf("user %d: %w", users.First+i, err)
			}
		}
		blocks[block] = w.meter.sums
		return nil
	})
	var sums userSums
	rows := make([][]Row, len(blocks))
	for i, block := range blocks {
		sums.add(block)
		rows[i] = block.rows
	}
	sums.rows = slices.Concat(rows...)
	m := workers[0].meter
	for _, w := range workers[1:] {
		m.table.absorb(w.meter.table)
		m.addTotal(w.meter.total, w.meter.carry)
	}
	return sums, m, err
}

// A surveyor is one goroutine's part of a pass.
type surveyor struct {
	Survey
	users     Users
	query     Query
	play      Player
	nearest   nearestOnly
	longStays longStays
	lookahead *lookahead // nil without patience
	meter     *meter
	track     geometryTrack
	hearer    func(*Batch) // hear, made once
}

func newSurveyor(s Survey, users Users, play Player, stride float64) *surveyor {
	cells := users.Source.Cells()
	w := &surveyor{Survey: s, users: users, play: play, nearest: nearestOnly{cell: NoCell}, longStays: longStays{dwell: s.Dwell}, meter: newMeter(cells, users.Count, s, stride)}
	w.hearer = w.hear
	w.query = Query{From: s.From, To: s.To + s.Patience, Crossings: !s.Nearest, Handovers: s.Nearest, Ahead: eventsAhead}
	if s.Horizon > 0 {
		w.query.To = min(w.query.To, s.Horizon)
	}
	if s.Patience > 0 {
		w.lookahead = &lookahead{patience: s.Patience, dwell: s.Dwell, now: s.From, from: s.From, to: s.To, stays: make([]int32, cells)}
	}
	return w
}

func (w *surveyor) follow(user int) Track {
	if g, ok := w.users.Source.(*geometry); ok {
		return g.restart(&w.track, user, w.query) // with short paths, collecting tracks takes a tenth of the time
	}
	return w.users.Source.Follow(user, w.query)
}

func (w *surveyor) measure(user int) error {
	if m := w.meter; m.stride > 0 {
		m.nextInstant = m.stride * stream.Unit(uint64(stream.Seed(w.users.Seed).For("instants").At(w.Sample).At(user)))
	}
	if err := w.play(w.follow(user), w.hearer); err != nil {
		return err
	}
	if w.lookahead != nil {
		w.meter.hear(w.lookahead.finish())
	}
	w.meter.closeRow(user, w.KeepRow != nil && w.KeepRow(user))
	return nil
}

func (w *surveyor) hear(batch *Batch) {
	for i := range batch.Legs {
		leg := &batch.Legs[i]
		w.meter.sums.distance += length(leg.Velocity) * (min(leg.End, w.query.To) - max(leg.Start, w.query.From))
	}
	events := batch.Events
	if w.Nearest {
		events = w.nearest.filter(events)
	}
	if w.Dwell > 0 {
		events = w.longStays.filter(events)
	}
	if w.lookahead != nil {
		events = w.lookahead.filter(events)
	}
	w.meter.hear(events)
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
}
