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

	located, ranked, chosen bool
	all, nearest            reach
	distances               []float64
}

func (w *whereabouts) moveTo(p r2.Point) {
	w.point, w.located, w.ranked, w.chosen = p, false, false, false
}

// vanish is for a user who is absent.
func (w *whereabouts) vanish() {
	w.all, w.located, w.chosen = reach{cells: w.all.cells[:0]}, true, false
}

// reachOf is what a scheme reaches here; for online caches, nearest first.
func (w *whereabouts) reachOf(s *server) *reach {
	if !w.located {
		w.all, w.located = newReach(w.field.InRange(w.point, w.all.cells)), true
	}
	if s.Nearest {
		if !w.chosen {
			w.nearest, w.chosen = reach{cells: w.nearest.cells[:0]}, true
			if j := w.field.Nearest(w.point, w.all.cells); j >= 0 {
				w.nearest = newReach(append(w.nearest.cells, j))
			}
		}
		return &w.nearest
	}
	if s.Caches != nil && !w.ranked {
		w.rank()
	}
	return &w.all
}

// rank sorts the cells by distance and then by number.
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
	w.ranked = true
}
