package chart_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"encoding/xml"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
)

// A picture is an SVG file read back.
type picture struct {
	Paths []struct {
		D      string `xml:"d,attr"`
		Fill   string `xml:"fill,attr"`
		Stroke string `xml:"stroke,attr"`
	} `xml:"path"`
	Texts []struct {
		X    float64 `xml:"x,attr"`
		Y    float64 `xml:"y,attr"`
		Text string  `xml:",chardata"`
	} `xml:"text"`
}

func draw(t *testing.T, c chart.Chart, width float64) picture {
	t.Helper()
	var p picture
	if err := xml.Unmarshal(chart.SVG(c, chart.Size{Width: width, FontSize: 10}, `<"title">`), &p); err != nil {
		t.Fatal(err)
	}
	return p
}

// coordinates returns x, y, x, y, … of the first path in a colour.
func (p picture) coordinates(t *testing.T, colour string) []float64 {
	t.Helper()
	for _, path := range p.Paths {
		if path.Fill == colour || path.Stroke == colour {
			var numbers []float64
			for _, field := range regexp.MustCompile(`[-0-9.]+`).FindAllString(path.D, -1) {
				v, _ := strconv.ParseFloat(field, 64)
				numbers = append(numbers, v)
			}
			return numbers
		}
	}
	t.Fatalf("no path in %s", colour)
	return nil
}

// centre is where a tick's label says that its value lies. In Liberation Sans a
// digit is 0.556 em wide, and a per cent sign 0.889.
func (p picture) centre(t *testing.T, label string) float64 {
	t.Helper()
	for _, text := range p.Texts {
		if text.Text == label {
			return text.X + (5.56*float64(len(label))+3.33*float64(strings.Count(label, "%")))/2
		}
	}
	t.Fatalf("no label %q", label)
	return 0
}

func wantAt(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 0.2 {
		t.Errorf("%s is at %.1f, want %.1f", what, got, want)
	}
}

func TestBarsEndWhereTheAxisSays(t *testing.T) {
	p := draw(t, chart.Bars{
		Axis: chart.Axis{Share: true},
		Bars: []chart.Bar{{Label: "a", Total: chart.Value{Mean: 0.6, Low: 0.4, High: 1.7}}},
	}, 380)
	bar, interval := p.coordinates(t, "#2a7ab5"), p.coordinates(t, "#1c2530")
	wantAt(t, "the start", bar[0], p.centre(t, "0%"))
	wantAt(t, "the end", bar[2], p.centre(t, "60%"))
	wantAt(t, "the interval's start", interval[0], p.centre(t, "40%"))
	wantAt(t, "the interval's end, cut off", interval[2], p.centre(t, "100%"))
}

func TestAShareAboveOneIsNotCutOff(t *testing.T) {
	p := draw(t, chart.Bars{Axis: chart.Axis{Share: true}, Bars: []chart.Bar{{Label: "a", Total: chart.Exactly(2)}}}, 380)
	wantAt(t, "the end", p.coordinates(t, "#2a7ab5")[2], p.centre(t, "200%"))
}

func TestLogAxisHasEqualDecades(t *testing.T) {
	p := draw(t, chart.Curves{
		X:      chart.Axis{Log: true, Ticks: []chart.Tick{{Value: 1, Label: "1"}, {Value: 10, Label: "10"}, {Value: 100, Label: "100"}}},
		Y:      chart.Axis{Share: true},
		At:     []float64{1, 10, 100},
		Series: []chart.Series{{Values: []chart.Value{chart.Exactly(0.1), chart.Exactly(0.2), chart.Exactly(0.5)}}},
	}, 380)
	line := p.coordinates(t, "#0072b2")
	wantAt(t, "10", line[2], p.centre(t, "10"))
	wantAt(t, "10", line[2], (line[0]+line[4])/2)
	wantAt(t, "20%", line[3], line[1]+(line[5]-line[1])/4)
	if line[5] >= line[1] {
		t.Error("greater values are not higher up")
	}
}

func TestAnyValuesAndLabelsStayOnThePage(t *testing.T) {
	long := strings.Repeat("a long 名前/", 20)
	for _, v := range []float64{0, -1, 1e-300, 1e300, math.Inf(1), math.NaN()} {
		for _, axis := range []chart.Axis{{Label: long}, {Share: true}, {Log: true}, {Log: true, Share: true}} {
			values := []chart.Value{{Mean: v, Low: -v, High: 2 * v}, chart.Exactly(v)}
			series := []chart.Series{{Name: long, Values: values}}
			for _, c := range []chart.Chart{
				chart.Bars{Axis: axis, Parts: []string{"a", "b"}, Bars: []chart.Bar{{Label: long, First: v, Total: values[0]}}},
				chart.Dots{Axis: axis, Labels: []string{long, ""}, Series: series},
				chart.Curves{X: axis, Y: axis, At: []float64{0, 1}, Series: series},
				chart.Curves{X: axis, Y: axis, At: []float64{v, v}, Series: series, Scatter: true},
				chart.HeatMap{Rows: []string{long}, Columns: []string{long}, Shares: [][]float64{{v}}},
			} {
				p := draw(t, c, 300)
				for _, path := range p.Paths {
					if strings.ContainsAny(path.D, "NI") {
						t.Errorf("%T of %g has the path %s", c, v, path.D)
					}
				}
				for _, text := range p.Texts {
					if !(text.X >= -0.5 && text.X < 300 && text.Y > 0) {
						t.Errorf("%T of %g has %q at (%g, %g)", c, v, text.Text, text.X, text.Y)
					}
				}
			}
		}
	}
}

func TestPDFEmbedsItsFontAndKeepsNames(t *testing.T) {
	names := []string{`a(b\`, "Ελληνικά", "Кэш", "缓"}
	var bars chart.Bars
	for _, name := range names {
		bars.Bars = append(bars.Bars, chart.Bar{Label: name, Total: chart.Exactly(1)})
	}
	pdf, err := chart.PDF(bars, chart.Size{Width: 380, FontSize: 10})
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Contains(pdf, []byte("/FontFile2")) || len(pdf) > 50_000 {
		t.Errorf("%d bytes; want a small file with its font", len(pdf))
	}
	// The first stream is the page. Its text is UTF-16, with ( ) and \ escaped.
	_, stream, _ := bytes.Cut(pdf, []byte("stream\n"))
	reader, err := zlib.NewReader(bytes.NewReader(stream))
	if err != nil {
		t.Fatal(err)
	}
	page, err := io.ReadAll(reader)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range append(names[:3], "‹7F13›") {
		var encoded []byte
		for _, r := range name {
			encoded = binary.BigEndian.AppendUint16(encoded, uint16(r))
		}
		if !strings.Contains(string(page), "("+strings.NewReplacer(`\`, `\\`, "(", `\(`).Replace(string(encoded))+") Tj") {
			t.Errorf("the page does not set %q", name)
		}
	}
}
