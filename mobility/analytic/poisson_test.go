package analytic_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
)

func TestPoissonFieldOfTwentyCellsAKilometre(t *testing.T) {
	p := analytic.PoissonLike(kilometre, scattered(kilometre, 20, 200, rand.NewPCG(1, 1)))
	near(t, "covered", p.Covered(), 0.9190, 5e-5)
	near(t, "mean cells", p.MeanCells, 2.513, 5e-4)
	near(t, "entries a kilometre", p.ContactRate(1000), 8, 1e-12)
	near(t, "stay", p.MeanStay(2), math.Pi*200/4, 1e-12)
	near(t, "share with two", p.Share(2), math.Exp(-0.8*math.Pi)*0.32*math.Pi*math.Pi, 1e-12)
	if none := analytic.PoissonLike(kilometre, nil); none.Share(0) != 1 || none.Share(1) != 0 {
		t.Errorf("no cells: shares %v, %v", none.Share(0), none.Share(1))
	}
}

// Fields are drawn anew, so that they are the independent samples. The torus is
// wider than a cell plus the walk of one patience, so that it acts as the plane.
func TestStraightWalksThroughPoissonFields(t *testing.T) {
	const fields, speed, reach, patience = 400, 2.0, 200.0, 100.0
	torus := mobility.Area{Width: 2000, Height: 2000, Torus: true}
	straight := mobility.GaussMarkov{Speed: mobility.Range{Low: speed, High: speed}, Memory: 1, Step: 1000}
	var rate, stay, covered, noneMet []float64
	src := rand.NewPCG(5, 5)
	for i := range fields {
		var cells []mobility.Cell
		for _, site := range (mobility.Poisson{Count: 80}).Sites(torus, src) {
			cells = append(cells, mobility.Cell{Position: site, Range: reach})
		}
		field, group := mobility.NewField(torus, cells), mobility.Group{Model: straight, Count: 10, Seed: uint64(i)}
		now := measure(t, field, group, mobility.Survey{To: 5000})
		rate = append(rate, float64(now.Entries)/now.Present)
		stay = append(stay, now.MeanCells*now.Present/float64(now.Entries))
		covered = append(covered, now.Covered)
		noneMet = append(noneMet, 1-measure(t, field, group, mobility.Survey{To: 5000, Patience: patience}).Covered)
	}
	p := analytic.PoissonLike(kilometre, scattered(kilometre, 20, reach, src))
	check := func(what string, values []float64, want float64) {
		mean, deviation := stat.MeanStdDev(values, nil)
		t.Logf("%s: %.5g ± %.2g (standard error), formula %.5g", what, mean, deviation/math.Sqrt(fields), want)
		near(t, what, mean, want, 4*deviation/math.Sqrt(fields))
	}
	check("entries a second", rate, p.ContactRate(speed))
	check("mean stay", stay, p.MeanStay(speed))
	check("covered", covered, p.Covered())
	check("none met", noneMet, p.NoneMet(speed, patience))
}
