package recommender

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// The bits go evenly through all values, so the shares are right to within the
// spacing, at both ends of each column's two parts.
func TestSamplerSharesItsBitsByWeight(t *testing.T) {
	const draws = 1 << 17
	for seed := range 50 {
		src := source(seed)
		weights := make([]float64, 1+seed)
		for k := range weights {
			if k == 0 || src.Float64() < 0.7 {
				weights[k] = math.Exp(8 * src.Float64())
			}
		}
		sampler, counts := NewSampler(weights), make([]float64, len(weights))
		for i := range uint64(draws) {
			counts[sampler.Pick(i<<47)]++
		}
		counts[sampler.Pick(math.MaxUint64)]++
		for k, w := range weights {
			near(t, "a count", counts[k], draws*w/floats.Sum(weights), min(w, 1)*float64(len(weights)+2))
		}
	}
}

func TestSamplerNeedsAWeight(t *testing.T) {
	if NewSampler(nil) != nil || NewSampler([]float64{0, 0}) != nil {
		t.Error("there is a sampler of nothing")
	}
}

func BenchmarkSamplerPick(b *testing.B) {
	sampler, sum, random := NewSampler(Zipf{0.8}.Weights(2000, nil)), int32(0), uint64(0)
	for range b.N {
		random += 0x9e3779b97f4a7c15
		sum += sampler.Pick(random)
	}
	b.Log(sum)
}
