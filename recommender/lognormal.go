package recommender

import (
	"math"
	"math/rand/v2"
)

// LogNormal draws the sizes of a synthetic catalog: ln(size) is normal.
type LogNormal struct {
	// Mean is 10 MB by default.
	Mean float64 `key:"mean_size" unit:"bytes" min:"1" max:"1e15" help:"the mean size of a content, in bytes"`
	// Sigma is 1 by default; 0 makes all sizes equal.
	Sigma float64 `key:"size_sigma" min:"0" max:"10" help:"the standard deviation of the natural logarithm of a size"`
}

// Sizes draws count sizes, rounded to whole bytes and at least 1, so that sums
// of them are exact.
func (l LogNormal) Sizes(count int, src rand.Source) []float64 {
	sizes, random := make([]float64, count), rand.New(src)
	for k := range sizes {
		sizes[k] = max(1, math.Round(l.Mean*math.Exp(l.Sigma*(random.NormFloat64()-l.Sigma/2))))
	}
	return sizes
}
