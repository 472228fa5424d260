package mobility

import (
	"math"
	"math/rand/v2"

	"github.com/golang/geo/r2"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Layout says where the cells stand.
type Layout interface {
	Sites(area Area, src rand.Source) []r2.Point
}

// PoissonFixed is a Poisson field given that it has exactly Count cells: they
// are independent and uniform, as in the paper.
type PoissonFixed struct{ Count int }

// Sites draws the cells; a larger Count adds to those of a smaller one.
func (l PoissonFixed) Sites(area Area, src rand.Source) []r2.Point {
	sites := make([]r2.Point, l.Count)
	for j := range sites {
		sites[j] = area.RandomPoint(src)
	}
	return sites
}

// Poisson is a Poisson field with Count cells on average, and maybe none.
type Poisson struct{ Count int }

// Sites draws the number of cells, and then the cells.
func (l Poisson) Sites(area Area, src rand.Source) []r2.Point {
	count := distuv.Poisson{Lambda: float64(l.Count), Src: src}.Rand()
	return PoissonFixed{int(count)}.Sites(area, src)
}

// Grid sets exactly Count cells in evenly spaced rows, as near to square as the
// area allows. Where Count does not divide, some rows have one cell more.
type Grid struct{ Count int }

// Sites lists the cells row by row.
func (l Grid) Sites(area Area, _ rand.Source) []r2.Point { return inRows(area, l.Count, 1, 0) }

// Hex is Grid with the rows √3/2 as far apart, and every other one shifted by
// half a spacing.
type Hex struct{ Count int }

// Sites lists the cells row by row.
func (l Hex) Sites(area Area, _ rand.Source) []r2.Point {
	return inRows(area, l.Count, math.Sqrt(3)/2, 0.5)
}

// inRows aims at rows that are pitch spacings apart, neighbours shifted by stagger.
func inRows(area Area, count int, pitch, stagger float64) []r2.Point {
	ideal := math.Sqrt(float64(count) * area.Height / (area.Width * pitch))
	rows := int(min(max(math.Round(ideal), 1), float64(count)))
	if rows == 1 {
		stagger = 0
	}
	sites := make([]r2.Point, 0, count)
	for row := range rows {
		columns := count*(row+1)/rows - count*row/rows
		offset := 0.5 + stagger*(float64(row%2)-0.5)
		for column := range columns {
			sites = append(sites, r2.Point{
				X: area.Width * (float64(column) + offset) / float64(columns),
				Y: area.Height * (float64(row) + 0.5) / float64(rows),
			})
		}
	}
	return sites
}
