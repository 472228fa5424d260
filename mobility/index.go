package mobility

import (
	"math"
	"math/bits"
	"slices"

	"github.com/golang/geo/r2"
)

// A site is a cell, or on a torus one of its images beyond a seam.
type site struct {
	x, y, rangeSquared float64
	cell               int32
}

// A grid is a spatial index of sites of about the same range. They are sorted
// by bucket, row by row, so that those near a leg are one slice a row. The outer
// buckets reach to infinity: a stray site costs nothing.
type grid struct {
	sites         []site
	first         int32   // where they begin among the field's
	bands         *bands  // for fewSites, in place of the rest
	start         []int32 // where each bucket begins in sites
	reach         float64 // a little over the longest range
	corner        r2.Point
	perMetre      r2.Point // columns and rows
	rowHeight     float64
	columns, rows int
}

// fewSites are tested against a leg quicker than they are looked up.
const fewSites = 32

func newGrid(sites []site) grid {
	g := grid{sites: sites, columns: 1, rows: 1}
	if len(sites) <= fewSites {
		g.bands = newBands(sites)
		return g
	}
	xs, ys := make([]float64, len(sites)), make([]float64, len(sites))
	for i, s := range sites {
		xs[i], ys[i] = s.x, s.y
		g.reach = max(g.reach, math.Sqrt(s.rangeSquared))
	}
	g.reach = widened(g.reach)
	left, width := extent(xs)
	bottom, height := extent(ys)
	// Rows a diameter high and narrow columns, unless that makes too many buckets.
	most := float64(16 * len(sites))
	unit := max(g.reach, math.Sqrt(width*height/most), 2*(width+height)/most)
	g.corner, g.rowHeight = r2.Point{X: left, Y: bottom}, 2*unit
	g.perMetre = r2.Point{X: 2 / unit, Y: 1 / g.rowHeight}
	g.columns, g.rows = int(width*g.perMetre.X)+1, int(height*g.perMetre.Y)+1

	bucket := func(s site) int { return g.row(s.y)*g.columns + g.column(s.x) }
	g.start = make([]int32, g.columns*g.rows+1)
	for _, s := range sites {
		g.start[bucket(s)]++
	}
	for b := 1; b < len(g.start); b++ {
		g.start[b] += g.start[b-1]
	}
	g.sites = make([]site, len(sites))
	for _, s := range slices.Backward(sites) {
		b := bucket(s)
		g.start[b]--
		g.sites[g.start[b]] = s
	}
	return g
}

// widened is a range with a margin for rounding.
func widened(r float64) float64 { return r*(1+1e-9) + 1e-6 }

// extent spans the values but for the outer hundredth or so at each end.
func extent(values []float64) (low, size float64) {
	slices.Sort(values)
	strays := len(values)/100 + 1
	return values[strays], values[len(values)-1-strays] - values[strays]
}

func (g *grid) column(x float64) int { return clampIndex((x-g.corner.X)*g.perMetre.X, g.columns) }
func (g *grid) row(y float64) int    { return clampIndex((y-g.corner.Y)*g.perMetre.Y, g.rows) }

func clampIndex(v float64, n int) int { return int(max(0, min(v, float64(n-1)))) }

// A span is some of a field's sites.
type span struct{ from, to int32 }

// appendNear appends spans that hold, once each, every site in range of a point of the
// segment from a to b, and a few more.
func (g *grid) appendNear(near []span, a, b r2.Point) []span {
	if g.bands != nil {
		return append(near, span{g.first, g.first + int32(len(g.sites))})
	}
	if a.Y > b.Y {
		a, b = b, a
	}
	first, last := g.row(a.Y-g.reach), g.row(b.Y+g.reach)
	left, right := g.column(min(a.X, b.X)-g.reach), g.column(max(a.X, b.X)+g.reach)
	// In columns: where the line crosses the middle of a row, and how far to each side of that a site can be in range.
	var middle, step, half float64
	sloped := b.Y-a.Y > g.reach
	if sloped {
		slope := (b.X - a.X) / (b.Y - a.Y)
		middle = (a.X + (g.corner.Y+g.rowHeight/2-a.Y)*slope - g.corner.X) * g.perMetre.X
		step = g.rowHeight * slope * g.perMetre.X
		half = math.Abs(step)/2 + widened(g.reach*math.Sqrt(1+slope*slope))*g.perMetre.X
	}
	for row := first; row <= last; row++ {
		from, to := left, right
		if x := middle + float64(row)*step; sloped && row > 0 && row < g.rows-1 {
			from, to = min(right, max(left, int(x-half))), min(right, max(left, int(x+half)))
		}
		near = append(near, span{g.first + g.start[row*g.columns+from], g.first + g.start[row*g.columns+to+1]})
	}
	return near
}

// appendCovering adds the cells of the sites that cover p.
func (g *grid) appendCovering(cells []int32, p r2.Point) []int32 {
	n := len(cells)
	if g.bands != nil {
		cells = slices.Grow(cells, len(g.sites))[:n+len(g.sites)]
		for near := g.bands.near(p); near != 0; near &= near - 1 {
			s := &g.sites[bits.TrailingZeros32(near)]
			cells[n] = s.cell
			n += count(s.covers(p))
		}
		return cells[:n]
	}
	left, right := g.column(p.X-g.reach), g.column(p.X+g.reach)
	for row, last := g.row(p.Y-g.reach), g.row(p.Y+g.reach); row <= last; row++ {
		sites := g.sites[g.start[row*g.columns+left]:g.start[row*g.columns+right+1]]
		cells = slices.Grow(cells[:n], len(sites))[:n+len(sites)]
		for i := range sites {
			cells[n] = sites[i].cell
			n += count(sites[i].covers(p))
		}
	}
	return cells[:n]
}
