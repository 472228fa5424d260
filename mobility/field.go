package mobility

import (
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/golang/geo/r2"
)

// A Field is cells in an area, indexed for finding those near a point or a leg.
// It never changes, so goroutines may share it.
type Field struct {
	area  Area
	cells []Cell
	sites []site // of all grids
	grids []grid // one for each class of range, so that a macro cell slows no small one

	// selfOverlap says that a cell reaches round the torus to its own image.
	selfOverlap bool

	scratch *sync.Pool // of *geometryScratch, so that a track holds none between legs
}

// NewField indexes the cells, which keep their numbers. It keeps the slice.
func NewField(area Area, cells []Cell) *Field {
	f := &Field{area: area, cells: cells, scratch: new(sync.Pool)}
	f.scratch.New = func() any { return &geometryScratch{tracer: Tracer{field: f}} }
	longest := 0.0
	for _, c := range cells {
		longest = max(longest, c.Range)
	}
	f.selfOverlap = area.Torus && 2*longest >= min(area.Width, area.Height)
	classes := map[int][]site{}
	for j, c := range cells {
		class := 0 // each has a quarter of the range of the one before
		for bound := longest / 4; c.Range < bound && class < 8; bound /= 4 {
			class++
		}
		classes[class] = appendSites(classes[class], area, c, int32(j))
	}
	for _, class := range slices.Sorted(maps.Keys(classes)) {
		g := newGrid(classes[class])
		g.first, f.sites = int32(len(f.sites)), append(f.sites, g.sites...)
		g.sites = f.sites[g.first:]
		f.grids = append(f.grids, g)
	}
	return f
}

// appendSites adds the cell, and on a torus its images that reach into the area.
func appendSites(sites []site, area Area, c Cell, j int32) []site {
	p := area.Wrap(c.Position)
	if !area.Torus {
		return append(sites, site{p.X, p.Y, c.Range * c.Range, j})
	}
	reach := c.Range + 1e-6
	for _, x := range [...]float64{p.X - area.Width, p.X, p.X + area.Width} {
		for _, y := range [...]float64{p.Y - area.Height, p.Y, p.Y + area.Height} {
			if x >= -reach && x <= area.Width+reach && y >= -reach && y <= area.Height+reach {
				sites = append(sites, site{x, y, c.Range * c.Range, j})
			}
		}
	}
	return sites
}

// Area is where the field lies.
func (f *Field) Area() Area { return f.area }

// Cells lists the cells by number. Do not change them.
func (f *Field) Cells() []Cell { return f.cells }

// InRange lists the cells that cover p, in no stated order, reusing buf.
func (f *Field) InRange(p r2.Point, buf []int32) []int32 {
	p = f.area.Wrap(p)
	found := buf[:0]
	for i := range f.grids {
		found = f.grids[i].appendCovering(found, p)
	}
	if f.selfOverlap {
		slices.Sort(found)
		return slices.Compact(found)
	}
	return found
}

func (s *site) covers(p r2.Point) bool {
	dx, dy := s.x-p.X, s.y-p.Y
	return dx*dx+dy*dy <= s.rangeSquared
}

// tie is the difference in m² within which two squared distances are equal, so
// that rounding does not choose for a user who walks along a bisector. At 100 m
// from the cells it is 5 nm.
const tie = 1e-6

// Nearest is the one of these cells that is closest to p: of equals the lowest,
// and -1 if there are none.
func (f *Field) Nearest(p r2.Point, cells []int32) int32 {
	nearest, least := int32(-1), math.Inf(1)
	for _, j := range cells {
		way := f.area.Displacement(p, f.cells[j].Position)
		if d := way.Dot(way); d < least-tie || d <= least+tie && j < nearest {
			nearest, least = j, min(d, least)
		}
	}
	return nearest
}

// count is 1 for true. Hot loops write a candidate and advance by it, since a
// branch on geometry is mispredicted half of the time.
func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
