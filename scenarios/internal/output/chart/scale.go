package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A ramp is three colours, from faint to dark, so that it survives grey print.
type ramp [3][3]float64

var (
	blues      = ramp{{0xe8, 0xf1, 0xf8}, {0x4a, 0x98, 0xc9}, {0x08, 0x2a, 0x5c}}
	solidBlues = ramp{{0xc2, 0xd9, 0xec}, {0x3d, 0x8b, 0xc4}, {0x08, 0x2a, 0x5c}} // for small marks
	reds       = ramp{{0xfd, 0xe9, 0xc4}, {0xf0, 0x80, 0x3c}, {0x6e, 0x0b, 0x14}}
)

const (
	shades      = 24
	scaleHeight = 32
)

// A colourScale shades values from its first tick to its last.
type colourScale struct {
	ramp  ramp
	ticks []Tick
}

func newColourScale(colours ramp, axis Axis, values []Value) colourScale {
	low, high := axis.extent(values)
	return colourScale{colours, axis.roundTicks(low, high, 5)}
}

// part is where a value lies on the scale, from 0 to 1.
func (k colourScale) part(v float64) float64 {
	low, high := k.ticks[0].Value, k.ticks[len(k.ticks)-1].Value
	if v > low {
		return min((v-low)/(high-low), 1)
	}
	return 0
}

func (k colourScale) level(v float64) int {
	return min(int(k.part(v)*shades), shades-1)
}

func (k colourScale) shade(level int) color.NRGBA {
	t := 2 * float64(level) / (shades - 1)
	i := min(int(t), 1)
	mix := func(c int) uint8 { return uint8(k.ramp[i][c] + (t-float64(i))*(k.ramp[i+1][c]-k.ramp[i][c])) }
	return color.NRGBA{mix(0), mix(1), mix(2), 0xff}
}

// fill paints all shapes of one shade at once, which keeps the files small. The darkest lie on top.
func (k colourScale) fill(c draw.Canvas, byLevel *[shades]vg.Path) {
	for level, path := range byLevel {
		c.SetColor(k.shade(level))
		c.Fill(path)
	}
}

// draw puts the scale and its label into the top scaleHeight of the canvas.
func (k colourScale) draw(s typesetter, c draw.Canvas, label string) {
	label = s.fit(label, 0.4*s.width)
	s.write(c, label, ink, c.Min.X+1, c.Max.Y-7, draw.XLeft)
	left := c.Min.X + s.measure(label) + 14
	width := min(s.width-left-18, 200)
	for level := range shades {
		fillRectangle(c, k.shade(level), left+width*vg.Length(level)/shades, c.Max.Y-11, left+width, c.Max.Y-3)
	}
	var free vg.Length
	for _, tick := range k.ticks {
		if x, half := left+width*vg.Length(k.part(tick.Value)), s.measure(tick.Label)/2; x-half >= free && x+half <= s.width {
			s.write(c, tick.Label, muted, x, c.Max.Y-19, draw.XCenter)
			free = x + half + 3
		}
	}
}
