package chart

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A HeatMap shades shares from white at 0 to dark blue at the greatest.
type HeatMap struct {
	Label, RowLabel, ColumnLabel string
	Rows, Columns                []string
	Shares                       [][]float64 // by row, then column
}

func (h HeatMap) height(typesetter) vg.Length {
	return scaleHeight + axisHeight + min(max(14*vg.Length(len(h.Rows)), 50), 215)
}

func (h HeatMap) draw(s typesetter, c draw.Canvas) {
	var values []Value
	for _, row := range h.Shares {
		for _, share := range row {
			values = append(values, Exactly(share))
		}
	}
	key := newColourScale(blues, Axis{Share: true, Include: []float64{0}}, values)
	key.draw(s, c, h.Label)

	p := s.newPlot()
	body := draw.Crop(c, 0, 0, 0, -scaleHeight)
	rowStep := int(math.Ceil(float64(vg.Length(len(h.Rows)) * lineHeight / (body.Size().Y - axisHeight))))
	columns := Axis{Label: h.ColumnLabel, Include: []float64{0, float64(len(h.Columns))}, Ticks: []Tick{}}
	rows := Axis{Label: h.RowLabel, Include: []float64{-float64(len(h.Rows)), 0}, Ticks: []Tick{}}
	for i, label := range h.Columns {
		columns.Ticks = append(columns.Ticks, Tick{Value: float64(i) + 0.5, Label: label})
	}
	for i := 0; i < len(h.Rows); i += rowStep {
		rows.Ticks = append(rows.Ticks, Tick{Value: -float64(i) - 0.5, Label: s.fit(h.Rows[i], 75)})
	}
	rows.apply(s, &p.Y, nil, body.Size().Y, tallSpacing)
	columns.apply(s, &p.X, nil, body.Size().X-90, wideSpacing)
	f := newFrame(p, body)
	h.tiles(f, key)
}

func (h HeatMap) tiles(f frame, key colourScale) {
	var paths [shades]vg.Path
	for i, row := range h.Shares {
		for j, share := range row {
			if share > 0 {
				level := key.level(share)
				tile := vg.Rectangle{
					Min: vg.Point{X: f.x(float64(j)) + 0.4, Y: f.y(-float64(i+1)) + 0.4},
					Max: vg.Point{X: f.x(float64(j + 1)), Y: f.y(-float64(i))},
				}
				paths[level] = append(paths[level], tile.Path()...)
			}
		}
	}
	key.fill(f.Canvas, &paths)
}
