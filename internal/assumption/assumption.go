// Package assumption turns a user's own assumption about q_ij, which is a formula
// for q, a density or a table, into q_ij and coverage sets.
package assumption

import (
	"errors"
	"fmt"
	"math"

	"github.com/golang/geo/r2"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
)

// Coverage is what an assumption says of one field of cells.
type Coverage struct {
	Q      []float64            // by cell, for every user who is not in ByUser
	ByUser map[int]mobility.Row // by the user's number; nil if all are alike
	// Sets gives the coverage sets. It is nil unless the assumption is a density.
	Sets func(nearest bool) ([]mobility.Set, error)

	Capped bool // a formula gave a q above 1, which was taken as 1
}

// Common is Q as a row.
func (c *Coverage) Common() (row mobility.Row) {
	for j, q := range c.Q {
		if q > 0 {
			row.Cells, row.Q = append(row.Cells, int32(j)), append(row.Q, q)
		}
	}
	return row
}

// newVariables leaves x, y and r to the caller. x and y count from the region's lower left corner.
func newVariables(region analytic.Spread, field *mobility.Field) *variables {
	return &variables{width: region.Area.Width, height: region.Area.Height, cells: float64(len(field.Cells()))}
}

// flaw says what is wrong with a formula's value, or is empty. A value down to
// -rounding does not count as negative.
func flaw(value, rounding float64) string {
	switch {
	case math.IsNaN(value):
		return "has no value"
	case math.IsInf(value, 0):
		return "is infinite"
	case value < -rounding:
		return fmt.Sprintf("is negative, %.4g,", value)
	}
	return ""
}

// OfQ gives each cell the formula's value. An error continues the key's name.
func OfQ(f *Formula, region analytic.Spread, field *mobility.Field) (*Coverage, error) {
	c, v := &Coverage{}, newVariables(region, field)
	for j, cell := range field.Cells() {
		v.x, v.y, v.r = cell.Position.X-region.Origin.X, cell.Position.Y-region.Origin.Y, cell.Range
		q := f.value(v)
		if wrong := flaw(q, 1e-12); wrong != "" {
			return nil, fmt.Errorf("%s for cell %d, at x = %.6g, y = %.6g with r = %.6g; it must give every cell a number from 0", wrong, j, v.x, v.y, v.r)
		}
		c.Q, c.Capped = append(c.Q, min(max(q, 0), 1)), c.Capped || q > 1
	}
	return c, nil
}

// A density is a formula scaled to the share of users per m². It keeps the first flaw
// that it meets, so it is for one goroutine.
type density struct {
	formula         *Formula
	v               variables
	rounding, total float64
	err             error
}

func (d *density) raw(p r2.Point) float64 {
	d.v.x, d.v.y = p.X, p.Y
	return d.formula.value(&d.v)
}

func (d *density) at(p r2.Point) float64 {
	value := d.raw(p)
	if wrong := flaw(value, d.rounding); wrong != "" && d.err == nil {
		d.err = fmt.Errorf("%s at x = %.6g, y = %.6g; it must give a number from 0 all over the area, which is %.6g m by %.6g m", wrong, p.X, p.Y, d.v.width, d.v.height)
	}
	return max(value, 0) / d.total
}

// scale finds the formula's integral by Gauss's rule. That never visits an edge, so
// a grid that does is checked first.
func (d *density) scale() {
	const steps, panels = 32, 16
	var grid []r2.Point
	for i := range (steps + 1) * (steps + 1) {
		grid = append(grid, r2.Point{X: d.v.width * float64(i%(steps+1)) / steps, Y: d.v.height * float64(i/(steps+1)) / steps})
		if value := d.raw(grid[i]); flaw(value, 0) == "" {
			d.rounding = max(d.rounding, 1e-12*value)
		}
	}
	for _, p := range grid {
		d.at(p)
	}
	var nodes, weights [panels * 16]float64
	for i := range panels {
		quad.Legendre{}.FixedLocations(nodes[16*i:16*i+16], weights[16*i:16*i+16], float64(i)/panels, float64(i+1)/panels)
	}
	total := 0.0
	for i, x := range nodes {
		for j, y := range nodes {
			total += weights[i] * weights[j] * d.at(r2.Point{X: x * d.v.width, Y: y * d.v.height})
		}
	}
	if d.total = total * d.v.width * d.v.height; d.err == nil && !(d.total > 0 && d.total < math.Inf(1)) {
		d.err = errors.New("is 0 all over the area, or too narrow or too large to integrate; it must say where users are")
	}
}

// q integrates over a cell's disc tile by tile, since a user's density may have
// peaks and steps that one Gauss's rule over the disc would miss.
func (d *density) q(region analytic.Spread, cell mobility.Cell) float64 {
	const tiles = 4
	area, size := region.Area, r2.Point{X: region.Area.Width, Y: region.Area.Height}
	cell.Position = cell.Position.Sub(region.Origin)
	bounds := r2.RectFromPoints(r2.Point{}, size)
	if area.Torus {
		bounds = r2.RectFromCenterSize(cell.Position, size)
	}
	bounds = bounds.Intersection(r2.RectFromCenterSize(cell.Position, r2.Point{X: 2 * cell.Range, Y: 2 * cell.Range}))
	if bounds.IsEmpty() {
		return 0
	}
	step, sum := bounds.Size().Mul(1.0/tiles), 0.0
	for i := range tiles * tiles {
		corner := bounds.Lo().Add(r2.Point{X: step.X * float64(i%tiles), Y: step.Y * float64(i/tiles)})
		tile := analytic.Spread{Area: mobility.Area{Width: step.X, Height: step.Y}, Origin: corner}
		tile.Density = func(p r2.Point) float64 { return d.at(area.Wrap(corner.Add(p))) }
		sum += tile.Q(cell)
	}
	return min(1, sum)
}

// OfDensity spreads users by a formula of any scale. An error, also one from
// Coverage.Sets, continues the key's name.
func OfDensity(f *Formula, region analytic.Spread, field *mobility.Field) (*Coverage, error) {
	d, c := density{formula: f, v: *newVariables(region, field), total: 1}, &Coverage{}
	d.scale()
	for _, cell := range field.Cells() {
		if d.err == nil {
			c.Q = append(c.Q, d.q(region, cell))
		}
	}
	c.Sets = func(nearest bool) ([]mobility.Set, error) {
		own, spread := d, region
		spread.Density = own.at
		sets := analytic.Sets(field, spread, nearest)
		return sets, own.err
	}
	return c, d.err
}
