package replication

import (
	"math"
	"slices"
	"sync"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/assumption"
	"github.com/softhit-sim/softhit/internal/planner"
	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// A world is one replication of a setting.
type world struct {
	*setting
	job      Job
	seed     stream.Seed
	paths    stream.Seed // of movement
	movement string      // equal for worlds with the same cells and paths

	field   *mobility.Field
	room    []float64 // each cell's capacity as it was given
	inBytes bool      // or else in contents
	cohorts []cohort
	judged  planner.Sample // the users whose q_ij the verdict looks at

	// These are unset for `softhit coverage`.
	catalog     *fullCatalog
	daily       *recommender.Daily
	capacities  []float64 // in the unit of Catalog.Size
	planner     *planner.World
	evaluated   memo[string, *assumption.Coverage]
	sampleCosts []float64 // by scheme; NaN where all users were planned for

	mu    sync.Mutex
	notes []string
}

func (set *setting) newWorld(job Job) *world {
	w := &world{setting: set, job: job, seed: stream.Root(uint64(set.Seed), job.Replication)}
	replication := job.Replication
	if set.givenMovement() {
		replication = 0
	}
	w.paths = stream.Root(uint64(set.Seed), replication).For("movement")
	w.movement = set.MovementKey() + keyOf(replication, set.zeros)
	if job.CoverageOnly && set.Analysis.Analytic {
		w.judged = planner.DrawSample(set.userIndex.size(), set.judgedUsers(), w.seed.For("samples"))
	}
	w.evaluated.keep = len(set.Assumptions) + 1
	w.drawCells()
	for g := range set.Users {
		w.cohorts = append(w.cohorts, cohort{group: g, users: w.group(g)})
	}
	return w
}

func (w *world) group(g int) mobility.Group {
	return mobility.Group{Model: w.models[g], Count: w.userIndex.count(g), Seed: uint64(w.paths.At(g))}
}

func (w *world) drawCells() {
	positions := w.Cells.Positions
	switch {
	case w.contacts != nil:
		positions = make([]r2.Point, len(w.contacts.cells))
		w.note("The table of contacts makes its own cells, so the area and the cells' count, layout and range are not used.")
	case w.sites != nil:
		positions = w.sites.Positions(w.projection)
	case w.Cells.Layout != nil:
		positions = w.Cells.Layout.Sites(w.Area, w.seed.For("cells").Source())
		for j := range positions {
			positions[j] = positions[j].Add(w.corner)
		}
	}
	cells := make([]mobility.Cell, len(positions))
	w.room, w.inBytes = make([]float64, len(cells)), w.Cells.Capacity.Bytes
	ranges, capacities := w.seed.For("ranges").Source(), w.seed.For("capacities").Source()
	whole := mobility.Range{Low: w.Cells.Capacity.Low, High: w.Cells.Capacity.High + 1}
	for j, p := range positions {
		cells[j] = mobility.Cell{Position: p, Range: w.Cells.Range.Draw(ranges)}
		w.room[j] = min(math.Floor(whole.Draw(capacities)), w.Cells.Capacity.High)
		if w.sites != nil && w.sites.Ranges != nil {
			cells[j].Range = w.sites.Ranges[j]
		}
		if w.contacts != nil {
			cells[j].Range = 0
		}
	}
	if w.sites != nil && w.sites.Capacities != nil {
		w.room, w.inBytes = w.sites.Capacities, w.sites.InBytes
	}
	w.field = mobility.NewField(w.Area, cells)
}

// fitCapacities puts the cells' room in the unit of the catalog's sizes.
func (w *world) fitCapacities() {
	w.capacities = slices.Clone(w.room)
	switch sizes := w.catalog.Sizes; {
	case sizes == nil && w.inBytes:
		for j, bytes := range w.room {
			w.capacities[j] = math.Floor(bytes / w.Catalog.MeanSize)
		}
	case sizes != nil && !w.inBytes:
		mean := w.meanSize()
		for j, contents := range w.room {
			w.capacities[j] = contents * mean
		}
	}
}

// note records what a reader of the figures must know.
func (w *world) note(text string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if i, known := slices.BinarySearch(w.notes, text); !known {
		w.notes = slices.Insert(w.notes, i, text)
	}
}

// Room draws a replication's catalog and capacities, which are in the unit of its sizes.
func (in *Inputs) Room(s *spec.Scenario, replication int) ([]float64, *recommender.Catalog, error) {
	set, err := in.prepare(s, true)
	if err != nil {
		return nil, nil, err
	}
	w := set.newWorld(Job{Replication: replication})
	if err := w.addDemand(); err != nil {
		return nil, nil, err
	}
	return w.capacities, w.catalog.Catalog, nil
}
