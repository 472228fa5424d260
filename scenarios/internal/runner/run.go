package runner

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/scenarios/internal/replication"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// An execution is one call of Execute or Submit.
type execution struct {
	Options
	experiment *Experiment
	inputs     *replication.Inputs
	files      store.Inputs
	log        warningLog
	warnings   [][]string    // about the inputs of each point that has pending runs
	folder     *store.Folder // nil without Out
	runs       *runSet
	pending    []runID               // in the order in which they start
	reused     int                   // runs found in the folder
	largest    replication.Resources // of the pending runs, by memory
}

// Execute does the runs that o.Out lacks, and writes the result files. If some
// runs fail, it returns both the rest and an error.
func (e *Experiment) Execute(ctx context.Context, command store.Command, o Options) (*Outcome, error) {
	x, err := e.prepare(ctx, command, o)
	if err != nil {
		return nil, err
	}
	if refusal := tooLarge(x.largest); refusal != "" {
		return nil, input.Errorf("%s", refusal)
	}
	var out *resultWriter
	if x.folder != nil {
		out = x.writer()
		if err := out.check(x.runs, x.detailed()); err != nil {
			return nil, err
		}
		if err := out.setPlan(command); err != nil {
			return nil, err
		}
	}
	failures, err := x.runPending(ctx)
	if err != nil {
		return nil, x.stopped(err)
	}
	outcome := &Outcome{
		Experiments: []*result.Experiment{x.runs.Experiment}, Shard: x.Shard, Reused: x.reused, Made: len(x.pending) - len(failures),
		out: x.Out, events: x.inputs.EventCounts(),
	}
	if out != nil && !x.Shard.Partial() {
		outcome.files, err = out.publish(x.runs)
		outcome.replaced = out.replaced && x.reused == 0
	}
	return outcome, errors.Join(x.failed(failures), err)
}

// prepare finds the runs still to do, and checks their input. It writes nothing.
func (e *Experiment) prepare(ctx context.Context, command store.Command, o Options) (x *execution, err error) {
	if o, err = e.begin(o); err != nil {
		return nil, err
	}
	if command == store.Run {
		if err := e.checkBound(); err != nil {
			return nil, err
		}
	}
	x = &execution{Options: o, experiment: e, log: warningLog{pass: o.Warn}}
	x.inputs = replication.NewInputs(x.log.warn)
	x.inputs.Workers = o.Workers
	if o.Out != "" {
		if x.folder, err = store.Open(o.Out); err != nil {
			return nil, err
		}
	}
	plan, err := x.plan(ctx, command)
	if err != nil {
		return nil, err
	}
	x.runs = newRunSet(plan, command)
	for s := range x.runs.ids() {
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case !o.Shard.holds(x.runs.position(s), x.runs.size()):
		case x.folder != nil && x.runs.load(x.folder, s, x.wants(s)):
			x.reused++
		default:
			x.pending = append(x.pending, s)
		}
	}
	return x, x.checkPending(ctx)
}

// wants lists what is to be stored with a run. A shard keeps the replay even
// without a report, since Report may want one.
func (x *execution) wants(s runID) parts {
	if x.folder == nil {
		return parts{}
	}
	detail := x.Detail.covers(s)
	return parts{detail: detail, events: detail && x.Events, replay: s == x.runs.replayed() && (!x.NoReport || x.Shard.Partial())}
}

// plan names each point by all that its figures depend on. Without a folder no name is needed.
func (x *execution) plan(ctx context.Context, command store.Command) (plan *store.Plan, err error) {
	e := x.experiment.Spec
	plan = &store.Plan{
		Name: e.Name, Description: e.Description, Scenario: e.TOML(), Replications: e.Replications,
		Keys: e.Keys, Units: e.Units, Presentation: e.Presentation(), Warnings: e.Warnings, Points: make([]store.Point, e.Points()),
	}
	for i := range plan.Points {
		plan.Points[i].Values = e.Values(i)
	}
	plan.Focus = focusPoint(plan.Points)
	if x.folder == nil {
		return plan, nil
	}
	if plan.Build, err = store.Build(); err != nil {
		return nil, err
	}
	if x.experiment.Bind != nil {
		plan.Call = newCall()
	}
	hasher := newInputHasher(&x.files)
	for i := range plan.Points {
		scenario, err := e.Point(i)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		if err := checkOutNotInInputs(x.Out, scenario.Files()); err != nil {
			return nil, err
		}
		plan.Points[i].Schemes = schemeNames(scenario)
		if plan.Points[i].Hash, err = hasher.point(scenario, plan.Build); err != nil {
			return nil, err
		}
		if slices.ContainsFunc(scenario.Schemes, spec.Scheme.IsExternal) {
			plan.Points[i].Hash = store.Hash(plan.Points[i].Hash, plan.Call)
		}
		if i == 0 {
			if plan.Catalog, err = hasher.catalog(scenario); err != nil {
				return nil, err
			}
		}
	}
	plan.Inputs = x.files.Files
	return plan, nil
}

func (x *execution) checkPending(ctx context.Context) error {
	checked := make([]bool, len(x.runs.Points))
	x.warnings = make([][]string, len(checked))
	for _, s := range x.pending {
		if checked[s.point] {
			continue
		}
		checked[s.point] = true
		work, err := x.experiment.checkPoint(ctx, x.inputs, s.point, x.runs.CoverageOnly)
		if err != nil {
			return err
		}
		scenario, _ := x.experiment.Spec.Point(s.point) // it has just been checked
		x.warnings[s.point] = x.log.take(scenario.Files())
		if work.Bytes > x.largest.Bytes {
			x.largest = work.Resources
		}
	}
	return nil
}

func (x *execution) writer() *resultWriter {
	return newResultWriter(x.folder, x.runs.plan, x.Options, x.experiment.File)
}

func (x *execution) detailed() []runID {
	return slices.DeleteFunc(slices.Collect(x.runs.ids()), func(s runID) bool { return !x.wants(s).detail })
}

// stopped adds to an error that ended the runs what became of those finished.
func (x *execution) stopped(err error) error {
	if x.folder == nil {
		return err
	}
	kept := x.runs.size() - len(x.runs.missing())
	return fmt.Errorf("%w\n%s kept in %s; the same command does the rest", err, text.Count(kept, "finished run"), x.Out)
}
