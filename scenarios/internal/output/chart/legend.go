package chart

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A legend stands above its chart, where it covers no data.
type legend []key

// A key is one entry; sample draws its symbol, keyWidth wide, round a point.
type key struct {
	name   string
	sample func(c draw.Canvas, at vg.Point)
}

const (
	keyWidth  vg.Length = 22
	keyHeight vg.Length = 14
	keyMargin           = keyWidth + 4 + 12 // the symbol, and the spaces round the name
)

// layout gives each key's name and left edge, and the number of keys in a row:
// all in one if they fit, else in equal columns.
func (l legend) layout(s typesetter) (names []string, left []vg.Length, columns int) {
	var total, widest vg.Length
	for _, k := range l {
		name := s.fit(k.name, s.width-keyMargin)
		names, left = append(names, name), append(left, total)
		width := s.measure(name) + keyMargin
		total, widest = total+width, max(widest, width)
	}
	if total <= s.width+10 {
		return names, left, max(1, len(l))
	}
	columns = max(1, int((s.width+10)/widest))
	rows := (len(l) + columns - 1) / columns
	columns = (len(l) + rows - 1) / rows
	if len(l)%3 == 0 && columns > 3 && len(l)%columns != 0 {
		columns = 3 // the presets come in threes
	}
	for i := range left {
		left[i] = vg.Length(i%columns) * widest
	}
	return names, left, columns
}

func (l legend) height(s typesetter) vg.Length {
	if len(l) == 0 {
		return 0
	}
	_, _, columns := l.layout(s)
	return vg.Length((len(l)+columns-1)/columns)*keyHeight + 6
}

// draw returns the canvas that is left below.
func (l legend) draw(s typesetter, c draw.Canvas) draw.Canvas {
	names, left, columns := l.layout(s)
	for i, k := range l {
		x, y := c.Min.X+left[i]+1, c.Max.Y-(vg.Length(i/columns)+0.5)*keyHeight
		k.sample(c, vg.Point{X: x + keyWidth/2, Y: y})
		s.write(c, names[i], ink, x+keyWidth+4, y, draw.XLeft)
	}
	return draw.Crop(c, 0, 0, 0, -l.height(s))
}

// seriesLegend lists the series that have a name.
func seriesLegend(series []Series, lines bool) legend {
	var l legend
	for _, one := range series {
		if one.Name == "" {
			continue
		}
		l = append(l, key{one.Name, func(c draw.Canvas, at vg.Point) {
			if lines {
				c.StrokeLine2(one.Style.line(), at.X-keyWidth/2, at.Y, at.X+keyWidth/2, at.Y)
			} else {
				at.X += keyWidth/2 - 4
			}
			one.Style.mark(c, at)
		}})
	}
	return l
}
