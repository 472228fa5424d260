package replication

import (
	"context"
	"io"

	"github.com/softhit-sim/softhit/internal/parallel"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// A Job is one run of a scenario. Only Replication and CoverageOnly change its figures.
type Job struct {
	Replication  int
	CoverageOnly bool      // movement only: no catalog and no schemes
	Detail       bool      // also return a result.Detail
	ReplaySample bool      // also fill in Run.ReplaySample
	Events       io.Writer // takes the whole of events.csv during the run; nil for no log
	Workers      int
	Progress     func(done float64) // from 0 to 1, called from any goroutine; may be nil
}

// Run does a job. The scenario must have passed Check.
func (in *Inputs) Run(ctx context.Context, s *spec.Scenario, job Job) (*result.Run, *result.Detail, error) {
	set, err := in.prepare(s, !job.CoverageOnly)
	if err != nil {
		return nil, nil, err
	}
	w := set.newWorld(job)
	if !job.CoverageOnly {
		if err := w.addDemand(); err != nil {
			return nil, nil, err
		}
	}
	coverage, err := w.measure(ctx, w.inRangeView())
	if err != nil {
		return nil, nil, err
	}
	run, detail := &result.Run{NoPositions: w.contacts != nil}, &result.Detail{Cells: w.field.Cells(), NoPositions: w.contacts != nil, Sites: w.siteNames(), Capacities: w.room}
	run.Coverage, detail.Sets = w.summarize(coverage)
	if err := w.checkCoverage(coverage, run.Coverage); err != nil {
		return nil, nil, err
	}
	var sampler *replaySampler
	if job.ReplaySample && w.contacts == nil {
		if sampler, err = w.newReplaySampler(ctx); err != nil {
			return nil, nil, err
		}
		run.ReplaySample = &sampler.sample
	}
	if job.CoverageOnly {
		err = w.playMovement(ctx, run, detail, coverage)
	} else {
		err = w.playSchemes(ctx, run, detail, sampler)
	}
	if err != nil {
		return nil, nil, err
	}
	run.Notes, run.Assumed, run.Acceptance, run.Replayed = w.notes, w.caveats(), w.acceptance(), w.table != nil
	run.Inputs, run.SizesInSeconds = w.summaries, w.data != nil && w.data.SizesInSeconds
	if !job.Detail {
		return run, nil, nil
	}
	detail.Users = w.userRows(coverage)
	if detail.Survey, err = w.surveyDetail(ctx); err != nil {
		return nil, nil, err
	}
	return run, detail, nil
}

// playMovement serves the collectors, if there are any, and judges the formulas.
func (w *world) playMovement(ctx context.Context, run *result.Run, detail *result.Detail, coverage []*mobility.Coverage) (err error) {
	if engine := w.newEngine(); len(engine.Collectors) > 0 {
		_, err = w.play(ctx, engine, run, detail)
	}
	if err == nil && w.Analysis.Analytic {
		run.Verdict, err = w.judge(ctx, coverage)
	}
	return err
}

// playSchemes plans, simulates and scores.
func (w *world) playSchemes(ctx context.Context, run *result.Run, detail *result.Detail, sampler *replaySampler) error {
	w.planner = w.newPlanner()
	placements, err := w.placeAll(ctx, w.phase(0.1, 0.5))
	if err != nil {
		return err
	}
	engine := w.newEngine()
	w.addRequests(engine, placements)
	engine.Progress, engine.Load = w.phase(0.5, 0.8), w.loadGrid(sampler)
	if sampler != nil {
		engine.Watch = sampler.watches
	}
	run.Schemes = make([]result.Scheme, len(w.Schemes))
	results, err := w.play(ctx, engine, run, detail)
	if err != nil {
		return err
	}
	w.record(results, run.Schemes)
	if sampler != nil {
		sampler.addSchemes(placements, results.Tallies)
	}
	w.recordLoads(engine, results.Loads, detail, sampler)
	detail.Catalog = w.catalog.Catalog
	for i, scheme := range w.Schemes {
		if scheme.Policy != nil {
			detail.Placements = append(detail.Placements, result.Placement{Scheme: scheme.Name, Cells: placements[i]})
		}
	}
	scorer, progress := &scorer{world: w}, equalParts(len(w.Schemes), w.phase(0.8, 1))
	scorer.bounds.keep = len(w.Schemes)
	return parallel.Each(ctx, len(w.Schemes), w.job.Workers, func(_, i int) error {
		defer progress[i](1)
		return scorer.score(ctx, &w.Schemes[i], placements[i], &run.Schemes[i], progress[i])
	})
}
