package chart

import (
	"fmt"
	"html"
	"math"
	"strconv"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// SVG draws a chart as a file that can also stand inline in
// HTML. The title is for screen readers.
func SVG(chart Chart, size Size, title string) []byte {
	s, base := layOut(chart, size, false)
	c := &svgCanvas{baseCanvas: base, typesetter: s}
	c.out = fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]gpt" height="%[2]gpt" viewBox="0 0 %[1]g %[2]g" `+
		`font-family="Liberation Sans,Arial,Helvetica,sans-serif" font-size="%[3]g" stroke-linejoin="round" text-rendering="geometricPrecision" role="img" aria-label="%[4]s">`+"\n",
		c.points(s.width), c.points(c.height), size.FontSize, html.EscapeString(s.printable(title)))
	paint(chart, s, c, c.height)
	return append(c.out, "</svg>\n"...)
}

type svgCanvas struct {
	baseCanvas
	typesetter typesetter
	out        []byte
}

func (c *svgCanvas) Stroke(path vg.Path) {
	if len(path) == 0 || c.width <= 0 {
		return
	}
	c.path(path)
	c.paint("stroke")
	c.out = fmt.Appendf(c.out, ` fill="none" stroke-width="%g"`, c.points(c.width))
	if len(c.dashes) > 0 {
		c.out = append(c.out, ` stroke-dasharray="`...)
		for _, dash := range c.dashes {
			c.numbers(" ", c.points(dash))
		}
		c.out = append(c.out, '"')
	}
	c.out = append(c.out, "/>\n"...)
}

func (c *svgCanvas) Fill(path vg.Path) {
	if len(path) > 0 {
		c.path(path)
		c.paint("fill")
		c.out = append(c.out, "/>\n"...)
	}
}

// FillString fixes the text's width, or a viewer's wider font would run off the chart.
func (c *svgCanvas) FillString(_ font.Face, at vg.Point, text string) {
	x, y := c.place(at)
	c.numbers(`<text x="`, x)
	c.numbers(`" y="`, y)
	if c.angle != 0 {
		c.numbers(`" transform="rotate(`, -c.degrees(), x, y)
		c.out = append(c.out, ')')
	}
	c.numbers(`" textLength="`, c.points(c.typesetter.measure(text)))
	c.out = append(c.out, `" lengthAdjust="spacingAndGlyphs"`...)
	c.paint("fill")
	c.out = fmt.Appendf(c.out, ">%s</text>\n", html.EscapeString(text))
}

func (c *svgCanvas) path(path vg.Path) {
	c.out = append(c.out, `<path d="`...)
	for _, step := range path {
		x, y := c.place(step.Pos)
		switch r := c.points(step.Radius); step.Type {
		case vg.MoveComp:
			c.numbers("M", x, y)
		case vg.LineComp:
			c.numbers("L", x, y)
		case vg.ArcComp:
			c.numbers("M", x-r, y)
			c.numbers("a", r, r, 0, 1, 0, 2*r, 0)
			c.numbers("a", r, r, 0, 1, 0, -2*r, 0)
		case vg.CloseComp:
			c.out = append(c.out, 'z')
		}
	}
	c.out = append(c.out, '"')
}

func (c *svgCanvas) paint(attribute string) {
	c.out = fmt.Appendf(c.out, ` %s="#%02x%02x%02x"`, attribute, c.colour.R, c.colour.G, c.colour.B)
	if c.colour.A != 0xff {
		c.out = fmt.Appendf(c.out, ` opacity="%.2f"`, c.opacity())
	}
}

// numbers rounds to a tenth of a point, which no eye resolves.
func (c *svgCanvas) numbers(prefix string, values ...float64) {
	c.out = append(c.out, prefix...)
	for i, v := range values {
		if i > 0 {
			c.out = append(c.out, ' ')
		}
		c.out = strconv.AppendFloat(c.out, math.Round(10*v)/10, 'f', -1, 64)
	}
}
