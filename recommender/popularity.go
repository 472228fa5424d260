package recommender

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A PopularityLaw says how often each content of a synthetic catalog is asked for.
type PopularityLaw interface {
	// Weights gives count weights of any scale, drawing from src alone.
	Weights(count int, src rand.Source) []float64
}

// Zipf gives content k the weight (k+1)^-Exponent, so content 0 is the most popular.
type Zipf struct {
	// Exponent is 0.8 by default; 0 is uniform.
	Exponent float64 `key:"exponent" min:"0" help:"the content of rank k is asked for in proportion to k^-exponent"`
}

// Weights draws nothing; src may be nil.
func (z Zipf) Weights(count int, _ rand.Source) []float64 {
	weights := make([]float64, count)
	for k := range weights {
		weights[k] = math.Exp(-z.Exponent * math.Log(float64(k+1)))
	}
	return weights
}

// ZipfValues is the paper's "Zipf in [1, 400]": each content's weight is a whole
// number v up to Max, drawn with probability in proportion to v^-Exponent.
type ZipfValues struct {
	// Exponent is 2 by default.
	Exponent float64 `key:"exponent" min:"0" help:"a content has the popularity v with probability in proportion to v^-exponent"`
	// Max is 400 by default.
	Max int `key:"max" min:"1" max:"10000000" help:"the highest popularity that a content can draw"`
}

// Weights draws each content's value independently.
func (z ZipfValues) Weights(count int, src rand.Source) []float64 {
	values := NewSampler(Zipf{z.Exponent}.Weights(max(z.Max, 1), nil))
	weights := make([]float64, count)
	for k := range weights {
		weights[k] = float64(values.Pick(src.Uint64()) + 1)
	}
	return weights
}

// Uniform makes all contents equally popular.
type Uniform struct{}

// Weights are all 1; src may be nil.
func (Uniform) Weights(count int, _ rand.Source) []float64 {
	return slices.Repeat([]float64{1}, count)
}

// Shares returns a copy of weights that sums to 1, or zeros if all weights are 0.
func Shares(weights []float64) []float64 {
	shares := make([]float64, len(weights))
	largest := 0.0
	for _, w := range weights {
		largest = max(largest, w)
	}
	if largest == 0 {
		return shares
	}
	// Scaling by a power of two is exact, and keeps the sum from overflowing.
	_, exponent := math.Frexp(largest)
	scale, total := math.Ldexp(1, -max(exponent, -1000)), 0.0
	for _, w := range weights {
		total += w * scale
	}
	for k, w := range weights {
		shares[k] = w * scale / total
	}
	return shares
}
