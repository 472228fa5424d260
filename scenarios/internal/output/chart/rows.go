package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// rows lays out labelled rows above one horizontal axis.
type rows struct {
	labels      [][]string
	left, pitch vg.Length
}

func newRows(s typesetter, labels []string, pitch vg.Length) rows {
	r := rows{pitch: pitch}
	for _, label := range labels {
		lines := s.wrap(label, 0.38*s.width)
		for _, line := range lines {
			r.left = max(r.left, s.measure(line)+7)
		}
		r.pitch = max(r.pitch, vg.Length(len(lines))*lineHeight+4)
		r.labels = append(r.labels, lines)
	}
	r.left = max(r.left, 16)
	return r
}

func (r rows) height() vg.Length { return vg.Length(max(1, len(r.labels)))*r.pitch + axisHeight + 3 }

// frame draws the labels and the axis. Row i lies between y(-i) and y(-i-1).
func (r rows) frame(s typesetter, c draw.Canvas, axis Axis, values []Value, striped bool) frame {
	label := s.fit(axis.Label, s.width-4)
	p := s.newPlot()
	axis.apply(s, &p.X, values, c.Size().X-r.left-12, wideSpacing)
	p.X.Label.Text = " " // ours may run on under the rows' labels
	p.HideY()
	p.Y.Min, p.Y.Max = -float64(max(1, len(r.labels))), 0
	f := newFrame(p, draw.Crop(c, r.left, 0, 0, 0))
	s.write(c, label, ink, min(f.Center().X, s.width-s.measure(label)/2-2), c.Min.Y+7, draw.XCenter)
	for i, lines := range r.labels {
		if striped && (len(r.labels)-i)%2 == 0 {
			fillRectangle(c, wash, c.Min.X, f.y(-float64(i+1)), f.Max.X, f.y(-float64(i)))
		}
		for j, line := range lines {
			s.write(c, line, ink, c.Min.X+r.left-5, f.row(i)+(vg.Length(len(lines)-1)/2-vg.Length(j))*lineHeight, draw.XRight)
		}
	}
	f.verticalGrid()
	return f
}

func (f frame) row(i int) vg.Length { return f.y(-float64(i) - 0.5) }

func (f frame) interval(v Value, y vg.Length, colour color.Color, cap vg.Length) {
	if v.hasInterval() && v.High > v.Low {
		whisker(f.Canvas, stroke(colour, 0.9), vg.Point{X: f.x(v.Low), Y: y}, vg.Point{X: f.x(v.High), Y: y}, vg.Point{Y: cap})
	}
}
