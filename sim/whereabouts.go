package sim

import (
	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
)

// whereabouts finds the cells in range of one point, and no more than is asked
// for: many requests are misses wherever they are made.
type whereabouts struct {
	field *mobility.Field
	point r2.Point

	located, ranked bool
	all, nearest    reach
	distances       []float64
}

func (w *whereabouts) moveTo(p r2.Point) { w.point, w.located, w.ranked = p, false, false }

// vanish is for a user who is absent.
func (w *whereabouts) vanish() {
	w.all, w.nearest = reach{cells: w.all.cells[:0]}, reach{}
	w.located, w.ranked = true, true
}

// reachOf is what a scheme reaches here; for online caches, nearest first.
func (w *whereabouts) reachOf(s *server) *reach {
	if !w.located {
		w.all, w.located = newReach(w.field.InRange(w.point, w.all.cells)), true
	}
	if !w.ranked && (s.Nearest || s.Caches != nil) {
		w.rank()
	}
	if s.Nearest {
		return &w.nearest
	}
	return &w.all
}

// rank sorts the cells by distance and then by number, as Field.Nearest does.
func (w *whereabouts) rank() {
	area, cells := w.field.Area(), w.all.cells
	w.distances = w.distances[:0]
	for i, j := range cells {
		way := area.Displacement(w.point, w.field.Cells()[j].Position)
		d := way.Dot(way)
		w.distances = append(w.distances, d)
		for ; i > 0 && (d < w.distances[i-1] || d == w.distances[i-1] && j < cells[i-1]); i-- {
			cells[i], w.distances[i] = cells[i-1], w.distances[i-1]
		}
		cells[i], w.distances[i] = j, d
	}
	w.nearest, w.ranked = newReach(cells[:min(1, len(cells))]), true
}
