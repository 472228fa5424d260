// Package result owns what a run yields, and its statistics over replications.
package result

import (
	"math"
	"slices"
	"strings"
)

// A Run is one replication of one point. A float that does not apply is NaN.
type Run struct {
	Coverage     Coverage
	Schemes      []Scheme      // none for `softhit coverage`
	Verdict      *Verdict      // only for `softhit coverage` with analysis.analytic
	Collected    []Collected   // the metrics that collectors gave
	NoPositions  bool          // the movement is a table of contacts
	Notes        []string      // what a reader of the figures must know, such as "sampled"
	ReplaySample *ReplaySample // only if asked for

	Assumed    []string // what the figures rest on, such as hindsight
	Warnings   []string // about the input files
	Acceptance float64  // the mean chance that a recommended substitute is taken; 0 if there is none
	Replayed   bool     // the requests are those of a table

	Inputs         []string // what was read, a line a file
	SizesInSeconds bool     // the sizes are lengths of videos
}

// Coverage describes all cells in range during the measured window.
type Coverage struct {
	Covered, MeanCells, IndependentCovered float64

	PresentHours float64 // summed over users
	Users, Cells int
	Sets         int // distinct coverage sets
}

// A Scheme is one scheme's tallies and formulas for the measured window.
type Scheme struct {
	Name                                 string
	Requests, HardHits, SoftHits, Misses int64

	Values   []Value        // of the metrics that apply; a map would take most of the time of a large sweep's tables
	Delays   []float64      // of downloads: the percentiles from 0 to 100; nil without links
	Timeline []Bin          // equal steps over the measured window; see Point.PoolTimelines
	Batches  []Batch        // only on a trace or a request table; see CutBatches
	Learning *LearningCurve // only for an online scheme beside a planned one; see Point.PoolTimelines
}

// A LearningCurve is a scheme's share of the best planned scheme, in equal steps from
// Start to End. The warm-up ends at From.
type LearningCurve struct {
	Start, From, End float64
	Shares           []float64
}

// A Value is a figure under its metric's name.
type Value struct {
	Name   string
	Number float64
}

// Value is the figure of that name, or NaN if it was not set.
func (s *Scheme) Value(name string) float64 {
	for _, v := range s.Values {
		if v.Name == name {
			return v.Number
		}
	}
	return math.NaN()
}

// SetValue records a figure, in the order of the names. NaN removes it.
func (s *Scheme) SetValue(name string, number float64) {
	i, found := slices.BinarySearchFunc(s.Values, name, func(v Value, name string) int { return strings.Compare(v.Name, name) })
	if found {
		s.Values = slices.Delete(s.Values, i, i+1)
	}
	if !math.IsNaN(number) {
		s.Values = slices.Insert(s.Values, i, Value{name, number})
	}
}

// A Bin counts the requests made during [Start, End), in seconds from time 0.
type Bin struct {
	Start, End                   float64
	Requests, HardHits, SoftHits int64
}
