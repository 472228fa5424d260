package text

import (
	"fmt"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/tally"
	"github.com/softhit-sim/softhit/internal/unit"
)

// Extremes remembers where a file's earliest and latest times stand. The zero
// value has seen none.
type Extremes struct {
	First, Last float64
	first, last filePlace
}

type filePlace struct {
	file string
	line int
}

// Add takes the time of a line.
func (e *Extremes) Add(seconds float64, file string, line int) {
	if seconds < e.First || e.first.file == "" {
		e.First, e.first = seconds, filePlace{file, line}
	}
	if seconds > e.Last || e.last.file == "" {
		e.Last, e.last = seconds, filePlace{file, line}
	}
}

// A stray time is parted from the rest by a gap of strayRatio times the span of
// the middle 90%, and of a day at least. Beyond droppedGap it is dropped.
const (
	strayRatio = 10
	droppedGap = 30 * unit.Day
)

// CheckStrays refuses a value that the key strays does not take.
func CheckStrays(key string) error {
	if key != "" && key != "drop" && key != "keep" {
		return input.Errorf(`strays %q is not known: give "drop" or "keep"`, key)
	}
	return nil
}

// Strays finds the few times that lie far from all the rest. It returns the range
// of the times to keep, and a warning for each end that has strays. The key is strays.
func (e *Extremes) Strays(count int, at func(i int) float64, key string) (from, to float64, warnings []string) {
	from, to = math.Inf(-1), math.Inf(1)
	if count < 4 || e.Last-e.First <= unit.Day || key == "keep" {
		return from, to, nil
	}
	sample := make([]float64, min(count, sampleRows))
	for i := range sample {
		sample[i] = at(int(int64(i) * int64(count) / int64(len(sample))))
	}
	slices.Sort(sample)
	few := max(1, len(sample)/20)
	low, high := sample[few], sample[len(sample)-1-few]
	gap := max(strayRatio*(high-low), unit.Day)
	// The times of one end are multiplied by sign, so that they grow outward.
	edge := func(sign, inner, outer float64, where filePlace, side string) float64 {
		var outside []float64
		for i := 0; i < count && sign*(outer-inner) > gap && high > low; i++ {
			if v := sign * at(i); v > sign*inner {
				outside = append(outside, v)
			}
		}
		slices.Sort(outside)
		last := sign * inner
		for len(outside) > 0 && outside[0]-last <= gap {
			last, outside = outside[0], outside[1:]
		}
		if len(outside) == 0 || !tally.Few(len(outside), count) {
			return math.Inf(int(sign))
		}
		found := fmt.Sprintf("%s:%d: this time is %s %s nearly all others", where.file, where.line, lasting(sign*outer-last), side)
		if outside[0]-last < droppedGap && key == "" {
			warnings = append(warnings, found+`, which stretches the run; remove the row, or set strays = "drop" or "keep"`)
			return math.Inf(int(sign))
		}
		warnings = append(warnings, fmt.Sprintf(`%s; dropped %s so far out, which strays = "keep" would keep`, found, Count(len(outside), "row")))
		return sign * last
	}
	from = edge(-1, low, e.First, e.first, "before")
	to = edge(1, high, e.Last, e.last, "after")
	if warnings == nil {
		warnings = e.warnOfTwoGroups(sample)
	}
	return from, to, warnings
}

// warnOfTwoGroups finds a gap like that before a dropped stray, with too many times
// on both sides to take either for strays. The sample is sorted.
func (e *Extremes) warnOfTwoGroups(sample []float64) []string {
	for i := 1; i < len(sample); i++ {
		if gap := sample[i] - sample[i-1]; gap > droppedGap && gap > strayRatio*(sample[len(sample)-1]-sample[0]-gap) {
			return []string{fmt.Sprintf(`%s:%d: the times fall into two groups %s apart, of which this row is the first and %s:%d the last; remove the rows of one group, or set strays = "keep"`,
				e.first.file, e.first.line, lasting(gap), e.last.file, e.last.line)}
		}
	}
	return nil
}
