package recommender

import (
	"math"
	"math/rand/v2"

	"github.com/softhit-sim/softhit/internal/stream"
)

// Preferential gives a few hubs many relations. The content in place i has the
// weight (i+1)^-α, and each pair is related independently, with a probability in
// proportion to the product of its weights, up to 1: a Chung–Lu graph, whose
// degrees follow a power law as under preferential attachment. α is solved for
// so that the degrees have the given Skew.
type Preferential struct {
	Links
	// Skew is 1 by default. Chance alone gives about 1/√Degree, and a dense graph
	// leaves little room for hubs: the nearest skew that can be had is taken.
	Skew float64 `key:"skew" min:"0" help:"std/mean of the number of related contents, or as near as the degree allows"`
}

// maxAlpha is the highest α tried; beyond it the graph hardly changes.
const maxAlpha = 4

// Relate jumps along each row with the probability of the last pair seen, which
// bounds those that follow, and then thins; so its time is linear.
func (p Preferential) Relate(count int, src rand.Source) (*Relations, error) {
	return p.relate(count, src, func(degree float64, add func(a, b int)) {
		g := fitWeights(count, degree, p.Skew)
		for a := range count {
			bound := g.chance(a, a)
			for b := a + 1 + skip(bound, count, src); b < count; b += 1 + skip(bound, count, src) {
				chance := g.chance(a, b)
				if stream.Unit(src.Uint64())*bound < chance {
					add(a, b)
				}
				bound = chance
			}
		}
	})
}

// chungLuWeights is a Chung–Lu graph before it is drawn.
type chungLuWeights struct {
	weights       []float64 // descending
	sums, squares []float64 // of the weights from each place on
	scale         float64
}

func (g *chungLuWeights) chance(a, b int) float64 { return min(1, g.scale*g.weights[a]*g.weights[b]) }

func fitWeights(count int, degree, skew float64) *chungLuWeights {
	g := &chungLuWeights{weights: Uniform{}.Weights(count, nil), scale: 1}
	if degree == float64(count-1) {
		return g
	}
	g.sums, g.squares = make([]float64, count+1), make([]float64, count+1)
	g.fit(bisect(0, maxAlpha, 13, func(alpha float64) bool { return g.fit(alpha, degree) < skew }), degree)
	return g
}

// fit sets the weights for α and the scale for the degree, and returns the skew.
// The mean degree is concave in the scale, so Newton's method converges from below.
func (g *chungLuWeights) fit(alpha, degree float64) float64 {
	g.weights = Zipf{alpha}.Weights(len(g.weights), nil)
	for i := len(g.weights) - 1; i >= 0; i-- {
		g.sums[i], g.squares[i] = g.sums[i+1]+g.weights[i], g.squares[i+1]+g.weights[i]*g.weights[i]
	}
	g.scale = degree * float64(len(g.weights)) / (g.sums[0] * g.sums[0])
	for step := 0; ; step++ {
		mean, uncertain, square := g.moments()
		if mean >= degree*(1-1e-6) || uncertain <= 0 || step == 100 {
			return math.Sqrt(max(0, square/(mean*mean)-1))
		}
		g.scale *= 1 + (degree-mean)/uncertain
	}
}

// moments gives the mean degree, the part of it that is due to chances below 1,
// and the mean squared degree.
func (g *chungLuWeights) moments() (mean, uncertain, square float64) {
	certain := len(g.weights) // a is sure to be related to the places before this
	for a, weight := range g.weights {
		for certain > 0 && g.scale*weight*g.weights[certain-1] < 1 {
			certain--
		}
		factor := g.scale * weight
		sure, chances, squares := float64(certain), factor*g.sums[certain], factor*factor*g.squares[certain]
		if own := factor * weight; a < certain {
			sure--
		} else {
			chances, squares = chances-own, squares-own*own
		}
		mean += sure + chances
		uncertain += chances
		square += (sure+chances)*(sure+chances) + chances - squares
	}
	n := float64(len(g.weights))
	return mean / n, uncertain / n, square / n
}
