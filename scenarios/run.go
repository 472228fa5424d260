package scenarios

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/scenarios/internal/replication"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// Run simulates every scheme, at each point of the sweep and in each replication.
//
// A run that fails, even by a panic in a plug-in, does not stop the others: Run
// then returns both the results of the rest and an error. If ctx ends, or a
// write fails, it returns only the error; finished runs stay in o.Out.
func (e *Experiment) Run(ctx context.Context, o Options) (*Results, error) {
	return e.execute(ctx, store.Run, o)
}

// Coverage is like Run, but only moves the users: it measures q_ij and coverage
// sets, and sets them beside the analytic formulas.
func (e *Experiment) Coverage(ctx context.Context, o Options) (*Results, error) {
	return e.execute(ctx, store.Coverage, o)
}

// An execution is one call of Run or Coverage.
type execution struct {
	Options
	experiment *Experiment
	inputs     *replication.Inputs
	files      store.Inputs
	folder     *store.Folder // nil without Out
	harvest    *harvest
	pending    []slot           // in the order in which they start
	reused     int              // runs found in the folder
	largest    replication.Work // of the pending runs, by memory
}

func (e *Experiment) execute(ctx context.Context, command store.Command, o Options) (*Results, error) {
	x, err := e.prepare(ctx, command, o)
	if err != nil {
		return nil, err
	}
	var out *outlet
	if x.folder != nil {
		out = x.outlet()
		if err := out.check(x.harvest, x.detailed()); err != nil {
			return nil, err
		}
		if err := out.adopt(command); err != nil {
			return nil, err
		}
	}
	failures, err := x.runPending(ctx)
	if err != nil {
		return nil, x.stopped(err)
	}
	results := &Results{harvests: []*harvest{x.harvest}, out: x.Out, shard: x.Shard, reused: x.reused, made: len(x.pending) - len(failures)}
	if out != nil && !x.Shard.partial() {
		results.files, err = out.publish(x.harvest)
		results.replaced = out.replaced && x.reused == 0
	}
	return results, errors.Join(x.failed(failures), err)
}

// prepare finds the runs still to do, and checks their input. It writes nothing.
func (e *Experiment) prepare(ctx context.Context, command store.Command, o Options) (x *execution, err error) {
	if o, err = e.begin(o); err != nil {
		return nil, err
	}
	x = &execution{Options: o, experiment: e, inputs: replication.NewInputs(o.Warn)}
	if o.Out != "" {
		if x.folder, err = store.Open(o.Out); err != nil {
			return nil, err
		}
	}
	plan, err := x.plan(ctx, command)
	if err != nil {
		return nil, err
	}
	x.harvest = newHarvest(plan, command)
	for s := range x.harvest.slots() {
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case !o.Shard.holds(x.harvest.position(s), x.harvest.size()):
		case x.folder != nil && x.harvest.load(x.folder, s, x.wantsDetail(s), x.wantsSketch(s)):
			x.reused++
		default:
			x.pending = append(x.pending, s)
		}
	}
	return x, x.checkPending(ctx)
}

func (x *execution) wantsDetail(s slot) bool { return x.folder != nil && x.Detail.covers(s) }

// wantsSketch holds for a shard even without a report, since Report may want one.
func (x *execution) wantsSketch(s slot) bool {
	return x.folder != nil && s == x.harvest.sketched() && (!x.NoReport || x.Shard.partial())
}

// plan names each point by all that its figures depend on. Without a folder no name is needed.
func (x *execution) plan(ctx context.Context, command store.Command) (plan *store.Plan, err error) {
	e := x.experiment.spec
	plan = &store.Plan{
		Name: e.Name, Description: e.Description, Scenario: e.TOML(), Replications: e.Replications,
		Keys: e.Keys, Units: e.Units, Points: make([]store.Point, e.Points()),
	}
	for i := range plan.Points {
		plan.Points[i].Values = e.Values(i)
	}
	plan.Focus = focus(plan.Points)
	if x.folder == nil {
		return plan, nil
	}
	if plan.Build, err = store.Build(); err != nil {
		return nil, err
	}
	names := newNamer(&x.files)
	for i := range plan.Points {
		scenario, err := e.Point(i)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		if err := checkOutside(x.Out, scenario.Files()); err != nil {
			return nil, err
		}
		if plan.Points[i].Hash, err = names.point(scenario, plan.Build); err != nil {
			return nil, err
		}
		if i == 0 {
			if plan.Catalog, err = names.catalog(scenario); err != nil {
				return nil, err
			}
		}
	}
	plan.Inputs = x.files.Files
	return plan, nil
}

func (x *execution) checkPending(ctx context.Context) error {
	checked := make([]bool, len(x.harvest.Points))
	for _, s := range x.pending {
		if checked[s.point] {
			continue
		}
		checked[s.point] = true
		work, err := x.experiment.checkPoint(ctx, x.inputs, s.point, x.harvest.CoverageOnly)
		if err != nil {
			return err
		}
		if memory(work) > memory(x.largest) {
			x.largest = work
		}
	}
	return nil
}

func (x *execution) outlet() *outlet {
	return newOutlet(x.folder, x.harvest.plan, x.Options, x.experiment.file)
}

func (x *execution) detailed() []slot {
	return slices.DeleteFunc(slices.Collect(x.harvest.slots()), func(s slot) bool { return !x.wantsDetail(s) })
}

// stopped adds to an error that ended the runs what became of those finished.
func (x *execution) stopped(err error) error {
	if x.folder == nil {
		return err
	}
	kept := x.harvest.size() - len(x.harvest.missing())
	return fmt.Errorf("%w\n%s kept in %s; the same command does the rest", err, text.Count(kept, "finished run"), x.Out)
}
