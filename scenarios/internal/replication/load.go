package replication

import (
	"math"
	"slices"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/sim"
)

// Squares along the longer side of the map of requests.
const squaresAcrossArea, squaresAcrossCity = 60, 100

// loadGrid is nil for a run whose load nobody will see, since counting it takes time.
func (w *world) loadGrid(sampler *replaySampler) *sim.LoadGrid {
	if sampler == nil && w.job.Detail {
		return &sim.LoadGrid{}
	} else if sampler == nil {
		return nil
	}
	bounds, squares := w.mapBounds()
	side := max(bounds.X.Length(), bounds.Y.Length()) / squares
	columns, rows := max(1, math.Ceil(bounds.X.Length()/side-1e-9)), max(1, math.Ceil(bounds.Y.Length()/side-1e-9))
	far := r2.Point{X: max(bounds.X.Hi, bounds.X.Lo+columns*side), Y: max(bounds.Y.Hi, bounds.Y.Lo+rows*side)}
	return &sim.LoadGrid{Bounds: bounds.AddPoint(far), Columns: int(columns), Rows: int(rows)}
}

// mapBounds is the area, or the streets. A few far trips should not shrink a city to
// a speck, so a trace loses the farthest hundredth of its positions on each side.
func (w *world) mapBounds() (bounds r2.Rect, squares float64) {
	if w.bounds == (r2.Rect{}) {
		return r2.RectFromPoints(r2.Point{}, r2.Point{X: w.Area.Width, Y: w.Area.Height}), squaresAcrossArea
	}
	if !slices.ContainsFunc(w.Users, func(g spec.Group) bool { return g.Trace != nil }) {
		return w.bounds, squaresAcrossCity
	}
	const users, instants = 300, 20
	var xs, ys []float64
	for number := 0; number < w.userIndex.size(); number += 1 + w.userIndex.size()/users {
		cursor := mobility.NewCursor(w.path(number))
		for i := range instants {
			now := w.measured.from + (float64(i)+0.5)/instants*(w.measured.to-w.measured.from)
			if leg, ok := cursor.Seek(now); ok && leg.Start <= now {
				xs, ys = append(xs, leg.At(now).X), append(ys, leg.At(now).Y)
			}
		}
	}
	if len(xs) < 100 {
		return w.bounds, squaresAcrossCity
	}
	most := func(values []float64) r1.Interval {
		slices.Sort(values)
		return r1.Interval{Lo: values[len(values)/100], Hi: values[len(values)-1-len(values)/100]}
	}
	core := r2.Rect{X: most(xs), Y: most(ys)}
	return core.ExpandedByMargin(max(core.X.Length()/20, core.Y.Length()/20, w.Cells.Range.High)), squaresAcrossCity
}

// recordLoads puts what the engine counted into the detail, and into the sample if there is one.
func (w *world) recordLoads(e *sim.Engine, loads []sim.Load, detail *result.Detail, sampler *replaySampler) {
	for i, load := range loads {
		for j := range load.Cells {
			if e.Links == nil {
				load.Cells[j].Busy = math.NaN()
			}
		}
		detail.Loads = append(detail.Loads, result.Load{Scheme: w.Schemes[i].Name, Cells: load.Cells})
	}
	if sampler == nil || len(loads) == 0 {
		return
	}
	bounds := e.Load.Bounds
	m := &result.LoadMap{X: bounds.X.Lo, Y: bounds.Y.Lo, Side: bounds.X.Length() / float64(e.Load.Columns), Columns: e.Load.Columns, Requests: loads[0].Requests}
	for _, load := range loads[:min(len(loads), replaySchemes)] {
		scheme := result.LoadMapScheme{Misses: load.Misses}
		for _, cell := range sampler.sample.Cells {
			if scheme.Hits = append(scheme.Hits, load.Cells[cell.Number].Hits); e.Links != nil {
				scheme.Busy = append(scheme.Busy, load.Cells[cell.Number].Busy)
			}
		}
		m.Schemes = append(m.Schemes, scheme)
	}
	sampler.sample.Load = m
}
