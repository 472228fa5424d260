// Package chart owns the look of the report's charts, and their SVG and PDF.
//
// Charts are laid out with gonum/plot on canvases of our own. Its SVG canvas
// writes style attributes, which a strict content security policy forbids; its
// PDF canvas garbles all but ASCII, and embeds the whole font in every file.
package chart

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Chart is Bars, Dots, Curves, a HeatMap or a Map. It takes any floats and any text:
// a value that is not finite is not drawn, and a label is cut to fit.
type Chart interface {
	// height is what the chart needs at the typesetter's width.
	height(s typesetter) vg.Length
	// draw fills the canvas, which has that size.
	draw(s typesetter, c draw.Canvas)
}

// A Size is a chart's width and the height of its text, in points. Lines and
// markers grow with the text.
type Size struct{ Width, FontSize float64 }

// A Value is a mean with its interval, which is NaN if there is none.
type Value struct{ Mean, Low, High float64 }

// Exactly is a value without an interval.
func Exactly(v float64) Value { return Value{v, math.NaN(), math.NaN()} }

func (v Value) known() bool       { return finite(v.Mean) }
func (v Value) hasInterval() bool { return v.known() && finite(v.Low) && finite(v.High) }

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// A Series is one value for each position of its chart.
type Series struct {
	Name   string
	Style  Style
	Values []Value
}

// layOut prepares a chart for drawing. Every chart is laid out for text of fontSize,
// and the canvas scales it to the size that is wanted.
func layOut(chart Chart, size Size, oneFont bool) (typesetter, baseCanvas) {
	scale := size.FontSize / float64(fontSize)
	s := newTypesetter(size.Width/scale, oneFont)
	return s, baseCanvas{height: vg.Length(math.Ceil(float64(chart.height(s))*scale) / scale), scale: scale}
}

func paint(chart Chart, s typesetter, canvas vg.Canvas, height vg.Length) {
	vg.Initialize(canvas)
	chart.draw(s, draw.NewCanvas(canvas, s.width, height))
}
