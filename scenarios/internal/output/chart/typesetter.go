package chart

import (
	"fmt"
	"image/color"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	fontSize   vg.Length = 10
	lineHeight vg.Length = 11.5
)

// A typesetter measures and sets the text of one chart of a given width.
type typesetter struct {
	width   vg.Length
	face    font.Face
	oneFont bool // a PDF cannot fall back on the reader's fonts
	buffer  *sfnt.Buffer
}

func newTypesetter(width float64, oneFont bool) typesetter {
	face := font.DefaultCache.Lookup(font.Font{Typeface: "Liberation", Variant: "Sans"}, fontSize)
	return typesetter{vg.Length(width), face, oneFont, new(sfnt.Buffer)}
}

func (s typesetter) has(r rune) bool {
	glyph, err := s.face.Face.GlyphIndex(s.buffer, r)
	return err == nil && glyph != 0 && r <= 0xffff
}

// printable makes one line that XML allows. With one font, a character that it
// lacks becomes its code point, so that names still differ. So does Hebrew,
// which would be set backwards.
func (s typesetter) printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case unicode.IsSpace(r):
			out.WriteByte(' ')
		case unicode.IsControl(r) || r == 0xfffe || r == 0xffff || s.oneFont && (!s.has(r) || unicode.Is(unicode.Hebrew, r)):
			fmt.Fprintf(&out, "‹%X›", r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// measure allows an em for each character that another font must supply.
func (s typesetter) measure(text string) vg.Length {
	var foreign vg.Length
	own := strings.Map(func(r rune) rune {
		if s.has(r) {
			return r
		}
		foreign += fontSize
		return -1
	}, text)
	return s.face.Width(own) + foreign
}

// fit makes a text printable, and drops its middle if it is wider than room.
func (s typesetter) fit(text string, room vg.Length) string {
	text = s.printable(text)
	runes := []rune(text)
	for keep := len(runes); keep > 1; {
		width := s.measure(text)
		if width <= room {
			break
		}
		keep = max(1, min(keep-1, int(vg.Length(keep)*room/width)))
		text = string(runes[:keep/2]) + "…" + string(runes[len(runes)-(keep+1)/2:])
	}
	return text
}

// wrap fits a text on one line or two, broken at a separator if there is one.
func (s typesetter) wrap(text string, room vg.Length) []string {
	text = s.printable(text)
	if s.measure(text) <= room {
		return []string{text}
	}
	runes := []rune(text)
	end, separator := 1, 0
	for ; end < len(runes) && s.measure(string(runes[:end+1])) <= room; end++ {
		if strings.ContainsRune(" /\\-_", runes[end]) {
			separator = end + 1
		}
	}
	if separator > end/3 {
		end = separator
	}
	return []string{strings.TrimSpace(string(runes[:end])), s.fit(string(runes[end:]), room)}
}

// write sets printable text with its middle at the given height.
func (s typesetter) write(c draw.Canvas, text string, colour color.Color, x, y vg.Length, align draw.XAlignment) {
	c.SetColor(colour)
	c.FillString(s.face, vg.Point{X: x + vg.Length(align)*s.measure(text), Y: y - 0.34*fontSize}, text)
}
