package result

// A Verdict sets one run's measured coverage beside the analytic assumptions.
type Verdict struct {
	Figures []Figure
	Counts  []Count // indexed by the number of cells in range
	Pairs   []Pair  // for a bounded number of cells, for a scatter plot
}

// A Figure is a value under its metric's name in summary.csv. Low and High are
// its 95% interval over the users of this one run, or NaN.
type Figure struct {
	Name             string
	Value, Low, High float64
}

// A Count is the share of time with so many cells in range: as measured, if
// cells were independent given q_ij, and in a Poisson field without edges.
type Count struct{ Measured, Independent, Poisson float64 }

// Plus is c + weight × other.
func (c Count) Plus(other Count, weight float64) Count {
	return Count{c.Measured + weight*other.Measured, c.Independent + weight*other.Independent, c.Poisson + weight*other.Poisson}
}

// A Pair is one cell's mean q_ij as measured and by each formula; NaN where there is none.
type Pair struct{ Measured, Uniform, Clipped, Stationary float64 }
