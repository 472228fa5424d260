package chart

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Curves are series over the same positions on the horizontal axis.
type Curves struct {
	X, Y   Axis
	At     []float64 // ascending, unless Scatter
	Series []Series

	// Scatter leaves the markers unjoined, gives both axes the same span, and
	// draws the diagonal on which they agree.
	Scatter bool
}

// Past so many positions, intervals are bands and only a few have a marker.
const maxWhiskers = 20

func (v Curves) legend() legend { return seriesLegend(v.Series, !v.Scatter) }

func (v Curves) height(s typesetter) vg.Length {
	if v.Scatter {
		return v.legend().height(s) + 260
	}
	return v.legend().height(s) + min(max(0.6*s.width, 230), 290)
}

func (v Curves) draw(s typesetter, c draw.Canvas) {
	c = v.legend().draw(s, c)
	var xs []Value
	for _, x := range v.At {
		xs = append(xs, Exactly(x))
	}
	ys := allValues(v.Series)
	if v.Scatter {
		xs = append(xs, ys...)
		ys = xs
	}
	p := s.newPlot()
	v.X.apply(s, &p.X, xs, c.Size().X-60, wideSpacing)
	v.Y.apply(s, &p.Y, ys, c.Size().Y-axisHeight, tallSpacing)
	if v.X.Ticks != nil || v.X.Log {
		widen(&p.X, v.X.Log)
	}
	f := newFrame(p, c)
	f.horizontalGrid()
	if v.Scatter {
		v.scatter(f)
		return
	}
	for _, series := range v.Series {
		v.intervals(f, series)
	}
	for i, series := range v.Series {
		v.line(f, series, i)
	}
}

func (v Curves) scatter(f frame) {
	low, high := max(f.plot.X.Min, f.plot.Y.Min), min(f.plot.X.Max, f.plot.Y.Max)
	f.StrokeLine2(stroke(muted, 0.8), f.x(low), f.y(low), f.x(high), f.y(high))
	for _, series := range v.Series {
		f.SetColor(translucent(series.Style.colour(), 0xb0))
		for i, y := range series.Values {
			if y.known() && finite(v.At[i]) {
				f.Fill(series.Style.marker(vg.Point{X: f.x(v.At[i]), Y: f.y(y.Mean)}, 2.1))
			}
		}
	}
}

func (v Curves) intervals(f frame, series Series) {
	var lower, upper []vg.Point
	closeBand := func() {
		for i := len(upper) - 1; i >= 0; i-- {
			lower = append(lower, upper[i])
		}
		f.FillPolygon(translucent(series.Style.colour(), 0x24), lower)
		lower, upper = nil, nil
	}
	for i, y := range series.Values {
		if !y.hasInterval() {
			closeBand()
			continue
		}
		low, high := vg.Point{X: f.x(v.At[i]), Y: f.y(y.Low)}, vg.Point{X: f.x(v.At[i]), Y: f.y(y.High)}
		if len(v.At) > maxWhiskers {
			lower, upper = append(lower, low), append(upper, high)
		} else {
			whisker(f.Canvas, stroke(series.Style.colour(), 0.7), low, high, vg.Point{X: 2})
		}
	}
	closeBand()
}

// line breaks where a value is unknown, and marks a value that stands alone.
func (v Curves) line(f frame, series Series, nth int) {
	every := 1
	if len(v.At) > maxWhiskers {
		every = len(v.At) / 6
	}
	var path vg.Path
	var marks []vg.Point
	known := func(i int) bool { return i >= 0 && i < len(series.Values) && series.Values[i].known() }
	for i, y := range series.Values {
		if !known(i) {
			continue
		}
		at := vg.Point{X: f.x(v.At[i]), Y: f.y(y.Mean)}
		if known(i - 1) {
			path.Line(at)
		} else {
			path.Move(at)
		}
		if i%every == nth*every/len(v.Series) || !known(i-1) && !known(i+1) {
			marks = append(marks, at)
		}
	}
	f.SetLineStyle(series.Style.line())
	f.Stroke(path)
	for _, at := range marks {
		series.Style.mark(f.Canvas, at)
	}
}
