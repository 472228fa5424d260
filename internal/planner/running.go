package planner

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/softhit-sim/softhit/internal/setmix"
	"github.com/softhit-sim/softhit/mobility"
)

// A RunningSurvey is what one scheme has measured for its replannings. Each adds only
// the new stretch of time, and takes up the users' paths where the last one left them.
type RunningSurvey struct {
	measure  func(ctx context.Context, v View, models []mobility.Model) ([]*mobility.Coverage, error)
	mostSets int // of one cohort
	models   []mobility.Model
	keepFrom float64 // no later stretch begins before it

	sum   []*mobility.Coverage // by cohort; only Present, Sets, Rows and Sampled are summed
	until float64
}

// NewRunningSurvey takes a function like World.Measure that moves each cohort by the model given.
func (w *World) NewRunningSurvey(mostSets int, measure func(context.Context, View, []mobility.Model) ([]*mobility.Coverage, error)) *RunningSurvey {
	s := &RunningSurvey{measure: measure, mostSets: mostSets}
	for _, c := range w.Cohorts {
		s.models = append(s.models, &resumedModel{Group: c.Users, keepFrom: &s.keepFrom, paths: make([]resumedPath, c.Users.Count)})
	}
	return s
}

// Measure is World.Measure for views that begin alike and end ever later, or for ever later snapshots.
func (s *RunningSurvey) Measure(ctx context.Context, v View) ([]*mobility.Coverage, error) {
	// Requests near a horizon that cuts their wait short will be seen again, and better.
	if s.keepFrom = v.From; v.Frozen || v.Horizon > 0 && v.To > v.Horizon-v.Patience {
		return s.measure(ctx, v, s.models)
	}
	if s.sum != nil {
		v.From = s.until
	}
	s.keepFrom, s.until = v.To, v.To
	coverage, err := s.measure(ctx, v, s.models)
	for i := 0; err == nil && i < len(s.sum); i++ {
		coverage[i] = s.add(s.sum[i], coverage[i])
	}
	s.sum = coverage
	return coverage, err
}

func (s *RunningSurvey) add(a, b *mobility.Coverage) *mobility.Coverage {
	if a.Present == 0 {
		return b
	}
	sum := &mobility.Coverage{Present: a.Present + b.Present, Sampled: a.Sampled || b.Sampled}
	sum.Sets = setmix.Sum([]setmix.Part{{Sets: a.Sets, Weight: a.Present / sum.Present}, {Sets: b.Sets, Weight: b.Present / sum.Present}})
	if len(sum.Sets) > s.mostSets {
		sum.Sets, sum.Sampled = thin(sum.Sets, s.mostSets), true
	}
	x, y := a.Rows, b.Rows
	for len(x) > 0 || len(y) > 0 {
		switch {
		case len(y) == 0 || len(x) > 0 && x[0].User < y[0].User:
			sum.Rows, x = append(sum.Rows, x[0]), x[1:]
		case len(x) == 0 || y[0].User < x[0].User:
			sum.Rows, y = append(sum.Rows, y[0]), y[1:]
		default:
			sum.Rows, x, y = append(sum.Rows, addRows(x[0], y[0])), x[1:], y[1:]
		}
	}
	return sum
}

// thin is a systematic sample of so many instants from the time that the sets share.
func thin(sets []mobility.Set, instants int) (sample []mobility.Set) {
	n, upTo := float64(instants), 0.5
	for _, set := range sets {
		before := math.Floor(upTo)
		if upTo += set.Share * n; math.Floor(upTo) > before {
			sample = append(sample, mobility.Set{Cells: set.Cells, Share: (math.Floor(upTo) - before) / n})
		}
	}
	return sample
}

func addRows(a, b mobility.Row) mobility.Row {
	sum := mobility.Row{User: a.User, Present: a.Present + b.Present}
	for len(a.Cells) > 0 || len(b.Cells) > 0 {
		cell, seconds := int32(math.MaxInt32), 0.0
		for _, row := range [...]*mobility.Row{&a, &b} {
			if len(row.Cells) > 0 {
				cell = min(cell, row.Cells[0])
			}
		}
		for _, row := range [...]*mobility.Row{&a, &b} {
			if len(row.Cells) > 0 && row.Cells[0] == cell {
				seconds += row.Q[0] * row.Present
				row.Cells, row.Q = row.Cells[1:], row.Q[1:]
			}
		}
		sum.Cells, sum.Q = append(sum.Cells, cell), append(sum.Q, min(1, seconds/sum.Present))
	}
	return sum
}

// A resumedModel gives each user's path from about where it was last read, and not from time 0.
type resumedModel struct {
	mobility.Group
	keepFrom *float64
	paths    []resumedPath
}

// A resumedPath keeps the legs that a later stretch may need again.
type resumedPath struct {
	path     mobility.Path
	keepFrom float64
	kept     []mobility.Leg
	next     int
}

func (m *resumedModel) Path(area mobility.Area, user int, src rand.Source) mobility.Path {
	p := &m.paths[user-m.First]
	if p.path == nil || p.keepFrom == *m.keepFrom { // a second pass over one stretch needs legs that are gone
		p.path, p.kept = m.Model.Path(area, user, src), p.kept[:0]
	}
	p.keepFrom, p.next = *m.keepFrom, 0
	return p
}

func (p *resumedPath) Next() (mobility.Leg, bool) {
	if p.next == len(p.kept) {
		leg, ok := p.path.Next()
		if !ok {
			return leg, false
		}
		p.kept = append(p.kept, leg)
	}
	leg := p.kept[p.next]
	if p.next++; leg.End <= p.keepFrom {
		p.kept, p.next = append(p.kept[:0], p.kept[p.next:]...), 0
	}
	return leg, true
}
