package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/softhit-sim/softhit/internal/parallel"
	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/replication"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// scatterReplications keep their pairs of q_ij. That is plenty for the report's
// scatter plot, and the pairs are most of a coverage run's bytes.
const scatterReplications = 4

// runPending returns the runs that failed, or the error that stopped them all.
func (x *execution) runPending(outer context.Context) ([]failure, error) {
	ctx, stop := context.WithCancelCause(outer)
	defer stop(nil)
	width := runsAtOnce(x.Workers, len(x.pending), x.largest)
	if x.experiment.Bind != nil {
		width = 1 // an external policy may have a memory, so it gets the runs in their order
	}
	progress := &progressSum{report: x.Progress, total: len(x.pending), parts: make([]float64, width)}
	errs := make([]error, len(x.pending))

	err := parallel.Each(ctx, len(x.pending), width, func(worker, i int) error {
		// The last few runs share out the cores that fall idle.
		beside := min(width, len(x.pending)-i)
		var unsaved error
		if errs[i], unsaved = x.runAndSave(ctx, x.pending[i], (x.Workers+beside-1)/beside, progress.of(worker)); unsaved != nil {
			stop(unsaved)
		}
		if ctx.Err() == nil {
			progress.finish(worker)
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

// runAndSave returns the error of the run, which fails it alone, and that of
// storing it, which stops all runs.
func (x *execution) runAndSave(ctx context.Context, s runID, workers int, progress func(float64)) (failed, unsaved error) {
	scenario, err := x.experiment.scenarioOf(s)
	if err != nil {
		return err, nil
	}
	want := x.wants(s)
	job := replication.Job{
		Replication: s.replication, CoverageOnly: x.runs.CoverageOnly,
		Detail: want.detail, ReplaySample: want.replay, Workers: workers, Progress: progress,
	}
	var run *result.Run
	var detail *result.Detail
	play := func(events io.Writer) error {
		job.Events = events
		return catchPanic(func() (err error) {
			run, detail, err = x.inputs.Run(ctx, scenario, job)
			return err
		})
	}
	// A run that is made again for its replay keeps the log that it has.
	log := slices.DeleteFunc(slices.Clone(x.runs.detail[x.runs.position(s)]), func(f store.File) bool { return !isEventLog(f) })
	if want.events && len(log) == 0 {
		log = make([]store.File, 1)
		log[0], failed, unsaved = x.folder.StreamDetail(x.runs.key(s), tables.EventsFile, play)
	} else {
		failed = play(nil)
	}
	if failed != nil || unsaved != nil {
		return failed, unsaved
	}
	return nil, x.save(s, run, detail, log)
}

// save stores a finished run. Its own record goes last, as the mark that the rest is there.
func (x *execution) save(s runID, run *result.Run, detail *result.Detail, log []store.File) (err error) {
	if run.Verdict != nil && s.replication >= scatterReplications {
		run.Verdict.Pairs = nil
	}
	run.Warnings = x.warnings[s.point]
	var stored []store.File
	if x.folder != nil {
		key, want := x.runs.key(s), x.wants(s)
		if err = x.files.Unchanged(); err == nil && want.detail {
			stored, err = x.folder.SaveDetail(key, append(tables.DetailFiles(detail, x.runs.CoverageOnly), log...))
		}
		if err == nil && want.replay {
			err = x.folder.SaveReplaySample(key, run.ReplaySample)
		}
		if err == nil {
			err = x.folder.SaveRun(key, run)
		}
	}
	if err == nil {
		x.runs.put(s, run, stored)
	}
	return err
}

// catchPanic turns a panic into an error.
func catchPanic(work func() error) (err error) {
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

// A progressSum adds up the progress of the runs under way.
type progressSum struct {
	report func(done float64, total int) // may be nil
	total  int

	mu       sync.Mutex
	finished int
	parts    []float64
}

// of is nil if nobody listens, which saves the run its reports.
func (m *progressSum) of(worker int) func(part float64) {
	if m.report == nil {
		return nil
	}
	return func(part float64) { m.advance(worker, part, 0) }
}

func (m *progressSum) finish(worker int) {
	if m.report != nil {
		m.advance(worker, 0, 1)
	}
}

func (m *progressSum) advance(worker int, part float64, finished int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.finished += finished
	m.parts[worker] = part
	done := float64(m.finished)
	for _, part := range m.parts {
		done += part
	}
	m.report(done, m.total)
}
