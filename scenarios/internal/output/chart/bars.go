package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bars are horizontal bars from 0, each of one part or two.
type Bars struct {
	Axis  Axis
	Parts []string // the names of the two parts, if there are two
	Bars  []Bar
}

// A Bar has a dark first part, and a light second part up to its total.
type Bar struct {
	Label, Text string // before the bar, and after it
	First       float64
	Total       Value
}

// The parts differ in lightness too, so that they survive grey print.
var partColours = [2]color.NRGBA{{0x2a, 0x7a, 0xb5, 0xff}, {0xf3, 0xb9, 0x4d, 0xff}}

func (b Bars) layout(s typesetter) (legend, rows) {
	var l legend
	for i, name := range b.Parts {
		l = append(l, key{name, func(c draw.Canvas, at vg.Point) {
			fillRectangle(c, partColours[i], at.X-keyWidth/2, at.Y-4, at.X+keyWidth/2, at.Y+4)
		}})
	}
	labels := make([]string, len(b.Bars))
	for i, bar := range b.Bars {
		labels[i] = bar.Label
	}
	return l, newRows(s, labels, rowPitch(len(labels)))
}

func rowPitch(rows int) vg.Length {
	if rows > 15 {
		return 15
	}
	return 22
}

func (b Bars) height(s typesetter) vg.Length {
	l, r := b.layout(s)
	return l.height(s) + r.height()
}

func (b Bars) draw(s typesetter, c draw.Canvas) {
	l, r := b.layout(s)
	values := []Value{Exactly(0)}
	var right vg.Length
	for _, bar := range b.Bars {
		values = append(values, bar.Total)
		right = max(right, s.measure(bar.Text))
	}
	f := r.frame(s, draw.Crop(l.draw(s, c), 0, -right-2, 0, 0), b.Axis, values, false)
	half := min(7, r.pitch*0.34)
	for i, bar := range b.Bars {
		if !bar.Total.known() {
			continue
		}
		y, split := f.row(i), bar.Total.Mean
		if len(b.Parts) > 0 && finite(bar.First) {
			split = bar.First
			fillRectangle(c, partColours[1], f.x(split), y-half, f.x(bar.Total.Mean), y+half)
		}
		fillRectangle(c, partColours[0], f.x(0), y-half, f.x(split), y+half)
		f.interval(bar.Total, y, ink, 3)
		s.write(c, bar.Text, ink, c.Max.X-1, y, draw.XRight)
	}
}
