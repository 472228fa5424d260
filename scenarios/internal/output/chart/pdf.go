package chart

import (
	"bytes"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// PDF draws a chart, and embeds the glyphs that it uses.
func PDF(chart Chart, size Size) ([]byte, error) {
	s, base := layOut(chart, size, true)
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: size.Width, Ht: base.points(base.height)}})

	// A fixed date and order make the bytes the same on every run.
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCatalogSort(true)

	// fpdf pads the font's tables in place, so it gets a copy.
	doc.AddUTF8FontFromBytes("LiberationSans", "", bytes.Clone(liberationsansregular.TTF))
	doc.AddPage()
	doc.SetFont("LiberationSans", "", size.FontSize)
	doc.SetLineJoinStyle("round")
	paint(chart, s, &pdfCanvas{baseCanvas: base, doc: doc, alpha: 1}, base.height)

	var out bytes.Buffer
	err := doc.Output(&out)
	return out.Bytes(), err
}

type pdfCanvas struct {
	baseCanvas
	doc   *fpdf.Fpdf
	alpha float64 // as last set in doc
}

func (c *pdfCanvas) Stroke(path vg.Path) {
	if len(path) == 0 || c.width <= 0 {
		return
	}
	dashes := make([]float64, len(c.dashes))
	for i, dash := range c.dashes {
		dashes[i] = c.points(dash)
	}
	c.doc.SetDashPattern(dashes, 0)
	c.doc.SetLineWidth(c.points(c.width))
	c.doc.SetDrawColor(c.rgb())
	c.path(path, "D")
}

func (c *pdfCanvas) Fill(path vg.Path) {
	if len(path) > 0 {
		c.doc.SetFillColor(c.rgb())
		c.path(path, "F")
	}
}

func (c *pdfCanvas) FillString(_ font.Face, at vg.Point, text string) {
	x, y := c.place(at)
	c.doc.SetTextColor(c.rgb())
	c.doc.TransformBegin()
	c.doc.TransformRotate(c.degrees(), x, y)
	c.doc.Text(x, y, text)
	c.doc.TransformEnd()
}

// rgb returns the current colour, and puts its opacity into effect.
func (c *pdfCanvas) rgb() (r, g, b int) {
	if c.alpha != c.opacity() {
		c.alpha = c.opacity()
		c.doc.SetAlpha(c.alpha, "Normal")
	}
	return int(c.colour.R), int(c.colour.G), int(c.colour.B)
}

func (c *pdfCanvas) path(path vg.Path, style string) {
	for _, step := range path {
		x, y := c.place(step.Pos)
		switch step.Type {
		case vg.MoveComp:
			c.doc.MoveTo(x, y)
		case vg.LineComp:
			c.doc.LineTo(x, y)
		case vg.CloseComp:
			c.doc.ClosePath()
		case vg.ArcComp: // a circle is a path of its own
			c.doc.Circle(x, y, c.points(step.Radius), style)
			return
		}
	}
	c.doc.DrawPath(style)
}
