package objective

import (
	"cmp"
	"slices"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/s1"
	"github.com/golang/geo/s2"
)

// byPosition sorts views along a Hilbert curve through the centres of their
// cells, so that consecutive ones share most cells. It changes only the speed,
// and does nothing for cells without positions.
func (m *Model) byPosition(views []View) []View {
	box := r2.RectFromPoints(m.positions...)
	side := max(box.Size().X, box.Size().Y)
	if len(m.positions) < m.cells || !(side > 0) {
		return views
	}
	type place struct {
		onCurve s2.CellID
		view    int
	}
	places := make([]place, len(views))
	for i, view := range views {
		var sum r2.Point
		for _, cell := range view.Cells {
			sum = sum.Add(m.positions[cell])
		}
		// Half a radian of latitude and of longitude lie on one face of s2's cube.
		at := sum.Mul(1 / float64(len(view.Cells))).Sub(box.Lo()).Mul(0.5 / side)
		places[i] = place{s2.CellIDFromLatLng(s2.LatLng{Lat: s1.Angle(at.Y), Lng: s1.Angle(at.X)}), i}
	}
	slices.SortFunc(places, func(a, b place) int {
		if a.onCurve != b.onCurve {
			return cmp.Compare(a.onCurve, b.onCurve)
		}
		return a.view - b.view
	})
	sorted := make([]View, len(views))
	for i, p := range places {
		sorted[i] = views[p.view]
	}
	return sorted
}
