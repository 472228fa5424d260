package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Style tells a series apart by colour and, for those who cannot see that, by
// the shape of its markers and the dashes of its line. Each counts from 0.
type Style struct{ Colour, Shape, Dashes int }

// Distinct is the number of series that Nth tells apart.
const Distinct = 12

// Nth is a style for each series of a chart.
func Nth(n int) Style { return Style{Colour: n, Shape: n, Dashes: n} }

// Colours is the number of colours.
const Colours = len(palette)

// Ink is the Colour of what was measured, beside coloured predictions.
const Ink = 6

var (
	ink   = color.NRGBA{0x1c, 0x25, 0x30, 0xff}
	muted = color.NRGBA{0x56, 0x62, 0x70, 0xff}
	rule  = color.NRGBA{0xe1, 0xe5, 0xea, 0xff}
	wash  = color.NRGBA{0xf3, 0xf5, 0xf8, 0xff}
	white = color.NRGBA{0xff, 0xff, 0xff, 0xff}
)

// palette is Okabe and Ito's for colour-blind readers, without its yellow.
var palette = [...]color.NRGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x1c, 0x25, 0x30, 0xff},
}

func (s Style) colour() color.NRGBA { return palette[s.Colour%len(palette)] }

func (s Style) line() draw.LineStyle {
	dashes := [][]vg.Length{nil, {5, 2.5}, {1.5, 2}, {7, 2, 1.5, 2}, {3, 3}}
	return draw.LineStyle{Color: s.colour(), Width: 1.3, Dashes: dashes[s.Dashes%len(dashes)]}
}

func stroke(c color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width}
}

func translucent(c color.NRGBA, alpha uint8) color.NRGBA {
	c.A = alpha
	return c
}

// marker is a circle, square, triangle or diamond of about the same area.
func (s Style) marker(at vg.Point, radius vg.Length) vg.Path {
	var path vg.Path
	if s.Shape%4 == 0 {
		path.Arc(at, radius, 0, 2*math.Pi)
		return path
	}
	shape := [...]struct{ corners, turn, size float64 }{1: {4, 0.125, 1.25}, 2: {3, 0.25, 1.35}, 3: {4, 0, 1.3}}[s.Shape%4]
	for i := 0.0; i < shape.corners; i++ {
		sin, cos := math.Sincos(2 * math.Pi * (shape.turn + i/shape.corners))
		path.Line(at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius * vg.Length(shape.size))))
	}
	path[0].Type = vg.MoveComp
	path.Close()
	return path
}

// mark draws a marker; the second four shapes are hollow, the third have a dot.
func (s Style) mark(c draw.Canvas, at vg.Point) {
	if s.Shape%12 < 4 {
		c.SetColor(s.colour())
		c.Fill(s.marker(at, 2.8))
		return
	}
	path := s.marker(at, 2.6)
	c.SetColor(white)
	c.Fill(path)
	c.SetLineStyle(stroke(s.colour(), 1.1))
	c.Stroke(path)
	if s.Shape%12 >= 8 {
		c.Fill(Style{}.marker(at, 1))
	}
}

func fillRectangle(c draw.Canvas, colour color.Color, x0, y0, x1, y1 vg.Length) {
	c.SetColor(colour)
	c.Fill(vg.Rectangle{Min: vg.Point{X: x0, Y: y0}, Max: vg.Point{X: x1, Y: y1}}.Path())
}
