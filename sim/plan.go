package sim

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/softhit-sim/softhit/internal/parallel"
	"github.com/softhit-sim/softhit/recommender"
)

// usersABlock are the independent users that a goroutine takes at a time.
const usersABlock = 128

// A plan shares out an engine's work among queues, and gathers what they find.
type plan struct {
	*Engine
	populations []population
	userCount   int
	bins        int
	binsASecond float64
	relations   []*recommender.Relations  // the different ones of the populations
	indexes     map[*[]int32]*holderIndex // of the placements, which schemes often share

	outcome Outcome
	events  eventCounts
	counted bool // the shared events, which each queue plays again
}

type population struct {
	*Population
	end int // the number after that of its last user
	// What learners see of the profile, with substitutes and without.
	soft, hard recommender.Profile
}

func newPlan(e *Engine) *plan {
	p := &plan{Engine: e, bins: max(1, e.Bins), indexes: map[*[]int32]*holderIndex{}}
	p.outcome.Tallies = make([]Tally, len(e.Strategies))
	p.outcome.Satisfaction = make([][]float64, len(e.Strategies))
	if e.Links != nil {
		p.outcome.Downloads = make([]Downloads, len(e.Strategies))
	}
	if e.WholeRunSteps > 0 {
		p.outcome.WholeRun = make([][]float64, len(e.Strategies))
	}
	if e.Load != nil {
		p.outcome.Loads = make([]Load, len(e.Strategies))
	}
	if e.To > e.From {
		p.binsASecond = float64(p.bins) / (e.To - e.From)
	}
	listed := map[*recommender.Relations]bool{nil: true}
	for i := range e.Populations {
		users := &e.Populations[i]
		p.userCount += users.Count
		next := population{Population: users, end: p.userCount}
		if users.Profile != nil {
			next.soft = recommender.Profile{Relations: users.Profile.Relations, Spread: users.Profile.Spread}
		}
		if relations := next.soft.Relations; !listed[relations] {
			listed[relations], p.relations = true, append(p.relations, relations)
		}
		p.populations = append(p.populations, next)
	}
	for i := range e.Strategies {
		if s := &e.Strategies[i]; s.Caches == nil && s.Joint == nil && p.indexes[identity(s)] == nil {
			p.indexes[identity(s)] = p.newHolderIndex(s.Placement)
		}
	}
	return p
}

// binAt is the step of the timeline that a counted request is in.
func (p *plan) binAt(time float64) int { return min(p.bins-1, int((time-p.From)*p.binsASecond)) }

func identity(s *Strategy) *[]int32 {
	if len(s.Placement) == 0 {
		return nil
	}
	return &s.Placement[0]
}

// divide lists the schemes under which users are independent, and the teams of
// those that need all users in one queue. A plug-in that may hear every scheme needs
// them all in one team.
func (p *plan) divide() (independent []int, teams [][]int) {
	together, workers := len(p.Collectors) > 0, max(1, p.Workers)
	coupled := together || p.Links != nil
	for _, w := range p.Workloads {
		switch w.(type) {
		case *poisson:
		case replay:
			coupled = true
		default:
			coupled, together = true, true
		}
	}
	if together {
		teams, workers = make([][]int, 1), 1
	}
	dealt := 0
	for i := range p.Strategies {
		if !coupled && !p.Strategies[i].changes() {
			independent = append(independent, i)
			continue
		}
		if len(teams) < workers {
			teams = append(teams, nil)
		}
		teams[dealt%workers] = append(teams[dealt%workers], i)
		dealt++
	}
	return independent, teams
}

// runIndependent gives each user a queue of its own.
func (p *plan) runIndependent(ctx context.Context, schemes []int) error {
	if len(schemes) == 0 {
		return nil
	}
	blocks := (p.userCount + usersABlock - 1) / usersABlock
	runs := make([]*Run, max(1, min(p.Workers, blocks)))
	for w := range runs {
		runs[w] = newRun(ctx, p, schemes)
	}
	var done atomic.Int64
	err := parallel.Each(ctx, blocks, len(runs), func(worker, block int) error {
		for number := block * usersABlock; number < min((block+1)*usersABlock, p.userCount); number++ {
			if err := runs[worker].play(number, number+1); err != nil {
				return err
			}
		}
		p.report(0, len(schemes), float64(done.Add(1))/float64(blocks))
		return nil
	})
	if err != nil {
		return err
	}
	all := runs[0]
	for _, r := range runs[1:] {
		all.events.add(&r.events, sharedKinds...)
		all.events.add(&r.events, schemeKinds...)
		for i := range r.schemes {
			all.schemes[i].add(&r.schemes[i].counter)
			if p.Load != nil {
				all.schemes[i].load.add(r.schemes[i].load)
			}
		}
	}
	for i := range all.schemes {
		slices.SortStableFunc(all.schemes[i].log, func(a, b Record) int { return cmp.Compare(a.User, b.User) })
	}
	p.gather(all)
	return nil
}

// runCoupled gives each team one queue for all users.
func (p *plan) runCoupled(ctx context.Context, teams [][]int) error {
	runs, playing := make([]*Run, len(teams)), len(slices.Concat(teams...))
	err := parallel.Each(ctx, len(teams), len(teams), func(_, team int) error {
		r := newRun(ctx, p, teams[team])
		runs[team] = r
		if team == 0 {
			r.progress = func(done float64) { p.report(len(p.Strategies)-playing, max(1, playing), done) }
		}
		return r.play(0, p.userCount)
	})
	if err != nil {
		return err
	}
	for _, r := range runs {
		p.gather(r)
	}
	return nil
}

func (p *plan) gather(r *Run) {
	for i := range r.schemes {
		s := &r.schemes[i]
		p.outcome.Tallies[s.number] = s.tally(p.Catalog.Sizes == nil)
		p.outcome.Satisfaction[s.number] = s.satisfactionByStep()
		for _, step := range s.wholeRun {
			p.outcome.WholeRun[s.number] = append(p.outcome.WholeRun[s.number], step.value())
		}
		if p.Links != nil {
			p.outcome.Downloads[s.number] = s.downloads.sums(p.From, p.To)
		}
		if p.Load != nil {
			p.outcome.Loads[s.number] = *s.load
			for j := 0; p.Links != nil && j < len(s.load.Cells); j++ {
				s.load.Cells[j].Busy = p.outcome.Downloads[s.number].Cells[j].Busy
			}
		}
	}
	p.outcome.Outputs = append(p.outcome.Outputs, r.outputs...)
	p.outcome.Absent = r.absent
	p.events.add(&r.events, schemeKinds...)
	if !p.counted {
		p.events.add(&r.events, sharedKinds...)
		p.counted = true
	}
}

// report tells the progress of some schemes, after others have finished.
func (p *plan) report(finished, playing int, done float64) {
	if p.Progress != nil {
		p.Progress((float64(finished) + done*float64(playing)) / float64(max(1, len(p.Strategies))))
	}
}
