package dataset

import (
	"gonum.org/v1/gonum/stat"

	"github.com/softhit-sim/softhit/recommender"
)

// Statistics sums a catalog up as the paper's Table III does.
type Statistics struct {
	Contents   int
	Relations  int     // directed pairs
	Unrelated  int     // contents with no substitute
	Related    Moments // of Σ_n u_kn over n ≠ k
	Popularity Moments
	Size       Moments // zero if all contents are equal
}

// Moments describes one quantity over the contents.
type Moments struct {
	Mean      float64
	Variation float64 // the population's standard deviation over its mean; 0 if the mean is
}

// Describe computes a catalog's statistics.
func Describe(c *recommender.Catalog) Statistics {
	s := Statistics{Contents: c.Len(), Relations: c.Relations.Len(), Popularity: moments(c.Popularity), Size: moments(c.Sizes)}
	related := make([]float64, c.Len())
	for k := range related {
		for _, u := range c.Relations.Substitutes(int32(k)).Utilities {
			related[k] += u
		}
		if related[k] == 0 {
			s.Unrelated++
		}
	}
	s.Related = moments(related)
	return s
}

func moments(values []float64) Moments {
	if len(values) == 0 {
		return Moments{}
	}
	mean, deviation := stat.PopMeanStdDev(values, nil)
	if mean == 0 || len(values) == 1 {
		return Moments{Mean: mean}
	}
	return Moments{mean, deviation / mean}
}
