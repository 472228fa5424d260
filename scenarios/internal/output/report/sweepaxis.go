package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
)

// A sweep is the points arranged for charts: one key along the axis, and a panel
// for each setting of the keys that vary independently of it.
type sweep struct {
	label     string // of the key along the axis
	ownLabel  bool   // the user gave it, with any unit
	unitName  string // for the label, if the values do not carry it
	log       *bool  // nil leaves it to the values
	unit      unit.Unit
	values    []string  // along the axis
	numbers   []float64 // what the values stand for, ascending; nil unless they make curves
	companion []string  // the keys that move with the axis
	panels    []panel
}

type panel struct {
	setting string
	points  map[string]int // by value along the axis
}

func (s *study) sweep() sweep {
	axis := s.axisKey()
	w := sweep{label: clip(s.Keys[axis], 80), unit: s.Unit(axis)}
	if isPlainNumber(s.Points[0].Values[axis]) {
		_, w.unitName = inWords(s.keys[axis])
	}
	_, w.ownLabel = s.Presentation.Labels[s.keys[axis]]
	if named := s.Presentation.LogAxes; named != nil {
		w.log = new(slices.Contains(named, s.keys[axis]))
	}
	var others []int
	for key := range s.Keys {
		switch {
		case key == axis || len(s.valuesOf(key)) == 1:
		case s.Follows(key, axis):
			w.companion = append(w.companion, clip(s.Keys[key], 60))
		default:
			others = append(others, key)
		}
	}
	places := map[string]int{}
	for i, point := range s.Points {
		id := strings.Join(pick(point.Values, others), "\x00")
		if _, ok := places[id]; !ok {
			places[id] = len(w.panels)
			w.panels = append(w.panels, panel{s.setting(i, others), map[string]int{}})
		}
		if points := w.panels[places[id]].points; point.First() != nil {
			if _, repeated := points[point.Values[axis]]; !repeated {
				points[point.Values[axis]] = i
			}
		}
	}
	if 2*len(w.panels) > len(s.Points) {
		return s.pointByPoint()
	}
	w.panels = slices.DeleteFunc(w.panels, func(p panel) bool { return len(p.points) == 0 })
	w.values = s.valuesOf(axis)
	// If several keys change at once the points are cases, and a curve would credit one key with the change.
	if allNumbers(w.values) && len(w.companion) < 2 {
		slices.SortStableFunc(w.values, func(a, b string) int { return cmp.Compare(magnitude(a), magnitude(b)) })
		for _, v := range w.values {
			w.numbers = append(w.numbers, magnitude(v))
		}
	}
	return w
}

// pointByPoint gives each point a row, for sweeps that make no curves.
func (s *study) pointByPoint() sweep {
	w := sweep{label: clip(strings.Join(s.Keys, ", "), 120), panels: []panel{{points: map[string]int{}}}}
	for _, i := range s.finished {
		label := strconv.Itoa(i) + ": " + strings.Join(s.Shown(i), ", ")
		w.values = append(w.values, label)
		w.panels[0].points[label] = i
	}
	return w
}

// axisKey prefers numbers, then the key with most values, then the last.
func (s *study) axisKey() int {
	best, bestRank := 0, 0
	for key := range s.Keys {
		values := s.valuesOf(key)
		rank := len(values)
		if rank > 2 && allNumbers(values) {
			rank += len(s.Points)
		}
		if rank >= bestRank && (rank > bestRank || !s.Follows(key, best)) {
			best, bestRank = key, rank
		}
	}
	return best
}

// valuesOf lists a key's distinct values, in order of appearance.
func (s *study) valuesOf(key int) []string {
	var values []string
	seen := map[string]bool{}
	for _, point := range s.Points {
		if v := point.Values[key]; !seen[v] {
			seen[v] = true
			values = append(values, v)
		}
	}
	return values
}

func pick[T any](items []T, places []int) []T {
	picked := make([]T, len(places))
	for i, place := range places {
		picked[i] = items[place]
	}
	return picked
}

func isPlainNumber(value string) bool {
	_, err := strconv.ParseFloat(value, 64)
	return err == nil
}

// magnitude is NaN for a swept value that is no number, size or rate.
func magnitude(value string) float64 {
	if v, err := strconv.ParseFloat(value, 64); err == nil && math.Abs(v) < 1e100 {
		return v
	}
	size := strings.Replace(value, "bit/s", "B", 1) // rates have the prefixes of sizes
	if v, ok := unit.Bytes.Parse(size); ok && strings.HasSuffix(size, "B") && v < 1e100 {
		return v
	}
	return math.NaN()
}

func allNumbers(values []string) bool {
	return !slices.ContainsFunc(values, func(v string) bool { return !finite(magnitude(v)) || isPlainNumber(v) != isPlainNumber(values[0]) })
}

// spell gives a value along the axis its unit, for a sentence.
func (w sweep) spell(value string) string { return clipMiddle(w.unit.Spell(value), 60) }

// labelWithUnit is for values that carry their own unit if they have one.
func (w sweep) labelWithUnit() string {
	if w.unitName == "" || w.ownLabel || w.numbers == nil {
		return w.label
	}
	return w.label + " (" + w.unitName + ")"
}

// axis places numeric values. Those that span decades and crowd at the low end
// get a log axis or, since that has no 0, equal steps.
func (w sweep) axis() (chart.Axis, []float64) {
	var axis chart.Axis
	var remarks []string
	at, unitName := slices.Clone(w.numbers), cmp.Or(string(w.unit), w.unitName)
	if len(at) > maxValueTicks && w.unit == unit.Seconds && !w.ownLabel {
		var size float64
		size, unitName = timeUnit(at[len(at)-1])
		for i := range at {
			at[i] /= size
		}
	}
	// Times carry their units on the ticks, since those differ.
	if unitName != "" && unitName != string(unit.Seconds) {
		remarks = append(remarks, unitName)
	}
	log := crowded(at)
	if w.log != nil {
		log = *w.log
	}
	if log && at[0] > 0 {
		axis.Log, remarks = true, append(remarks, "log scale")
	}
	if w.ownLabel {
		remarks = nil
	}
	if log && at[0] <= 0 && len(at) <= maxValueTicks {
		remarks = append(remarks, "not to scale")
		for i := range at {
			at[i] = float64(i)
		}
	}
	if len(at) <= maxValueTicks || !isPlainNumber(w.values[0]) {
		for i, v := range w.numbers {
			label := chart.Short(v)
			if w.unit == unit.Seconds || !isPlainNumber(w.values[i]) {
				label = w.unit.Spell(w.values[i])
			}
			axis.Ticks = append(axis.Ticks, chart.Tick{Value: at[i], Label: label})
		}
	}
	axis.Tight = axis.Log
	if axis.Label = w.label; len(remarks) > 0 {
		axis.Label += " (" + strings.Join(remarks, ", ") + ")"
	}
	return axis, at
}

// Up to so many values, each has its own tick.
const maxValueTicks = 12

func crowded(ascending []float64) bool {
	first := slices.IndexFunc(ascending, func(v float64) bool { return v > 0 })
	high := ascending[len(ascending)-1]
	return first >= 0 && high >= 20*ascending[first] && ascending[(len(ascending)-1)/2] < high/5
}
