package result

import "github.com/softhit-sim/softhit/sim"

// A Load is what each cell did for one scheme in the measured window.
type Load struct {
	Scheme string
	Cells  []sim.CellLoad // Busy is NaN if downloads take no time
}

// A LoadMap counts all requests of a run's measured window in squares, row by row
// from the lowest y. Result folders keep it under these JSON names.
type LoadMap struct {
	X        float64         `json:"x"` // the lowest corner
	Y        float64         `json:"y"`
	Side     float64         `json:"side"` // of a square
	Columns  int             `json:"columns"`
	Requests []int64         `json:"requests"`
	Schemes  []LoadMapScheme `json:"schemes"` // the first few of Run.Schemes
}

// A LoadMapScheme has a scheme's misses by square, and its load for each of ReplaySample.Cells.
type LoadMapScheme struct {
	Misses []int64   `json:"misses"`
	Hits   []int64   `json:"hits"`
	Busy   []float64 `json:"busy,omitempty"` // nil if downloads take no time
}
