package runner

import (
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// A runID names one run of an experiment.
type runID struct{ point, replication int }

// focusPoint is the first point at which no swept value is 0. A 0 tends to switch off
// what the sweep is about, such as patience.
func focusPoint(points []store.Point) int {
	return max(0, slices.IndexFunc(points, func(p store.Point) bool { return !slices.Contains(p.Values, "0") }))
}

// A runSet is those runs of one plan and one command that have finished so far.
// Goroutines may put different runs at once.
type runSet struct {
	*result.Experiment
	plan    *store.Plan
	command store.Command
	detail  [][]store.File // by position; as kept in the store
	mu      sync.Mutex
}

func newRunSet(plan *store.Plan, command store.Command) *runSet {
	e := &result.Experiment{
		Name: plan.Name, Description: plan.Description, CoverageOnly: command == store.Coverage,
		Scenario: plan.Scenario, Build: plan.Build, Keys: plan.Keys, Units: plan.Units, Presentation: plan.Presentation, Warnings: plan.Warnings,
	}
	for _, point := range plan.Points {
		e.Points = append(e.Points, result.Point{Values: point.Values, Runs: make([]*result.Run, plan.Replications)})
	}
	return &runSet{Experiment: e, plan: plan, command: command, detail: make([][]store.File, len(plan.Points)*plan.Replications)}
}

// replayed is the run that the report's map shows.
func (set *runSet) replayed() runID { return runID{set.plan.Focus, 0} }

func (set *runSet) size() int { return len(set.detail) }

// position orders runs by replication first: points that share a coverage
// measurement then run one after another, while it is still remembered.
func (set *runSet) position(s runID) int { return s.replication*len(set.Points) + s.point }

func (set *runSet) ids() iter.Seq[runID] {
	return func(yield func(runID) bool) {
		for position := range set.size() {
			if !yield(runID{position % len(set.Points), position / len(set.Points)}) {
				return
			}
		}
	}
}

func (set *runSet) key(s runID) store.Key {
	point := set.plan.Points[s.point]
	return store.Key{Command: set.command, Point: point.Hash, Replication: s.replication, Schemes: point.Schemes}
}

func (set *runSet) run(s runID) *result.Run { return set.Points[s.point].Runs[s.replication] }

// put keeps no more of a run than the result files need. Only the runs that the
// report draws over time keep timelines of their own.
func (set *runSet) put(s runID, run *result.Run, detail []store.File) {
	set.mu.Lock()
	defer set.mu.Unlock()
	if s.point != set.plan.Focus || s.replication >= result.ChartedTimelines {
		point := &set.Points[s.point]
		if set.run(s) != nil {
			point = &result.Point{} // it was counted when it was first put
		}
		point.PoolTimelines(run)
	}
	set.Points[s.point].Runs[s.replication] = run
	set.detail[set.position(s)] = detail
}

// parts are what a run may have besides its figures.
type parts struct{ detail, events, replay bool }

// load takes a stored run, and reports whether it came with all that was wanted.
func (set *runSet) load(folder *store.Folder, s runID, want parts) bool {
	run := folder.Run(set.key(s))
	if run == nil {
		return false
	}
	var detail []store.File
	var has parts
	if want.detail {
		detail, has.detail = folder.Detail(set.key(s))
	}
	if want.replay {
		if sample, ok := folder.ReplaySample(set.key(s)); ok {
			run.ReplaySample, has.replay = sample, true
		}
	}
	set.put(s, run, detail)
	has.events = want.events && slices.ContainsFunc(detail, isEventLog)
	return has == want
}

func isEventLog(file store.File) bool { return file.Path == tables.EventsFile }

func (set *runSet) missing() []runID {
	return slices.DeleteFunc(slices.Collect(set.ids()), func(s runID) bool { return set.run(s) != nil })
}

func (set *runSet) pointName(point int) string {
	if len(set.Keys) == 0 {
		return fmt.Sprintf("point %d", point)
	}
	return fmt.Sprintf("point %d (%s)", point, tables.Setting(set.Keys, set.Points[point].Values))
}
