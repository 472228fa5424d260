package scenarios

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/softhit-sim/softhit/internal/parallel"
	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/replication"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// memoryPerWorker is what the runs under way may take together, for each worker.
const memoryPerWorker = 512 << 20

// scatterReplications keep their pairs of q_ij. That is plenty for the report's
// scatter plot, and the pairs are most of a coverage run's bytes.
const scatterReplications = 4

// memory is a generous guess at the bytes that one run holds.
func memory(w replication.Work) float64 {
	const perUser, perContent, perCell = 1 << 10, 2 << 10, 256 << 10 // a cell's share of sets and planner state
	return perUser*float64(w.Users) + perContent*float64(w.Contents) + perCell*float64(w.Cells)
}

// lanes is how many runs go at once. Whole runs in parallel waste no core on a
// run's serial steps, but each takes its own memory.
func lanes(workers, runs int, largest replication.Work) int {
	fit := float64(workers) * memoryPerWorker / max(memory(largest), 1)
	return max(1, int(min(float64(workers), float64(runs), fit)))
}

// runPending returns the runs that failed, or the error that stopped them all.
func (x *execution) runPending(outer context.Context) ([]failure, error) {
	ctx, stop := context.WithCancelCause(outer)
	defer stop(nil)
	width := lanes(x.Workers, len(x.pending), x.largest)
	progress := &meter{report: x.Progress, total: len(x.pending), parts: make([]float64, width)}
	errs := make([]error, len(x.pending))

	err := parallel.Each(ctx, len(x.pending), width, func(lane, i int) error {
		// The last few runs share out the workers of the lanes that fall idle.
		beside := min(width, len(x.pending)-i)
		run, detail, err := x.runOne(ctx, x.pending[i], (x.Workers+beside-1)/beside, progress.of(lane))
		if errs[i] = err; err == nil {
			if err := x.keep(x.pending[i], run, detail); err != nil {
				stop(err)
			}
		}
		if ctx.Err() == nil {
			progress.finish(lane)
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, cmp.Or(outer.Err(), context.Cause(ctx))
	}
	var failures []failure
	for i, err := range errs {
		if err != nil {
			failures = append(failures, failure{x.pending[i], err})
		}
	}
	return failures, nil
}

func (x *execution) runOne(ctx context.Context, s slot, workers int, progress func(float64)) (run *result.Run, detail *result.Detail, err error) {
	scenario, err := x.experiment.spec.Point(s.point)
	if err != nil {
		return nil, nil, err
	}
	err = guard(func() (err error) {
		run, detail, err = x.inputs.Run(ctx, scenario, replication.Job{
			Replication: s.replication, CoverageOnly: x.harvest.CoverageOnly,
			Detail: x.wantsDetail(s), ReplaySample: x.wantsSketch(s), Workers: workers, Progress: progress,
		})
		return err
	})
	return run, detail, err
}

// keep stores a finished run. Its own record goes last, as the mark that the rest is there.
func (x *execution) keep(s slot, run *result.Run, detail *result.Detail) (err error) {
	if run.Verdict != nil && s.replication >= scatterReplications {
		run.Verdict.Pairs = nil
	}
	var stored []store.File
	if x.folder != nil {
		key := x.harvest.key(s)
		if err = x.files.Unchanged(); err == nil && x.wantsDetail(s) {
			stored, err = x.folder.SaveDetail(key, tables.DetailFiles(detail, x.harvest.CoverageOnly))
		}
		if err == nil && x.wantsSketch(s) {
			err = x.folder.SaveReplaySample(key, run.ReplaySample)
		}
		if err == nil {
			err = x.folder.SaveRun(key, run)
		}
	}
	if err == nil {
		x.harvest.put(s, run, stored)
	}
	return err
}

// guard turns a panic into an error.
func guard(work func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = parallel.Caught(value)
		}
	}()
	return work()
}

// withStack puts the stack of a panic below its message.
func withStack(err error) error {
	if p, ok := errors.AsType[*parallel.Panic](err); ok {
		return fmt.Errorf("%w\n%s", err, p.Stack)
	}
	return err
}

// A meter adds up the progress of the lanes.
type meter struct {
	report func(done float64, total int) // may be nil
	total  int

	mu       sync.Mutex
	finished int
	parts    []float64
}

// of is nil if nobody listens, which saves the run its reports.
func (m *meter) of(lane int) func(part float64) {
	if m.report == nil {
		return nil
	}
	return func(part float64) { m.advance(lane, part, 0) }
}

func (m *meter) finish(lane int) {
	if m.report != nil {
		m.advance(lane, 0, 1)
	}
}

func (m *meter) advance(lane int, part float64, finished int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.finished += finished
	m.parts[lane] = part
	done := float64(m.finished)
	for _, part := range m.parts {
		done += part
	}
	m.report(done, m.total)
}
