package analytic

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/softhit-sim/softhit/mobility"
)

// Poisson is a field of cells placed independently in a plane with no edges.
// With λ cells per m² of range r, two means describe it.
type Poisson struct {
	MeanCells       float64 // in range of a point: λπr²
	EntriesPerMetre float64 // of a path: 2rλ
}

// PoissonLike is the Poisson field with as many cells per m² as these have in
// the area, and the same mix of ranges.
func PoissonLike(area mobility.Area, cells []mobility.Cell) Poisson {
	var discs, widths float64
	for _, c := range cells {
		discs += math.Pi * c.Range * c.Range
		widths += 2 * c.Range
	}
	size := area.Width * area.Height
	return Poisson{MeanCells: discs / size, EntriesPerMetre: widths / size}
}

// Covered is the share of the plane in range of a cell: 1 - exp(-λπr²).
func (p Poisson) Covered() float64 { return -math.Expm1(-p.MeanCells) }

// Share is the share of the plane in range of exactly so many cells.
func (p Poisson) Share(cells int) float64 {
	if cells == 0 {
		return math.Exp(-p.MeanCells)
	}
	return distuv.Poisson{Lambda: p.MeanCells}.Prob(float64(cells))
}

// ContactRate is the cells entered in a second at a mean speed: 2rvλ.
func (p Poisson) ContactRate(speed float64) float64 { return p.EntriesPerMetre * speed }

// MeanStay is the mean time from entering a cell to leaving it: πr/(2v).
func (p Poisson) MeanStay(speed float64) float64 { return p.MeanCells / p.ContactRate(speed) }

// NoneMet is the probability that a user going straight is in range of no cell
// for so many seconds: exp(-λ(πr² + 2rvT)).
func (p Poisson) NoneMet(speed, seconds float64) float64 {
	return math.Exp(-p.MeanCells - p.ContactRate(speed)*seconds)
}
