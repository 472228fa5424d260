package runner

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// Report makes the result files from the finished runs in dirs, and copies the runs into o.Out.
func Report(ctx context.Context, dirs []string, o Options) (*Outcome, error) {
	o, err := o.checked()
	if err != nil {
		return nil, err
	}
	if o.Detail == "" {
		o.Detail = DetailAll
	}
	m, err := openMerge(dirs, o.ExperimentID)
	if err != nil {
		return nil, err
	}
	if o.Out == "" {
		if o.Out = m.folders[0].Dir(); len(dirs) > 1 {
			o.Out = DefaultOut(m.plan.Name)
		}
	}
	folder, err := store.Open(o.Out)
	if err != nil {
		return nil, err
	}
	out := newResultWriter(folder, m.plan, o, "")
	outcome := &Outcome{out: o.Out}
	var sets []*runSet
	for _, command := range m.commands {
		set := newRunSet(m.plan, command)
		if err := out.check(set, nil); err != nil {
			return nil, err
		}
		sets, outcome.Experiments = append(sets, set), append(outcome.Experiments, set.Experiment)
	}
	var missing error
	for _, set := range sets {
		if err := out.setPlan(set.command); err != nil {
			return nil, err
		}
		if err := m.copyRuns(ctx, set, out); err != nil {
			return nil, err
		}
		missing = errors.Join(missing, set.incomplete())
	}
	// The first command's files win, so they are written last.
	for _, set := range slices.Backward(sets) {
		files, err := out.publish(set)
		if outcome.files = append(files, outcome.files...); err != nil {
			return outcome, err
		}
	}
	return outcome, missing
}

// A merge is folders that hold runs of the same points.
type merge struct {
	folders  []*store.Folder
	plan     *store.Plan // the one with the most replications
	commands []store.Command
}

func openMerge(dirs []string, id string) (*merge, error) {
	if len(dirs) == 0 {
		return nil, input.Errorf("name at least one result folder")
	}
	m := &merge{}
	for _, dir := range dirs {
		folder, err := openExisting(dir)
		if err != nil {
			return nil, err
		}
		m.folders = append(m.folders, folder)
		if err := m.addPlans(folder, id); err != nil {
			return nil, err
		}
	}
	m.commands = slices.DeleteFunc(slices.Clone(store.Commands), func(c store.Command) bool { return !slices.Contains(m.commands, c) })
	return m, nil
}

func openExisting(dir string) (*store.Folder, error) {
	if _, err := os.Stat(dir); errors.Is(err, os.ErrNotExist) {
		return nil, input.At(dir, 0, "there is no such folder")
	}
	return store.OpenEarlier(dir)
}

func errNoRuns(folder *store.Folder) error {
	return input.At(folder.Dir(), 0, "the folder holds no runs: name one that `softhit run` or `softhit coverage` had as its --out")
}

func (m *merge) addPlans(folder *store.Folder, id string) error {
	held, err := plansIn(folder, id)
	for _, h := range held {
		switch {
		case m.plan != nil && !m.plan.SamePoints(h.Plan):
			return input.At(folder.Dir(), 0, "its runs cannot be merged with those of %s: %s", m.folders[0].Dir(), difference(h.Plan, m.plan))
		case m.plan == nil || h.Plan.Replications > m.plan.Replications:
			m.plan = h.Plan
		}
		m.commands = append(m.commands, h.Command)
	}
	return err
}

// plansIn finds each command's plan for the experiment whose id starts so, or without an id for the current one.
func plansIn(folder *store.Folder, id string) (held []store.Experiment, err error) {
	if id != "" {
		held = slices.DeleteFunc(folder.Experiments(), func(h store.Experiment) bool { return !strings.HasPrefix(h.Plan.ID(), id) })
		if len(held) == 0 || slices.ContainsFunc(held, func(h store.Experiment) bool { return h.Plan.ID() != held[0].Plan.ID() }) {
			return nil, input.At(folder.Dir(), 0, "--experiment %s names none of its experiments, or several: --list shows their ids", id)
		}
		return held, nil
	}
	for _, command := range store.Commands {
		plan, err := folder.Plan(command)
		if err != nil {
			return nil, err
		} else if plan != nil {
			held = append(held, store.Experiment{Plan: plan, Command: command})
		}
	}
	if held == nil {
		return nil, errNoRuns(folder)
	}
	return held, nil
}

func difference(a, b *store.Plan) string {
	sameContents := func(x, y store.Input) bool { return x.SHA256 == y.SHA256 }
	switch {
	case a.Build != b.Build:
		return "they were made by different builds (" + a.Build + ", and " + b.Build + "); run every shard with the same program"
	case len(a.Inputs) == len(b.Inputs) && !slices.EqualFunc(a.Inputs, b.Inputs, sameContents):
		return "their input files differ; run every shard on the same data"
	}
	return "their scenarios differ; run every shard with the same scenario and --set"
}

// copyRuns fills set from the folders, leaving a copy of each run in the one that out writes to.
func (m *merge) copyRuns(ctx context.Context, set *runSet, out *resultWriter) error {
	own, _ := os.Stat(out.Out)
	others := slices.DeleteFunc(slices.Clone(m.folders), func(f *store.Folder) bool {
		info, err := os.Stat(f.Dir())
		return err == nil && os.SameFile(info, own)
	})
	for s := range set.ids() {
		if err := ctx.Err(); err != nil {
			return err
		}
		wantDetail, wantReplay := out.Detail.covers(s), s == set.replayed()
		for _, other := range others {
			if err := out.folder.Copy(other, set.key(s), wantDetail, wantReplay); err != nil {
				return err
			}
		}
		set.load(out.folder, s, parts{detail: wantDetail, replay: wantReplay})
		if wantDetail && set.detail[set.position(s)] == nil && out.folder.HadDetail(set.key(s)) {
			out.Warn("some detail is damaged and was left out: repeat `softhit " + string(set.command) + "` to make it again")
		}
	}
	return nil
}
