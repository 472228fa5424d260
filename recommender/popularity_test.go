package recommender

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/internal/stream"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func source(seed int) *stream.Source { return stream.Root(1, seed).Source() }

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v ± %.3g", what, got, want, tolerance)
	}
}

// followsLaw draws so many times, and allows each share 4.5 standard errors and,
// for the rare ones, two draws. What has the share 0 must never be drawn.
func followsLaw(t *testing.T, shares []float64, draws int, draw func() int32) {
	t.Helper()
	counts := make([]float64, len(shares))
	for range draws {
		counts[draw()]++
	}
	for k, p := range shares {
		want := p * float64(draws)
		tolerance := 4.5*math.Sqrt(want*(1-p)) + 2
		if p == 0 {
			tolerance = 0
		}
		near(t, fmt.Sprint("the count of ", k), counts[k], want, tolerance)
	}
}

func TestZipfIsAPowerOfTheRank(t *testing.T) {
	for _, exponent := range []float64{0, 0.8, 1, 2.5, 1e300} {
		for k, w := range (Zipf{exponent}).Weights(1000, nil) {
			want := math.Pow(float64(k+1), -exponent)
			near(t, "a weight", w, want, 1e-14*want)
		}
	}
}

func TestZipfValuesFollowTheirLaw(t *testing.T) {
	const count = 200_000
	values := ZipfValues{Exponent: 2, Max: 400}.Weights(count, source(0))
	law := make([]float64, 402)
	for v := 1; v <= 400; v++ {
		law[v] = 1 / float64(v*v)
	}
	floats.Scale(1/floats.Sum(law), law)
	next := -1
	followsLaw(t, law, count, func() int32 { next++; return int32(values[next]) })
}

func TestSharesSurviveAnyScale(t *testing.T) {
	for _, unit := range []float64{5e-324, 1, 0x1p1022} {
		if got := Shares([]float64{unit, 0, 3 * unit}); !slices.Equal(got, []float64{0.25, 0, 0.75}) {
			t.Errorf("in units of %v: %v", unit, got)
		}
	}
	if got := Shares([]float64{0, 0}); !slices.Equal(got, []float64{0, 0}) {
		t.Errorf("of zeros: %v", got)
	}
}

func TestTasteMovesWeightsBetweenRanks(t *testing.T) {
	catalog := []float64{2, 5, 1, 2}
	for _, c := range []struct {
		taste Taste
		want  []float64
	}{
		{Taste{}, []float64{0.2, 0.5, 0.1, 0.2}},
		{Taste{Ranking: Reversed}, []float64{0.2, 0.1, 0.5, 0.2}},
		{Taste{Ranking: Same, Zipf: &Zipf{1}}, []float64{0.24, 0.48, 0.12, 0.16}},
		{Taste{Ranking: Reversed, Zipf: &Zipf{1}}, []float64{0.16, 0.12, 0.48, 0.24}},
		{Taste{Zipf: &Zipf{0}}, []float64{0.25, 0.25, 0.25, 0.25}},
	} {
		if got := c.taste.Popularity(catalog, nil); !floats.EqualApprox(got, c.want, 1e-15) {
			t.Errorf("%+v gives %v, want %v", c.taste, got, c.want)
		}
	}
}

func TestShuffledTasteFavoursEachContentAlike(t *testing.T) {
	src := source(0)
	followsLaw(t, []float64{0.25, 0.25, 0.25, 0.25}, 10_000, func() int32 {
		p := Taste{Ranking: Shuffled}.Popularity([]float64{4, 3, 2, 1}, src)
		if sorted := slices.Sorted(slices.Values(p)); !slices.Equal(sorted, []float64{0.1, 0.2, 0.3, 0.4}) {
			t.Fatalf("the weights changed: %v", p)
		}
		return int32(floats.MaxIdx(p))
	})
}

func TestLogNormalHasItsMeanAndSigma(t *testing.T) {
	const count, mean, sigma = 100_000, 1e7, 0.8
	sizes := LogNormal{mean, sigma}.Sizes(count, source(0))
	near(t, "the mean", stat.Mean(sizes, nil), mean, 4*mean*math.Sqrt(math.Expm1(sigma*sigma)/count))
	for k := range sizes {
		sizes[k] = math.Log(sizes[k])
	}
	near(t, "sigma", stat.StdDev(sizes, nil), sigma, 4*sigma/math.Sqrt(2*count))
	near(t, "the least size", slices.Min(LogNormal{1, 5}.Sizes(100, source(0))), 1, 0)
}
