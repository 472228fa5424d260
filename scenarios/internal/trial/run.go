package trial

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/parallel"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/scenarios/internal/verdict"
)

// A Job is one run of a scenario. Only Replication and CoverageOnly change its figures.
type Job struct {
	Replication  int
	CoverageOnly bool // movement only: no catalog and no schemes
	Detail       bool // also return a result.Detail
	Sketch       bool // also fill in Run.Sketch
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
	if !job.CoverageOnly || s.Analysis.Analytic {
		w.samples = drawSamples(w.roster.size(), s.Analysis.PaperSampleUsers, w.seed.For("samples"))
	}
	coverage, err := w.measure(ctx, w.plain())
	if err != nil {
		return nil, nil, err
	}
	run, detail := &result.Run{}, &result.Detail{Cells: w.field.Cells(), Capacities: w.room}
	run.Coverage, detail.Sets = w.summarize(coverage)
	if err := w.checkCoverage(coverage, run.Coverage); err != nil {
		return nil, nil, err
	}
	var picture *sketcher
	if job.Sketch {
		if picture, err = w.newSketcher(ctx); err != nil {
			return nil, nil, err
		}
		run.Sketch = &picture.sketch
	}
	switch {
	case !job.CoverageOnly:
		err = w.playSchemes(ctx, run, detail, picture)
	case s.Analysis.Analytic:
		run.Verdict, err = w.judge(ctx, coverage)
	}
	if err != nil {
		return nil, nil, err
	}
	run.Notes = w.notes
	if !job.Detail {
		return run, nil, nil
	}
	for i, c := range coverage {
		for _, row := range c.Rows {
			row.User += w.roster.first(w.cohorts[i].group)
			detail.Users = append(detail.Users, result.UserRow{ID: w.roster.id(row.User), Row: row})
		}
	}
	return run, detail, nil
}

// checkCoverage speaks up where users and cells cannot have been meant for each other.
func (w *world) checkCoverage(coverage []*mobility.Coverage, all result.Coverage) error {
	if all.PresentHours == 0 {
		return input.Errorf("no user is present during the measured window, from %g s to %g s; move it with time.start and time.duration, or check users.max_gap and users.max_speed",
			w.measured.from, w.measured.to)
	}
	met := make([]bool, len(w.Users))
	for i, c := range coverage {
		met[w.cohorts[i].group] = met[w.cohorts[i].group] || c.Covered > 0
	}
	for g, t := range w.traces {
		if t != nil && t.OwnClock && w.measured.to > t.Last-w.zeros[g] {
			w.note(fmt.Sprintf("%s ends at %g s, before the measured window does; from then on its users stand still.", t.Name, t.Last-w.zeros[g]))
		}
		switch {
		case met[g]:
		case w.traces[g] != nil:
			w.note(w.traces[g].Apart(w.cellPlace(w.traces[g].Place)))
		case w.maps[g] != nil:
			w.note(w.maps[g].Apart(w.cellPlace(w.maps[g].Place)))
		case all.Covered == 0:
			w.note("In a run, no user was ever in range of a cell; check cells.range, and that the cells lie where the users go.")
		}
	}
	return nil
}

// cellPlace says where the cells are, in the units of some users' place.
func (w *world) cellPlace(users trace.Place) trace.Place {
	switch {
	case w.sites != nil:
		return w.sites.Place
	case w.Cells.Positions != nil:
		return trace.PlaceOf("cells.positions", w.Cells.Positions)
	}
	place := trace.PlaceOf("the area", corners(w.Area))
	if users.Degrees {
		place = users
		place.Name = "the area"
	}
	return place
}

func (w *world) judge(ctx context.Context, measured []*mobility.Coverage) (_ *result.Verdict, err error) {
	surveyed := make([]*mobility.Coverage, len(measured))
	if w.Time.Survey > 0 {
		if surveyed, err = w.measure(ctx, view{window: w.firstSight().window}); err != nil {
			return nil, err
		}
	}
	groups := make([]verdict.Group, len(measured))
	for g := range groups {
		groups[g] = verdict.Group{Model: w.models[g], Measured: w.sampled(g, measured[g]), Survey: w.sampled(g, surveyed[g])}
	}
	return verdict.Judge(w.Area, w.bounds, w.field.Cells(), groups), nil
}

// sampled keeps the rows of the scoring sample, whichever others were measured.
func (w *world) sampled(g int, c *mobility.Coverage) *mobility.Coverage {
	if c == nil || w.samples.scoring == nil {
		return c
	}
	w.note("The figures on single users' q_ij are those of a sample of the users (analysis.paper_sample_users).")
	some := *c
	some.Rows = nil
	for _, row := range c.Rows {
		if w.samples.scoring.has(w.roster.first(g) + row.User) {
			some.Rows = append(some.Rows, row)
		}
	}
	return &some
}

// playSchemes plans, simulates and scores.
func (w *world) playSchemes(ctx context.Context, run *result.Run, detail *result.Detail, picture *sketcher) error {
	placements, err := w.placeAll(ctx, w.phase(0.1, 0.5))
	if err != nil {
		return err
	}
	simulation := w.newSimulation(placements)
	simulation.Progress = w.phase(0.5, 0.8)
	if picture != nil {
		simulation.Watch = picture.watches
	}
	results, err := simulation.Run(ctx)
	if err != nil {
		return err
	}
	run.Schemes = make([]result.Scheme, len(w.Schemes))
	w.record(results, run.Schemes)
	if picture != nil {
		picture.addSchemes(placements, results.Tallies)
	}
	detail.Catalog = w.catalog.Catalog
	for i, scheme := range w.Schemes {
		if scheme.Policy != nil {
			detail.Placements = append(detail.Placements, result.Placement{Scheme: scheme.Name, Cells: placements[i]})
		}
	}
	scorer, step := &scorer{world: w}, counter(len(w.Schemes), w.phase(0.8, 1))
	scorer.bounds.keep = len(w.Schemes)
	return parallel.Each(ctx, len(w.Schemes), w.job.Workers, func(_, i int) error {
		defer step()
		return scorer.score(ctx, &w.Schemes[i], placements[i], &run.Schemes[i])
	})
}

// phase reports the progress of a part of the job.
func (w *world) phase(from, to float64) func(done float64) {
	return func(done float64) {
		if w.job.Progress != nil {
			w.job.Progress(from + done*(to-from))
		}
	}
}

// counter reports one more of so many steps each time that it is called.
func counter(steps int, progress func(done float64)) func() {
	var done atomic.Int64
	return func() { progress(float64(done.Add(1)) / float64(steps)) }
}
