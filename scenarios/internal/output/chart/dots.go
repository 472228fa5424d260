package chart

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Dots has a row for each label, and in it a marker and interval for each series.
type Dots struct {
	Axis     Axis
	Labels   []string
	Series   []Series
	ZeroLine bool
}

const dotPitch vg.Length = 6.5

func (d Dots) layout(s typesetter) (legend, rows) {
	pitch := max(rowPitch(len(d.Labels)), vg.Length(len(d.Series)+1)*dotPitch)
	return seriesLegend(d.Series, false), newRows(s, d.Labels, pitch)
}

func (d Dots) height(s typesetter) vg.Length {
	l, r := d.layout(s)
	return l.height(s) + r.height()
}

func (d Dots) draw(s typesetter, c draw.Canvas) {
	l, r := d.layout(s)
	values := allValues(d.Series)
	if d.ZeroLine {
		values = append(values, Exactly(0))
	}
	f := r.frame(s, l.draw(s, c), d.Axis, values, len(d.Series) > 1)
	if d.ZeroLine {
		c.StrokeLine2(stroke(muted, 0.8), f.x(0), f.Min.Y, f.x(0), f.Max.Y)
	}
	for j, series := range d.Series {
		for i, v := range series.Values {
			if v.known() {
				y := f.row(i) + (vg.Length(len(d.Series)-1)/2-vg.Length(j))*dotPitch
				f.interval(v, y, series.Style.colour(), 2)
				series.Style.mark(c, vg.Point{X: f.x(v.Mean), Y: y})
			}
		}
	}
}

func allValues(series []Series) []Value {
	var values []Value
	for _, one := range series {
		values = append(values, one.Values...)
	}
	return values
}
