package scenarios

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

// An outlet keeps a folder's visible files in step with one plan. Each is noted
// under the plan's id, which `run` and `coverage` share: the two add to each
// other's files, and whatever another plan left is removed.
type outlet struct {
	Options
	folder    *store.Folder
	plan      *store.Plan
	id        string
	publisher *store.Publisher
	commands  []store.Command // that have been run for the plan
	replaced  bool            // the folder held another experiment of this build
}

// newOutlet also shields the scenario's own file, if it has one.
func newOutlet(folder *store.Folder, plan *store.Plan, o Options, scenario string) *outlet {
	return &outlet{Options: o, folder: folder, plan: plan, id: plan.ID(), publisher: folder.Publisher(shielded(plan.Inputs, scenario))}
}

func shielded(inputs []store.Input, scenario string) []string {
	paths := []string{scenario}
	for _, in := range inputs {
		paths = append(paths, in.Path)
	}
	return paths
}

// check looks for files in the way of h's, with detail for the slots given.
func (out *outlet) check(h *harvest, detailed []slot) error {
	files := append(tables.Files(h.Experiment), store.Bytes(scenarioFile, []byte(out.plan.Scenario)))
	if !out.NoReport {
		files = append(files, store.File{Path: reportFile}, store.File{Path: "charts/"})
	}
	for _, s := range detailed {
		files = append(files, inDetailFolder(s, tables.DetailFiles(&result.Detail{}, h.CoverageOnly))...)
	}
	return out.publisher.Check(files)
}

// adopt records the plan, and clears away other results before they can be taken for its own.
func (out *outlet) adopt(command store.Command) error {
	found, err := out.folder.Adopt(out.plan, command)
	if err != nil {
		return err
	}
	out.replaced = found.Replaced && found.OtherBuild == ""
	if out.commands = found.Commands; found.OtherBuild != "" {
		out.Warn("another build made the results in " + out.Out + ", so they are set aside; `softhit report " + found.OtherBuild + "` brings them back")
	}
	edited, err := out.publisher.Retire(out.id, out.plan.Catalog)
	for _, path := range edited {
		out.Warn(path + " is from an earlier experiment; it stays because it has been edited")
	}
	return err
}

// publish writes the files of h, and returns their paths. If the other command
// has been run for the plan, the tables hold its figures too.
func (out *outlet) publish(h *harvest) ([]string, error) {
	if len(h.missing()) == h.size() {
		return nil, nil
	}
	var experiments []*result.Experiment
	var files []store.File
	var unreported error
	source := out.id
	for _, command := range out.commands {
		each := h
		if command != h.command {
			each = out.stored(command)
		}
		if missing := len(each.missing()); missing == each.size() {
			continue
		} else if missing > 0 {
			source = out.id + " incomplete" // so that the next adopt removes them
		}
		experiments = append(experiments, each.Experiment)
		if !out.NoReport {
			rendered, err := render(each, each == h)
			files, unreported = append(files, rendered...), errors.Join(unreported, err)
		}
	}
	files = slices.Concat(files, tables.Files(experiments...), []store.File{store.Bytes(scenarioFile, []byte(out.plan.Scenario))})
	for s := range h.slots() {
		files = append(files, inDetailFolder(s, h.detail[h.position(s)])...)
	}
	if err := out.publisher.Publish(source, files); err != nil {
		return nil, fmt.Errorf("%w\nThe runs are kept; once that is mended, `softhit report` on the folder writes the results", err)
	}
	paths := make([]string, len(files))
	for i, file := range files {
		paths[i] = file.Path
	}
	return paths, unreported
}

func (out *outlet) stored(command store.Command) *harvest {
	h := newHarvest(out.plan, command)
	for s := range h.slots() {
		h.load(out.folder, s, false, s == h.sketched() && !out.NoReport)
	}
	return h
}

// render gives the latest command report.html and its charts, and the other one report-COMMAND.html.
func render(h *harvest, latest bool) (files []store.File, err error) {
	var rendered []report.File
	if err := guard(func() (err error) { rendered, err = report.Render(h.Experiment); return err }); err != nil {
		return nil, fmt.Errorf("the tables are written, but the report could not be made: %w", withStack(err))
	}
	for _, file := range rendered {
		if latest {
			files = append(files, store.Bytes(file.Path, file.Data))
		} else if file.Path == reportFile {
			files = append(files, store.Bytes("report-"+string(h.command)+".html", file.Data))
		}
	}
	return files, nil
}

func inDetailFolder(s slot, files []store.File) []store.File {
	files = slices.Clone(files)
	for i := range files {
		files[i].Path = fmt.Sprintf("detail/%d-%d/%s", s.point, s.replication, files[i].Path)
	}
	return files
}
