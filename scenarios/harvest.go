package scenarios

import (
	"fmt"
	"iter"
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// A slot is the place of one run in an experiment.
type slot struct{ point, replication int }

// focus is the first point at which no swept value is 0. A 0 tends to switch off
// what the sweep is about, such as patience.
func focus(points []store.Point) int {
	return max(0, slices.IndexFunc(points, func(p store.Point) bool { return !slices.Contains(p.Values, "0") }))
}

// A harvest is those runs of one plan and one command that have finished so far.
// Goroutines may fill different slots at once.
type harvest struct {
	*result.Experiment
	plan    *store.Plan
	command store.Command
	detail  [][]store.File // by position; as kept in the store
}

func newHarvest(plan *store.Plan, command store.Command) *harvest {
	e := &result.Experiment{
		Name: plan.Name, Description: plan.Description, CoverageOnly: command == store.Coverage,
		Scenario: plan.Scenario, Build: plan.Build, Keys: plan.Keys, Units: plan.Units,
	}
	for _, point := range plan.Points {
		e.Points = append(e.Points, result.Point{Values: point.Values, Runs: make([]*result.Run, plan.Replications)})
	}
	return &harvest{e, plan, command, make([][]store.File, len(plan.Points)*plan.Replications)}
}

// sketched is the run that the report's map shows.
func (h *harvest) sketched() slot { return slot{h.plan.Focus, 0} }

func (h *harvest) size() int { return len(h.detail) }

// position orders runs by replication first: points that share a coverage
// measurement then run one after another, while it is still remembered.
func (h *harvest) position(s slot) int { return s.replication*len(h.Points) + s.point }

func (h *harvest) slots() iter.Seq[slot] {
	return func(yield func(slot) bool) {
		for position := range h.size() {
			if !yield(slot{position % len(h.Points), position / len(h.Points)}) {
				return
			}
		}
	}
}

func (h *harvest) key(s slot) store.Key {
	return store.Key{Command: h.command, Point: h.plan.Points[s.point].Hash, Replication: s.replication}
}

func (h *harvest) run(s slot) *result.Run { return h.Points[s.point].Runs[s.replication] }

func (h *harvest) put(s slot, run *result.Run, detail []store.File) {
	h.Points[s.point].Runs[s.replication] = run
	h.detail[h.position(s)] = detail
}

// load takes a stored run, and reports whether it came with all that was wanted.
func (h *harvest) load(folder *store.Folder, s slot, wantDetail, wantSketch bool) bool {
	run := folder.Run(h.key(s))
	if run == nil {
		return false
	}
	var detail []store.File
	hasDetail, hasSketch := false, false
	if wantDetail {
		detail, hasDetail = folder.Detail(h.key(s))
	}
	if wantSketch {
		if sketch, ok := folder.ReplaySample(h.key(s)); ok {
			run.ReplaySample, hasSketch = sketch, true
		}
	}
	h.put(s, run, detail)
	return hasDetail == wantDetail && hasSketch == wantSketch
}

func (h *harvest) missing() []slot {
	return slices.DeleteFunc(slices.Collect(h.slots()), func(s slot) bool { return h.run(s) != nil })
}

func (h *harvest) pointName(point int) string {
	if len(h.Keys) == 0 {
		return fmt.Sprintf("point %d", point)
	}
	return fmt.Sprintf("point %d (%s)", point, tables.Setting(h.Keys, h.Points[point].Values))
}
