package runner

import (
	"errors"
	"fmt"
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/output/report"
	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

const (
	scenarioFile = "scenario.toml"
	reportFile   = "report.html"
)

// A resultWriter keeps a folder's visible files in step with one plan. Each is noted
// under the plan's id, which `run` and `coverage` share: the two add to each
// other's files, and whatever another plan left is removed.
type resultWriter struct {
	Options
	folder    *store.Folder
	plan      *store.Plan
	id        string
	publisher *store.Publisher
	commands  []store.Command // that have been run for the plan
	replaced  bool            // the folder held another experiment of this build
}

// newResultWriter also protects the scenario's own file, if it has one.
func newResultWriter(folder *store.Folder, plan *store.Plan, o Options, scenario string) *resultWriter {
	return &resultWriter{Options: o, folder: folder, plan: plan, id: plan.ID(), publisher: folder.Publisher(protectedPaths(plan.Inputs, scenario))}
}

func protectedPaths(inputs []store.Input, scenario string) []string {
	paths := []string{scenario}
	for _, in := range inputs {
		paths = append(paths, in.Path)
	}
	return paths
}

// check looks for files in the way of those of set, with detail for the runs given.
func (out *resultWriter) check(set *runSet, detailed []runID) error {
	files := append(tables.Files(set.Experiment), store.Bytes(scenarioFile, []byte(out.plan.Scenario)))
	if !out.NoReport {
		files = append(files, store.File{Path: reportFile}, store.File{Path: "charts/"}, store.File{Path: "tables/"})
	}
	detail := tables.DetailFiles(&result.Detail{Survey: &result.Survey{}}, set.CoverageOnly)
	if out.Events {
		detail = append(detail, store.File{Path: tables.EventsFile})
	}
	for _, s := range detailed {
		files = append(files, inDetailFolder(s, detail)...)
	}
	return out.publisher.Check(files)
}

// setPlan records the plan, and clears away other results before they can be taken for its own.
func (out *resultWriter) setPlan(command store.Command) error {
	found, err := out.folder.SetPlan(out.plan, command, out.Shard.Partial())
	if err != nil {
		return err
	}
	out.replaced = found.Replaced && found.OtherBuild == ""
	if out.commands = found.Commands; found.OtherBuild != "" {
		out.Warn("another build made the results in " + out.Out + ", so they are set aside; `softhit report " + out.Out + " --experiment " + found.OtherBuild + "` brings them back")
	}
	edited, err := out.publisher.RemoveOutdated(out.id, out.plan.Catalog)
	for _, path := range edited {
		out.Warn(path + " is from an earlier experiment; it stays because it has been edited")
	}
	return err
}

// publish writes the files of set, and returns their paths. If the other command
// has been run for the plan, the tables hold its figures too.
func (out *resultWriter) publish(set *runSet) ([]string, error) {
	if len(set.missing()) == set.size() {
		return nil, nil
	}
	if !out.isCurrent(set.command) { // another experiment has started in the folder meanwhile
		out.publisher.Refresh()
		if err := out.setPlan(set.command); err != nil {
			return nil, err
		}
	}
	var experiments []*result.Experiment
	var files []store.File
	var unreported error
	source := out.id
	for _, command := range out.commands {
		each := set
		if command != set.command {
			each = out.stored(command)
		}
		if missing := len(each.missing()); missing == each.size() {
			continue
		} else if missing > 0 {
			source = out.id + " incomplete" // so that the next setPlan removes them
		}
		experiments = append(experiments, each.Experiment)
		if !out.NoReport {
			rendered, err := render(each, each == set)
			files, unreported = append(files, rendered...), errors.Join(unreported, err)
		}
	}
	files = slices.Concat(files, tables.Files(experiments...), []store.File{store.Bytes(scenarioFile, []byte(out.plan.Scenario))})
	for s := range set.ids() {
		files = append(files, inDetailFolder(s, set.detail[set.position(s)])...)
	}
	if err := out.publisher.Publish(source, files); err != nil {
		return nil, fmt.Errorf("%w\nThe runs are kept; once that is mended, `softhit report` on the folder writes the results", err)
	}
	if !out.isCurrent(set.command) {
		return nil, fmt.Errorf("another experiment took %s while these results were being written; the runs are kept, and `softhit report %[1]s --experiment %s --out DIR` writes them elsewhere", out.Out, out.plan.ShortID())
	}
	paths := make([]string, len(files))
	for i, file := range files {
		paths[i] = file.Path
	}
	return paths, unreported
}

func (out *resultWriter) isCurrent(command store.Command) bool {
	plan, _ := out.folder.Plan(command) // one that cannot be read is not
	return plan != nil && plan.ID() == out.id
}

func (out *resultWriter) stored(command store.Command) *runSet {
	set := newRunSet(out.plan, command)
	for s := range set.ids() {
		set.load(out.folder, s, parts{replay: s == set.replayed() && !out.NoReport})
	}
	return set
}

// render gives the latest command report.html and its charts, and the other one report-COMMAND.html.
func render(set *runSet, latest bool) (files []store.File, err error) {
	var rendered []report.File
	if err := catchPanic(func() (err error) { rendered, err = report.Render(set.Experiment); return err }); err != nil {
		return nil, fmt.Errorf("the tables are written, but the report could not be made: %w", withStack(err))
	}
	for _, file := range rendered {
		if latest {
			files = append(files, store.Bytes(file.Path, file.Data))
		} else if file.Path == reportFile {
			files = append(files, store.Bytes("report-"+string(set.command)+".html", file.Data))
		}
	}
	return files, nil
}

func inDetailFolder(s runID, files []store.File) []store.File {
	files = slices.Clone(files)
	for i := range files {
		files[i].Path = fmt.Sprintf("detail/%d-%d/%s", s.point, s.replication, files[i].Path)
	}
	return files
}
