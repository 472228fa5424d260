package mobility

import (
	"math"

	"github.com/golang/geo/r2"
)

// bands indexes a few sites for points. Each column and each row has a bit for
// the sites that reach into it, so those near a point are one AND away.
type bands struct {
	corner, perMetre r2.Point
	columns, rows    [bandCount]uint32
}

const bandCount = 64

// newBands takes at most 32 sites. The outer bands reach to infinity.
func newBands(sites []site) *bands {
	box := r2.EmptyRect()
	for _, s := range sites {
		box = box.Union(s.square())
	}
	b := &bands{corner: box.Lo(), perMetre: r2.Point{X: bandCount / box.X.Length(), Y: bandCount / box.Y.Length()}}
	for i, s := range sites {
		left, bottom := b.locate(s.square().Lo())
		right, top := b.locate(s.square().Hi())
		for ; left <= right; left++ {
			b.columns[left] |= 1 << i
		}
		for ; bottom <= top; bottom++ {
			b.rows[bottom] |= 1 << i
		}
	}
	return b
}

// square holds the site's disc, with a margin for rounding.
func (s site) square() r2.Rect {
	return r2.RectFromPoints(r2.Point{X: s.x, Y: s.y}).ExpandedByMargin(widened(math.Sqrt(s.rangeSquared)))
}

func (b *bands) locate(p r2.Point) (column, row int) {
	return clampIndex((p.X-b.corner.X)*b.perMetre.X, bandCount), clampIndex((p.Y-b.corner.Y)*b.perMetre.Y, bandCount)
}

// near has a bit for each site that may cover p.
func (b *bands) near(p r2.Point) uint32 {
	column, row := b.locate(p)
	return b.columns[column] & b.rows[row]
}
