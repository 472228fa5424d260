package chart

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// A baseCanvas is the half of a vg.Canvas that SVG and PDF share: its state. It does
// what the charts here need: one scale, no images, and arcs are whole circles.
type baseCanvas struct {
	canvasState
	saved  []canvasState
	height vg.Length
	scale  float64 // from the chart's lengths to points
}

type canvasState struct {
	colour color.NRGBA
	width  vg.Length
	dashes []vg.Length
	origin vg.Point
	angle  float64
}

func (p *baseCanvas) SetLineWidth(width vg.Length)                { p.width = width }
func (p *baseCanvas) SetLineDash(dashes []vg.Length, _ vg.Length) { p.dashes = dashes }
func (p *baseCanvas) Rotate(radians float64)                      { p.angle += radians }
func (p *baseCanvas) Translate(by vg.Point)                       { p.origin = p.moved(by) }
func (p *baseCanvas) Push()                                       { p.saved = append(p.saved, p.canvasState) }
func (p *baseCanvas) Scale(_, _ float64)                          { panic("chart: no chart scales its canvas") }
func (p *baseCanvas) DrawImage(vg.Rectangle, image.Image)         { panic("chart: no chart has an image") }

func (p *baseCanvas) Pop() {
	last := len(p.saved) - 1
	p.canvasState, p.saved = p.saved[last], p.saved[:last]
}

func (p *baseCanvas) SetColor(c color.Color) {
	p.colour = ink
	if c != nil {
		p.colour = color.NRGBAModel.Convert(c).(color.NRGBA)
	}
}

func (p *baseCanvas) moved(at vg.Point) vg.Point {
	sin, cos := math.Sincos(p.angle)
	return p.origin.Add(vg.Point{X: at.X*vg.Length(cos) - at.Y*vg.Length(sin), Y: at.X*vg.Length(sin) + at.Y*vg.Length(cos)})
}

// place gives a point from the top left corner of the page, as both formats want.
func (p *baseCanvas) place(at vg.Point) (x, y float64) {
	at = p.moved(at)
	return p.points(at.X), p.points(p.height - at.Y)
}

// points rounds to a thousandth, so that scaling leaves no long decimals.
func (p *baseCanvas) points(length vg.Length) float64 {
	return math.Round(1000*p.scale*float64(length)) / 1000
}

func (p *baseCanvas) degrees() float64 { return p.angle * 180 / math.Pi }
func (p *baseCanvas) opacity() float64 { return float64(p.colour.A) / 0xff }
