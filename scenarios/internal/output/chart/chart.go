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

// A Chart is Bars, Dots, Curves or a HeatMap. It takes any floats and any text:
// a value that is not finite is not drawn, and a label is cut to fit.
type Chart interface {
	// height is what the chart needs at the typesetter's width.
	height(s typesetter) vg.Length
	// draw fills the canvas, which has that size.
	draw(s typesetter, c draw.Canvas)
}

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

func paint(chart Chart, s typesetter, canvas vg.Canvas, height vg.Length) {
	vg.Initialize(canvas)
	chart.draw(s, draw.NewCanvas(canvas, s.width, height))
}
