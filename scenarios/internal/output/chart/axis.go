package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// An Axis spans the values drawn on it, rounded outwards.
type Axis struct {
	Label   string
	Share   bool      // in per cent, and cut off at 0 and 1 unless a mean lies beyond
	Log     bool      // a value of 0 or less lies at its lower end
	Include []float64 // values that it spans as well, such as 0
	Ticks   []Tick    // ascending; those that would overlap lose their label. Nil for round numbers.
	Tight   bool      // not rounded outwards
	Step    float64   // the least step between round numbers: 1 for counts
}

// A Tick is a labelled value on an axis.
type Tick = plot.Tick

// extent returns the least and greatest of the values, intervals included.
func (a Axis) extent(values []Value) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	widen := func(list ...float64) {
		for _, v := range list {
			if finite(v) && (!a.Log || v > 1e-300) {
				low, high = min(low, max(v, -1e300)), max(high, min(v, 1e300))
			}
		}
	}
	widen(a.Include...)
	for _, v := range values {
		widen(v.Mean, v.Low, v.High)
	}
	if low > high {
		low, high = 1, 1
	}
	if a.Share && !slices.ContainsFunc(values, func(v Value) bool { return v.Mean < -1e-9 }) {
		top := 1.0
		if slices.ContainsFunc(values, func(v Value) bool { return v.Mean > 1+1e-9 }) {
			top = high
		}
		low, high = min(max(low, 0), top), max(min(high, top), 0)
	}
	switch {
	case high-low > 1e-9*math.Abs(high)+1e-12:
		return low, high
	case a.Log:
		return low / 2, high * 2
	case a.Share && low >= 0 && high <= 1:
		return max(low-0.01, 0), min(high+0.01, 1)
	case math.Abs(low) < 1e-9:
		return 0, 1
	}
	return low - math.Abs(low)/2, high + math.Abs(high)/2
}

// roundTicks spans [low, high] in at most about so many steps of 1, 2 or 5.
func (a Axis) roundTicks(low, high, steps float64) []Tick {
	rough := max((high-low)/steps, a.Step)
	step := math.Pow10(int(math.Floor(math.Log10(rough))))
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= rough*0.999 {
			step *= factor
			break
		}
	}
	var ticks []Tick
	for i := math.Floor(low/step + 1e-6); i <= math.Ceil(high/step-1e-6); i++ {
		ticks = append(ticks, Tick{Value: i * step, Label: a.format(i * step)})
	}
	return ticks
}

// logTicks spans [low, high] in powers of 10, with 2 and 5 between them if there are few.
func (a Axis) logTicks(low, high float64) []Tick {
	factors, every := []float64{1, 2, 5}, 1
	if decades := math.Log10(high) - math.Log10(low); decades >= 2.5 {
		factors, every = factors[:1], int(decades/8)+1
	}
	var ticks []Tick
	for power := int(math.Floor(math.Log10(low))); ; power += every {
		for _, factor := range factors {
			v := factor * math.Pow10(min(power, 301))
			if v <= low*(1+1e-9) {
				ticks = nil
			}
			if ticks = append(ticks, Tick{Value: v, Label: a.format(v)}); v >= high*(1-1e-9) {
				return ticks
			}
		}
	}
}

func (a Axis) format(v float64) string {
	if a.Share {
		return Short(100*v) + "%"
	}
	return Short(v)
}

// Short writes a round number briefly, such as 0.25, 2000 or 15k.
func Short(v float64) string {
	suffix := ""
	if math.Abs(v) >= 1e4 && math.Abs(v) < 1e15 {
		for i := 0; math.Abs(v) >= 1000; i++ {
			v, suffix = v/1000, "kMGT"[i:i+1]
		}
	}
	if v == 0 {
		return "0"
	}
	return strings.ReplaceAll(strconv.FormatFloat(v, 'g', 10, 64), "-", "−") + suffix
}

// apply sets up one of a plot's axes, which will be about so long.
func (a Axis) apply(s typesetter, axis *plot.Axis, values []Value, length, spacing vg.Length) {
	axis.Min, axis.Max = a.extent(values)
	ticks := a.Ticks
	if ticks == nil && a.Log {
		if ticks = a.logTicks(axis.Min, axis.Max); !a.Tight {
			axis.Min, axis.Max = min(axis.Min, ticks[0].Value), max(axis.Max, ticks[len(ticks)-1].Value)
		}
	} else if ticks == nil {
		ticks = a.roundTicks(axis.Min, axis.Max, min(10, max(3, float64(length/spacing))))
		// Keep the data's own end where the next round number is far away.
		slack := 0.08 * (axis.Max - axis.Min)
		if a.Tight {
			slack = 0
		}
		axis.Min, axis.Max = max(ticks[0].Value, axis.Min-slack), min(ticks[len(ticks)-1].Value, axis.Max+slack)
	}
	if a.Log {
		axis.Scale = plot.LogScale{}
	}
	axis.Tick.Marker = plot.ConstantTicks(s.withoutOverlaps(*axis, ticks, length, spacing == wideSpacing))
	axis.Label.Text = strings.Join(s.wrap(a.Label, length), "\n")
}

// widen keeps the first and last markers off the ends of an axis.
func widen(axis *plot.Axis, log bool) {
	const margin = 0.03
	if log {
		factor := math.Exp(margin * (math.Log(axis.Max) - math.Log(axis.Min)))
		axis.Min, axis.Max = axis.Min/factor, axis.Max*factor
		return
	}
	extra := margin * (axis.Max - axis.Min)
	axis.Min, axis.Max = axis.Min-extra, axis.Max+extra
}

// The least room for a tick on a horizontal axis and on a vertical one.
const (
	wideSpacing vg.Length = 34
	tallSpacing vg.Length = 22
)

// withoutOverlaps keeps the ticks on the axis, without labels that would touch.
func (s typesetter) withoutOverlaps(axis plot.Axis, ticks []Tick, length vg.Length, horizontal bool) []Tick {
	var kept []Tick
	free := vg.Length(math.Inf(-1))
	for _, tick := range ticks {
		if tick.Value < axis.Min || tick.Value > axis.Max {
			continue
		}
		if tick.Label = s.fit(tick.Label, 90); tick.Label != "" && horizontal {
			at, half := length*vg.Length(axis.Norm(tick.Value)), s.measure(tick.Label)/2+3
			if at-half < free {
				tick.Label = ""
			} else {
				free = at + half
			}
		}
		kept = append(kept, tick)
	}
	return kept
}

// axisHeight is what a horizontal axis takes, with its labels.
const axisHeight vg.Length = 33

func (s typesetter) newPlot() *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Padding, axis.Label.Padding, axis.Tick.Length = 0, 5, 3
		axis.LineStyle, axis.Tick.LineStyle = stroke(muted, 0.6), stroke(muted, 0.6)
		axis.Label.TextStyle.Font, axis.Label.TextStyle.Color = s.face.Font, ink
		axis.Tick.Label.Font, axis.Tick.Label.Color = s.face.Font, muted
	}
	p.X.Tick.Label.YAlign = -1.15 // clear of the tick marks
	return p
}

// A frame is the data area of a plot whose axes are drawn.
type frame struct {
	draw.Canvas
	plot *plot.Plot
}

func newFrame(p *plot.Plot, c draw.Canvas) frame {
	c = draw.Crop(c, 1, -5, 1, -2) // room for markers on the edge
	p.Draw(c)
	return frame{p.DataCanvas(c), p}
}

// x and y place a value, or the end of the axis if it lies beyond.
func (f frame) x(v float64) vg.Length { return f.X(clamped(f.plot.X, v)) }
func (f frame) y(v float64) vg.Length { return f.Y(clamped(f.plot.Y, v)) }

func clamped(axis plot.Axis, v float64) float64 { return axis.Norm(min(max(v, axis.Min), axis.Max)) }

func (f frame) verticalGrid() {
	for _, tick := range f.plot.X.Tick.Marker.Ticks(0, 0) {
		f.StrokeLine2(stroke(rule, 0.6), f.x(tick.Value), f.Min.Y+0.5, f.x(tick.Value), f.Max.Y)
	}
}

func (f frame) horizontalGrid() {
	for _, tick := range f.plot.Y.Tick.Marker.Ticks(0, 0) {
		if tick.Value > f.plot.Y.Min {
			f.StrokeLine2(stroke(rule, 0.6), f.Min.X+0.5, f.y(tick.Value), f.Max.X, f.y(tick.Value))
		}
	}
}

// whisker draws a horizontal or vertical interval with its two caps.
func whisker(c draw.Canvas, style draw.LineStyle, from, to, cap vg.Point) {
	var path vg.Path
	for _, line := range [][2]vg.Point{{from, to}, {from.Sub(cap), from.Add(cap)}, {to.Sub(cap), to.Add(cap)}} {
		path.Move(line[0])
		path.Line(line[1])
	}
	c.SetLineStyle(style)
	c.Stroke(path)
}
