package report

import (
	"math"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A quantity is a metric of summary.csv as the report presents it.
type quantity struct {
	result.Metric
	label string
	share bool // shown in per cent
}

var (
	hitRatio      = quantity{result.HitRatio, "hit ratio", true}
	hardHits      = quantity{result.HardHitRatio, "hard hits", true}
	softHits      = quantity{result.SoftHitRatio, "soft hits", true}
	satisfaction  = quantity{result.Satisfaction, "satisfaction", true}
	expected      = quantity{result.Expected, "expected", true}
	paperExpected = quantity{result.PaperExpected, "paper’s formula", true}
	upperBound    = quantity{result.UpperBound, "upper bound", true}
	gap           = quantity{result.Gap, "gap to the bound", true}
	che           = quantity{result.Che, "Che’s approximation", true}
	meanWait      = quantity{result.MeanWait, "mean wait (s)", false}
	byteHitRatio  = quantity{result.ByteHitRatio, "byte hit ratio", true}
	pushed        = quantity{result.Pushed, "contents pushed", false}
	backhaul      = quantity{result.Backhaul, "backhaul (contents)", false}
	backhaulBytes = quantity{result.BackhaulBytes, "backhaul (bytes)", false}
)

// quantityOf presents any metric, under its own name if it has no label here.
func quantityOf(metric result.Metric) quantity {
	for _, q := range []quantity{
		hitRatio, hardHits, softHits, satisfaction, expected, paperExpected, upperBound, gap,
		che, meanWait, byteHitRatio, pushed, backhaul, backhaulBytes,
	} {
		if q.Name == metric.Name {
			return q
		}
	}
	return quantity{Metric: metric, label: metric.Name}
}

// appliesAt says whether any scheme of the point has the quantity.
func (q quantity) appliesAt(p result.Point) bool {
	for i := range firstRun(p).Schemes {
		if !math.IsNaN(mean(p, i, q.Metric)) {
			return true
		}
	}
	return false
}

// A gauge is a figure of a whole run, not of one scheme.
type gauge struct {
	name, label string
	share       bool
	of          func(*result.Run) float64
}

var (
	covered            = gauge{"covered", "covered", true, func(r *result.Run) float64 { return r.Coverage.Covered }}
	meanCells          = gauge{"mean_cells", "mean cells in range", false, func(r *result.Run) float64 { return r.Coverage.MeanCells }}
	independentCovered = gauge{"independent_covered", "covered, if cells were independent", true, func(r *result.Run) float64 { return r.Coverage.IndependentCovered }}
	presentHours       = gauge{"present_hours", "hours present, summed over users", false, func(r *result.Run) float64 { return r.Coverage.PresentHours }}
)
