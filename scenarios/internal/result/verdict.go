package result

import "github.com/golang/geo/r2"

// A Verdict sets one run's measured coverage beside the analytic assumptions.
type Verdict struct {
	Figures []Figure
	Counts  []Count // indexed by the number of cells in range
	Pairs   []Pair  // for a bounded number of cells, for a scatter plot

	Own         []string // the names of the scenario's own assumptions
	StandIn     r2.Rect  // what the formulas took for the area; zero if that was the area itself
	RandomCells bool     // the cells are drawn at random
}

// A Figure is a value under its metric's name in summary.csv. Low and High are
// its 95% interval over the users of this one run, or NaN.
type Figure struct {
	Name             string
	Value, Low, High float64
	Noise            float64 // the standard error that luck gives an exact formula's error in one run, or 0
}

// A Count is the share of time with so many cells in range: as measured, if
// cells were independent given q_ij, and in a Poisson field without edges.
type Count struct{ Measured, Independent, Poisson float64 }

// Plus is c + weight × other.
func (c Count) Plus(other Count, weight float64) Count {
	return Count{c.Measured + weight*other.Measured, c.Independent + weight*other.Independent, c.Poisson + weight*other.Poisson}
}

// A Pair is one cell's mean q_ij as measured and by each formula; NaN where there is none.
type Pair struct {
	Measured, Uniform, Clipped, Stationary float64
	Own                                    []float64 // as in Verdict.Own
}
