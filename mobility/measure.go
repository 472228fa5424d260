package mobility

import (
	"context"
	"fmt"
	"math"

	"github.com/softhit-sim/softhit/internal/parallel"
	"github.com/softhit-sim/softhit/internal/stream"
)

// usersABlock are measured by one goroutine. Sums are formed within blocks and then
// over blocks in order, so they do not depend on the number of workers.
const usersABlock = 64

// Measure follows a group through a window of time, and finds q_ij and the
// coverage sets exactly. Its memory follows the sets and the rows kept.
func (f *Field) Measure(ctx context.Context, group Group, survey Survey) (*Coverage, error) {
	return survey.Measure(ctx, f.Users(group), func() Player {
		var events []Event
		return func(track Track, hear func([]Event, *Leg)) (err error) {
			for batch := 1; ; batch++ {
				if events, err = track.Next(events); err != nil || len(events) == 0 {
					return err
				}
				hear(events, track.Leg())
				if batch%4096 == 0 && ctx.Err() != nil {
					return ctx.Err()
				}
			}
		}
	})
}

// A Player passes all the events of a track to hear, in order, with the track's leg.
type Player func(track Track, hear func([]Event, *Leg)) error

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
	c.Covered = 1 - m.table.ticks(m.table.find(emptyKey))/m.totalTicks()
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
	for _, block := range blocks {
		sums.add(block)
	}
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
	play      Player
	nearest   nearestOnly
	longStays longStays
	lookahead *lookahead // nil without patience
	meter     *meter
	track     geometryTrack
	hearer    func([]Event, *Leg) // hear, made once
}

func newSurveyor(s Survey, users Users, play Player, stride float64) *surveyor {
	cells := users.Source.Cells()
	w := &surveyor{Survey: s, users: users, play: play, nearest: nearestOnly{cell: NoCell}, longStays: longStays{dwell: s.Dwell}, meter: newMeter(cells, s, stride)}
	w.hearer = w.hear
	if s.Patience > 0 {
		w.lookahead = &lookahead{patience: s.Patience, dwell: s.Dwell, now: s.From, from: s.From, to: s.To, stays: make([]int32, cells)}
	}
	return w
}

func (w *surveyor) follow(user int, query Query) Track {
	if g, ok := w.users.Source.(*geometry); ok {
		return g.restart(&w.track, user, query) // with short paths, collecting tracks takes a tenth of the time
	}
	return w.users.Source.Follow(user, query)
}

func (w *surveyor) measure(user int) error {
	query := Query{From: w.From, To: w.To + w.Patience, Crossings: !w.Nearest, Handovers: w.Nearest}
	if w.Horizon > 0 {
		query.To = min(query.To, w.Horizon)
	}
	if m := w.meter; m.stride > 0 {
		m.nextInstant = m.stride * stream.Unit(uint64(stream.Seed(w.users.Seed).For("instants").At(w.Sample).At(user)))
	}
	if err := w.play(w.follow(user, query), w.hearer); err != nil {
		return err
	}
	if w.lookahead != nil {
		w.meter.hear(w.lookahead.finish(), nil)
	}
	w.meter.closeRow(user, w.KeepRow != nil && w.KeepRow(user))
	return nil
}

func (w *surveyor) hear(events []Event, leg *Leg) {
	if w.Nearest {
		events = w.nearest.filter(events)
	}
	if w.Dwell > 0 {
		events = w.longStays.filter(events)
	}
	if w.lookahead != nil {
		events = w.lookahead.filter(events)
	}
	w.meter.hear(events, leg)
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
