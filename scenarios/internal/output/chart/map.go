package chart

import (
	"math"

	"github.com/golang/geo/r2"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Map shades squares, or else the sites of cells, on a rectangle in metres.
type Map struct {
	Bounds  r2.Rect
	Scale   Axis   // of the shades
	Squares []Spot // Size is the side
	Sites   []Spot // Size is the cell's range
}

// A Spot is a value at a place.
type Spot struct {
	At          r2.Point
	Size, Value float64
}

const (
	maxMapHeight   = 340
	scaleBarHeight = 16
	maxRanges      = 60 // more circles would hide the data
)

// pointsPerMetre is the same along both axes.
func (m Map) pointsPerMetre(s typesetter) float64 {
	return min(float64(s.width-2)/max(m.Bounds.X.Length(), 1e-9), maxMapHeight/max(m.Bounds.Y.Length(), 1e-9))
}

func (m Map) height(s typesetter) vg.Length {
	return scaleHeight + vg.Length(m.Bounds.Y.Length()*m.pointsPerMetre(s)) + scaleBarHeight
}

func (m Map) draw(s typesetter, c draw.Canvas) {
	scale := m.pointsPerMetre(s)
	place := func(p r2.Point) vg.Point {
		p = p.Sub(m.Bounds.Lo()).Mul(scale)
		return vg.Point{X: c.Min.X + 1 + vg.Length(p.X), Y: c.Min.Y + scaleBarHeight + vg.Length(p.Y)}
	}
	area := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: place(m.Bounds.Lo()), Max: place(m.Bounds.Hi())}}
	var sites []Spot
	for _, site := range m.Sites {
		if m.Bounds.ContainsPoint(site.At) {
			sites = append(sites, site)
		}
	}
	shaded, colours := sites, solidBlues
	if m.Squares != nil {
		shaded, colours = m.Squares, reds
	}
	var values []Value
	for _, spot := range shaded {
		values = append(values, Exactly(spot.Value))
	}
	key := newColourScale(colours, m.Scale, values)
	key.draw(s, c, m.Scale.Label)

	var byLevel [shades]vg.Path
	for _, square := range m.Squares {
		half, level := r2.Point{X: square.Size / 2, Y: square.Size / 2}, key.level(square.Value)
		box := vg.Rectangle{Min: place(m.Bounds.ClampPoint(square.At.Sub(half))), Max: place(m.Bounds.ClampPoint(square.At.Add(half)))}
		byLevel[level] = append(byLevel[level], box.Path()...)
	}
	key.fill(c, &byLevel)
	if len(sites) <= maxRanges {
		for _, site := range m.Sites {
			area.StrokeLines(stroke(translucent(muted, 0x60), 0.5), area.ClipLinesXY(circle(place(site.At), vg.Length(site.Size*scale)))...)
		}
	}
	c.SetLineStyle(stroke(muted, 0.6))
	c.Stroke(area.Rectangle.Path())
	m.drawSites(c, sites, place, key)
	drawScaleBar(s, c, scale, area.Size().X)
}

// drawSites marks them plainly over squares, and only if they are few.
func (m Map) drawSites(c draw.Canvas, sites []Spot, place func(r2.Point) vg.Point, key colourScale) {
	triangle, few := Style{Shape: 2}, len(sites) <= maxRanges
	radius := vg.Length(min(max(60/math.Sqrt(float64(len(sites))), 1.8), 6.5))
	if m.Squares != nil {
		radius = 3
	}
	var byLevel [shades]vg.Path
	var all vg.Path
	for _, site := range sites {
		path := triangle.marker(place(site.At), radius)
		if all = append(all, path...); m.Squares == nil {
			byLevel[key.level(site.Value)] = append(byLevel[key.level(site.Value)], path...)
		}
	}
	if key.fill(c, &byLevel); few && m.Squares != nil {
		c.SetColor(white)
		c.Fill(all)
	}
	if few {
		c.SetLineStyle(stroke(ink, 0.6))
		c.Stroke(all)
	}
}

// circle is a polygon, which unlike an arc can be clipped.
func circle(centre vg.Point, radius vg.Length) []vg.Point {
	const corners = 48
	points := make([]vg.Point, corners+1)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		points[i] = centre.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius))
	}
	return points
}

func drawScaleBar(s typesetter, c draw.Canvas, pointsPerMetre float64, width vg.Length) {
	metres := Axis{}.roundTicks(0, float64(max(width, 100))/pointsPerMetre, 8)[1].Value
	label := Short(metres) + " m"
	if metres >= 1000 {
		label = Short(metres/1000) + " km"
	}
	from, to := vg.Point{X: c.Min.X + 1, Y: c.Min.Y + 7}, vg.Point{X: c.Min.X + 1 + vg.Length(metres*pointsPerMetre), Y: c.Min.Y + 7}
	whisker(c, stroke(ink, 0.8), from, to, vg.Point{Y: 2})
	s.write(c, label, ink, to.X+5, to.Y, draw.XLeft)
}
