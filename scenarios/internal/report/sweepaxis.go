package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/report/chart"
)

// A sweep is the points arranged for charts: one key along the axis, and a panel
// for each setting of the keys that vary independently of it.
type sweep struct {
	label     string
	values    []string  // along the axis
	numbers   []float64 // what the values stand for, ascending; nil unless all are numbers
	companion []string  // the keys that move with the axis
	panels    []panel
}

type panel struct {
	setting string
	points  map[string]int // by value along the axis
}

func (s *study) sweep() sweep {
	axis := s.axisKey()
	w := sweep{label: clip(s.Keys[axis], 80)}
	var others []int
	for key := range s.Keys {
		switch {
		case key == axis || len(s.valuesOf(key)) == 1:
		case s.follows(key, axis):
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
		if points := w.panels[places[id]].points; firstRun(point) != nil {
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
	if allNumbers(w.values) {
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
		label := strconv.Itoa(i) + ": " + strings.Join(s.Points[i].Values, ", ")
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
		if rank >= bestRank && (rank > bestRank || !s.follows(key, best)) {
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

// follows says whether the leader's value settles the key's.
func (s *study) follows(key, leader int) bool {
	with := map[string]string{}
	for _, point := range s.Points {
		if v, ok := with[point.Values[leader]]; ok && v != point.Values[key] {
			return false
		}
		with[point.Values[leader]] = point.Values[key]
	}
	return true
}

func pick[T any](items []T, places []int) []T {
	picked := make([]T, len(places))
	for i, place := range places {
		picked[i] = items[place]
	}
	return picked
}

func allNumbers(values []string) bool {
	return !slices.ContainsFunc(values, func(v string) bool { return !finite(magnitude(v)) })
}

// magnitude reads a number, a time in seconds or a size in bytes; else it is NaN.
func magnitude(value string) float64 {
	if v, err := strconv.ParseFloat(value, 64); err == nil && math.Abs(v) < 1e100 {
		return v
	}
	for _, unit := range []keys.Unit{keys.Time, keys.Bytes} {
		if v, ok := unit.Parse(value); ok {
			return v
		}
	}
	return math.NaN()
}

// unit is that of the values if any has one, and its size in seconds or bytes.
func (w sweep) unit() (size float64, name string) {
	for _, v := range w.values {
		if _, ok := keys.Time.Parse(v); ok {
			return timeUnit(w.numbers[len(w.numbers)-1])
		}
		if _, ok := keys.Bytes.Parse(v); ok {
			return 1, "bytes"
		}
	}
	return 1, ""
}

// axis places numeric values. Those that span decades and crowd at the low end
// get a log axis or, since that has no 0, equal steps.
func (w sweep) axis() (chart.Axis, []float64) {
	axis, at := chart.Axis{Label: w.label}, slices.Clone(w.numbers)
	positive := at[max(0, slices.IndexFunc(at, func(v float64) bool { return v > 0 })):]
	low, high := positive[0], positive[len(positive)-1]
	crowded := low > 0 && high >= 20*low && at[(len(at)-1)/2] < high/5
	switch {
	case crowded && at[0] > 0:
		axis.Log = true
		axis.Label += " (log scale)"
	case crowded && len(at) <= 12:
		axis.Label += " (not to scale)"
		for i := range at {
			at[i] = float64(i)
		}
	}
	switch size, unit := w.unit(); {
	case len(at) <= 12:
		for i, v := range w.values {
			axis.Ticks = append(axis.Ticks, chart.Tick{Value: at[i], Label: clip(v, 20)})
		}
	case unit != "":
		axis.Label += ", in " + unit
		for i := range at {
			at[i] /= size
		}
	}
	if axis.Log && axis.Ticks == nil {
		axis.Ticks = logTicks(at[0], at[len(at)-1])
	}
	return axis, at
}

func logTicks(low, high float64) []chart.Tick {
	var ticks []chart.Tick
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for _, factor := range []float64{1, 2, 5} {
			if v := factor * math.Pow10(power); factor == 1 || high < 1000*low {
				ticks = append(ticks, chart.Tick{Value: v, Label: chart.Short(v)})
			}
		}
	}
	return ticks
}
