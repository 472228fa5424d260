package chart

import (
	"image/color"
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

const (
	shades      = 24
	scaleHeight = 32
)

// shade runs from a faint blue, for a share just above 0, to navy.
func shade(level int) color.NRGBA {
	stops := [3][3]float64{{0xe8, 0xf1, 0xf8}, {0x4a, 0x98, 0xc9}, {0x08, 0x2a, 0x5c}}
	t := 2 * float64(level) / (shades - 1)
	i := min(int(t), 1)
	mix := func(c int) uint8 { return uint8(stops[i][c] + (t-float64(i))*(stops[i+1][c]-stops[i][c])) }
	return color.NRGBA{mix(0), mix(1), mix(2), 0xff}
}

func (h HeatMap) height(typesetter) vg.Length {
	return scaleHeight + axisHeight + min(max(14*vg.Length(len(h.Rows)), 50), 215)
}

func (h HeatMap) draw(s typesetter, c draw.Canvas) {
	top := 0.01
	for _, row := range h.Shares {
		for _, share := range row {
			if share > top {
				top = min(share, 1)
			}
		}
	}
	ticks := Axis{Share: true}.roundTicks(0, top, 5)
	top = ticks[len(ticks)-1].Value

	p := s.newPlot()
	body := draw.Crop(c, 0, 0, 0, -scaleHeight)
	rowStep := int(math.Ceil(float64(vg.Length(len(h.Rows)) * lineHeight / (body.Size().Y - axisHeight))))
	columns := Axis{Label: h.ColumnLabel, Include: []float64{0, float64(len(h.Columns))}, Ticks: []Tick{}}
	rows := Axis{Label: h.RowLabel, Include: []float64{-float64(len(h.Rows)), 0}, Ticks: []Tick{}}
	for i, label := range h.Columns {
		columns.Ticks = append(columns.Ticks, Tick{Value: float64(i) + 0.5, Label: label})
	}
	for i := 0; i < len(h.Rows); i += rowStep {
		rows.Ticks = append(rows.Ticks, Tick{Value: -float64(i) - 0.5, Label: s.fit(h.Rows[i], 60)})
	}
	rows.apply(s, &p.Y, nil, body.Size().Y, tallSpacing)
	columns.apply(s, &p.X, nil, body.Size().X-90, wideSpacing)
	f := newFrame(p, body)
	h.tiles(f, top)

	label := s.fit(h.Label, s.width/3)
	s.write(c, label, ink, c.Min.X+1, c.Max.Y-7, draw.XLeft)
	left, width := c.Min.X+s.measure(label)+14, min(s.width/2, 200)
	for level := range shades {
		fillRectangle(c, shade(level), left+width*vg.Length(level)/shades, c.Max.Y-11, left+width, c.Max.Y-3)
	}
	for _, tick := range ticks {
		s.write(c, tick.Label, muted, left+width*vg.Length(tick.Value/top), c.Max.Y-19, draw.XCenter)
	}
}

// tiles fills all tiles of one shade at once, which keeps the files small.
func (h HeatMap) tiles(f frame, top float64) {
	var paths [shades]vg.Path
	for i, row := range h.Shares {
		for j, share := range row {
			if share > 0 {
				level := min(int(min(share/top, 1)*shades), shades-1)
				tile := vg.Rectangle{
					Min: vg.Point{X: f.x(float64(j)) + 0.4, Y: f.y(-float64(i+1)) + 0.4},
					Max: vg.Point{X: f.x(float64(j + 1)), Y: f.y(-float64(i))},
				}
				paths[level] = append(paths[level], tile.Path()...)
			}
		}
	}
	for level, path := range paths {
		f.SetColor(shade(level))
		f.Fill(path)
	}
}
