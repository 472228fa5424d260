package store

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const earlierPrefix = "earlier-"

// ShortID names an experiment in its folder.
func (p *Plan) ShortID() string { return p.ID()[:12] }

// KeepPlan puts a plan where it is found whatever becomes the folder's experiment.
func (f *Folder) KeepPlan(plan *Plan, command Command) error {
	return saveChanged(f, f.inside(earlierPrefix+string(command)+"-"+plan.ShortID()+".json"), plan)
}

// OpenEarlier is Open, but also takes the path of a plan that was set aside. It
// then gives the folder as if that were its only plan, for reading.
func OpenEarlier(path string) (*Folder, error) {
	if !strings.HasPrefix(filepath.Base(path), earlierPrefix) || filepath.Ext(path) != ".json" {
		return Open(path)
	}
	f, err := Open(filepath.Join(filepath.Dir(path), ".."))
	if err == nil {
		f.earlier = path
	}
	return f, err
}

// An Experiment is a plan that a folder holds for one command.
type Experiment struct {
	Plan    *Plan
	Command Command
	Current bool      // the result files are its own
	Since   time.Time // when its plan was last written
}

// Experiments lists the plans that can be read: the current ones, then the latest first.
func (f *Folder) Experiments() (all []Experiment) {
	entries, _ := os.ReadDir(f.inside()) // absent in a new folder
	for _, entry := range entries {
		for _, command := range Commands {
			current := entry.Name() == string(command)+".json"
			if !current && !strings.HasPrefix(entry.Name(), earlierPrefix+string(command)+"-") {
				continue
			}
			plan, err := loadRecord[Plan](f.inside(entry.Name()))
			if info, missing := entry.Info(); err == nil && missing == nil && plan.valid() {
				all = append(all, Experiment{&plan, command, current, info.ModTime()})
			}
		}
	}
	rank := map[bool]int{true: 0, false: 1}
	slices.SortStableFunc(all, func(a, b Experiment) int { return cmp.Or(rank[a.Current]-rank[b.Current], b.Since.Compare(a.Since)) })
	seen := map[string]bool{}
	return slices.DeleteFunc(all, func(h Experiment) bool {
		key := string(h.Command) + h.Plan.ID()
		repeated := seen[key]
		seen[key] = true
		return repeated
	})
}

// CountRuns says how many of the experiment's runs are stored, without reading them.
func (f *Folder) CountRuns(h Experiment) (n int) {
	for _, point := range h.Plan.Points {
		for replication := range h.Plan.Replications {
			if _, err := os.Stat(f.runPath(Key{Command: h.Command, Point: point.Hash, Replication: replication}, runEnding)); err == nil {
				n++
			}
		}
	}
	return n
}
