package sim

import (
	"context"
	"errors"
	"math"
	"sort"
	"sync/atomic"

	"github.com/softhit-sim/softhit/internal/parallel"
	"github.com/softhit-sim/softhit/recommender"
)

// usersABlock are played by one goroutine. Sums are formed within blocks and then
// over blocks in order, so they do not depend on the number of workers.
const usersABlock = 128

// A plan is a simulation with what its engines share.
type plan struct {
	*Simulation
	cohorts     []cohort
	userCount   int
	bins        int
	binsASecond float64
	firstRow    int32 // of Replay
}

type cohort struct {
	Cohort
	sampler  *recommender.Sampler
	interval float64 // mean seconds between a user's requests
	end      int     // the number after that of its last user
}

// Run plays the simulation, and returns early with an error once ctx is done.
func (s *Simulation) Run(ctx context.Context) (*Results, error) {
	if !(s.Start <= s.From && s.From <= s.To && s.Patience >= 0) || math.IsInf(s.To-s.Start+s.Patience, 0) {
		return nil, errors.New("sim: times must be finite, with Start <= From <= To and Patience >= 0")
	}
	p := newPlan(s)
	results := &Results{Tallies: make([]Tally, len(s.Schemes))}
	var apart, together []int
	for i := range s.Schemes {
		results.Tallies[i].Timeline = make([]Counts, p.bins)
		if s.Schemes[i].changes() || s.Replay != nil {
			together = append(together, i)
		} else {
			apart = append(apart, i)
		}
	}
	if err := p.playApart(ctx, apart, results); err != nil {
		return nil, err
	}
	if err := p.playTogether(ctx, together, results); err != nil {
		return nil, err
	}
	return results, nil
}

func newPlan(s *Simulation) *plan {
	p := &plan{Simulation: s, bins: max(1, s.Bins)}
	if s.To > s.From {
		p.binsASecond = float64(p.bins) / (s.To - s.From)
	}
	p.firstRow = int32(sort.Search(len(s.Replay), func(i int) bool { return s.Replay[i].Time >= s.Start }))
	samplers := map[*float64]*recommender.Sampler{} // profiles often share their popularity
	for _, c := range s.Cohorts {
		p.userCount += c.Group.Count
		next := cohort{Cohort: c, interval: 1 / c.Rate, end: p.userCount}
		if weights := c.Profile.Popularity; c.Drift == nil && s.Replay == nil {
			if samplers[&weights[0]] == nil {
				samplers[&weights[0]] = recommender.NewSampler(weights)
			}
			if next.sampler = samplers[&weights[0]]; next.sampler == nil {
				next.interval = math.Inf(1) // they want nothing
			}
		}
		p.cohorts = append(p.cohorts, next)
	}
	return p
}

func (p *plan) newServers(schemes []int) []server {
	servers := make([]server, len(schemes))
	stocks := map[*[]int32]*stock{} // schemes often share their placement
	for i, scheme := range schemes {
		s := &p.Schemes[scheme]
		servers[i] = server{Scheme: s}
		switch s.Serving.(type) {
		case nil, recommender.Hard, *recommender.Hard:
			servers[i].hard = true
		}
		if s.Caches != nil {
			continue
		}
		var identity *[]int32
		if len(s.Placement) > 0 {
			identity = &s.Placement[0]
		}
		if stocks[identity] == nil {
			stocks[identity] = newStock(s.Placement, p.Catalog.Len())
		}
		servers[i].stock = stocks[identity]
	}
	return servers
}

// playApart plays schemes under which users are independent.
func (p *plan) playApart(ctx context.Context, schemes []int, results *Results) error {
	if len(schemes) == 0 {
		return nil
	}
	servers := p.newServers(schemes)
	blocks := make([][]Tally, (p.userCount+usersABlock-1)/usersABlock)
	engines := make([]*engine, max(1, min(p.Workers, len(blocks))))
	for w := range engines {
		engines[w] = newEngine(p, servers)
	}
	var done atomic.Int64
	err := parallel.Each(ctx, len(blocks), len(engines), func(worker, block int) error {
		e := engines[worker]
		for number := block * usersABlock; number < min((block+1)*usersABlock, p.userCount); number++ {
			if err := e.playAlone(ctx, number); err != nil {
				return err
			}
		}
		blocks[block] = make([]Tally, len(servers))
		for i := range e.servers {
			t := &e.servers[i].tally
			blocks[block][i], *t = *t, Tally{Timeline: t.Timeline}
		}
		p.report(0, len(schemes), float64(done.Add(1))/float64(len(blocks)))
		return nil
	})
	if err != nil {
		return err
	}
	for i, scheme := range schemes {
		for _, block := range blocks {
			results.Tallies[scheme].add(&block[i])
		}
		for _, e := range engines {
			results.Tallies[scheme].addTimeline(e.servers[i].tally.Timeline)
		}
	}
	return nil
}

// playTogether plays schemes that need all users in one queue. The schemes are
// independent, so each worker takes some, with a queue of its own.
func (p *plan) playTogether(ctx context.Context, schemes []int, results *Results) error {
	teams := make([][]int, min(max(1, p.Workers), len(schemes)))
	for i, scheme := range schemes {
		teams[i%len(teams)] = append(teams[i%len(teams)], scheme)
	}
	return parallel.Each(ctx, len(teams), len(teams), func(_, team int) error {
		e := newEngine(p, p.newServers(teams[team]))
		err := e.playQueued(ctx, 0, p.userCount, func(done float64) {
			if team == 0 {
				p.report(len(p.Schemes)-len(schemes), len(schemes), done)
			}
		})
		for i, scheme := range teams[team] {
			results.Tallies[scheme].add(&e.servers[i].tally)
			results.Tallies[scheme].addTimeline(e.servers[i].tally.Timeline)
		}
		if team == 0 {
			results.Absent = e.absent
		}
		return err
	})
}

// report tells the progress of some schemes, after others have finished.
func (p *plan) report(finished, playing int, done float64) {
	if p.Progress != nil {
		p.Progress((float64(finished) + done*float64(playing)) / float64(len(p.Schemes)))
	}
}
