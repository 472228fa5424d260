package validation

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
)

// A poissonLaw is the Poisson field that a run's coverage is set beside.
type poissonLaw struct {
	analytic.Poisson
	// drawn says that the number of cells is drawn too. The law then has their mean
	// number, since one with the number drawn is not exact for any field.
	drawn bool
	noise float64 // the standard deviation of the share covered between fields; 0 unless they are random
}

func (run Run) poissonLaw(area mobility.Area) poissonLaw {
	law := poissonLaw{Poisson: analytic.PoissonLike(area, run.Cells)}
	switch layout := run.Layout.(type) {
	case mobility.Poisson:
		low, high, cells := run.Ranges.Low, run.Ranges.High, float64(layout.Count)
		law.drawn, law.MeanCells = true, cells*math.Pi*(low*low+low*high+high*high)/3/(area.Width*area.Height)
		law.noise = coveredDeviation(law.MeanCells, cells, false)
	case mobility.PoissonFixed:
		law.noise = coveredDeviation(law.MeanCells, float64(layout.Count), true)
	}
	return law
}

// coveredDeviation is the standard deviation of the share of an area that so many
// Poisson cells cover, μ of them in range on average. Two points whose discs share
// a part s are both uncovered with probability exp(-2μ + μs), and the variance is the
// mean over all pairs of that less exp(-2μ). Fixing the count takes out the term linear in s.
func coveredDeviation(μ, cells float64, fixed bool) float64 {
	covariance := func(d float64) float64 { // d is in ranges
		s := (2*math.Acos(d/2) - d/2*math.Sqrt(4-d*d)) / math.Pi
		independent := 1.0
		if fixed {
			independent += μ * s
		}
		return 2 * d * (math.Exp(μ*(s-2)) - independent*math.Exp(-2*μ))
	}
	return math.Sqrt(max(0, quad.Fixed(covariance, 0, 2, 24, nil, 0)*μ/cells))
}
