package scenarios

import (
	"context"
	"errors"
	"os"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// Report makes the result files from the finished runs in dirs, such as those
// of shards, and copies the runs into o.Out. It needs neither the input files
// nor the plug-ins, nor the build that made the runs.
//
// In place of a folder, dirs may name a softhit-store/earlier-*.json in it: an
// experiment that a later one replaced.
//
// If o.Out is empty it is the folder given, or with several, results/NAME. If
// runs are missing, Report returns both the rest and an error that names them.
func Report(ctx context.Context, dirs []string, o Options) (*Results, error) {
	o, err := o.checked()
	if err != nil {
		return nil, err
	}
	if o.Detail == "" {
		o.Detail = DetailAll
	}
	m, err := openMerge(dirs)
	if err != nil {
		return nil, err
	}
	if o.Out == "" {
		if o.Out = m.folders[0].Dir(); len(dirs) > 1 {
			o.Out = defaultOut(m.plan.Name)
		}
	}
	folder, err := store.Open(o.Out)
	if err != nil {
		return nil, err
	}
	out := newOutlet(folder, m.plan, o, "")
	results := &Results{out: o.Out}
	for _, command := range m.commands {
		h := newHarvest(m.plan, command)
		if err := out.check(h, nil); err != nil {
			return nil, err
		}
		results.harvests = append(results.harvests, h)
	}
	var missing error
	for _, h := range results.harvests {
		if err := out.adopt(h.command); err != nil {
			return nil, err
		}
		if err := m.gather(ctx, h, out); err != nil {
			return nil, err
		}
		missing = errors.Join(missing, h.incomplete())
	}
	// The first command's files win, so they are written last.
	for _, h := range slices.Backward(results.harvests) {
		files, err := out.publish(h)
		if results.files = append(files, results.files...); err != nil {
			return results, err
		}
	}
	return results, missing
}

// A merge is folders that hold runs of the same points.
type merge struct {
	folders  []*store.Folder
	plan     *store.Plan // the one with the most replications
	commands []store.Command
}

func openMerge(dirs []string) (*merge, error) {
	if len(dirs) == 0 {
		return nil, input.Errorf("name at least one result folder")
	}
	m := &merge{}
	for _, dir := range dirs {
		if _, err := os.Stat(dir); errors.Is(err, os.ErrNotExist) {
			return nil, input.At(dir, 0, "there is no such folder")
		}
		folder, err := store.OpenEarlier(dir)
		if err != nil {
			return nil, err
		}
		m.folders = append(m.folders, folder)
		if err := m.addPlans(folder); err != nil {
			return nil, err
		}
	}
	m.commands = slices.DeleteFunc(slices.Clone(store.Commands), func(c store.Command) bool { return !slices.Contains(m.commands, c) })
	return m, nil
}

func (m *merge) addPlans(folder *store.Folder) error {
	found := false
	for _, command := range store.Commands {
		plan, err := folder.Plan(command)
		switch {
		case err != nil:
			return err
		case plan == nil:
			continue
		case m.plan != nil && !m.plan.SamePoints(plan):
			return input.At(folder.Dir(), 0, "its runs cannot be merged with those of %s: %s", m.folders[0].Dir(), difference(plan, m.plan))
		case m.plan == nil || plan.Replications > m.plan.Replications:
			m.plan = plan
		}
		found, m.commands = true, append(m.commands, command)
	}
	if !found {
		return input.At(folder.Dir(), 0, "the folder holds no runs: name one that `softhit run` or `softhit coverage` had as its --out")
	}
	return nil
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

// gather fills h from the folders, leaving a copy of each run in the outlet's own.
func (m *merge) gather(ctx context.Context, h *harvest, out *outlet) error {
	own, _ := os.Stat(out.Out)
	others := slices.DeleteFunc(slices.Clone(m.folders), func(f *store.Folder) bool {
		info, err := os.Stat(f.Dir())
		return err == nil && os.SameFile(info, own)
	})
	for s := range h.slots() {
		if err := ctx.Err(); err != nil {
			return err
		}
		wantDetail, wantSketch := out.Detail.covers(s), s == h.sketched()
		for _, other := range others {
			if err := out.folder.Copy(other, h.key(s), wantDetail, wantSketch); err != nil {
				return err
			}
		}
		h.load(out.folder, s, wantDetail, wantSketch)
		if wantDetail && h.detail[h.position(s)] == nil && out.folder.HadDetail(h.key(s)) {
			out.Warn("some detail is damaged and was left out: repeat `softhit " + string(h.command) + "` to make it again")
		}
	}
	return nil
}
