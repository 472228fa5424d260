package analytic

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
)

// The lattice of Sets puts about pointsPerCell points in a cell of mean size.
const (
	pointsPerCell = 2048
	fewestPoints  = 1 << 16
	mostPoints    = 1 << 22
)

// Sets lists the coverage sets that a spread of users implies for a field, in
// lexical order and with shares that sum to 1. With nearest, only the nearest
// cell in range is reachable.
//
// It weighs the points of a lattice by the density, so a cell's q is right to
// about 1%, unless the area is thousands of times as large as the cell.
func Sets(field *mobility.Field, users Spread, nearest bool) []mobility.Set {
	areaInCells := float64(len(field.Cells())) / PoissonLike(users.Area, field.Cells()).MeanCells
	points := fewestPoints
	if wanted := pointsPerCell * areaInCells; wanted > fewestPoints {
		points = int(min(wanted, mostPoints))
	}
	var (
		found setWeights
		cells []int32
	)
	for i := range points {
		p, weight := latticePoint(users.Area, i, points), 1.0
		if users.Density != nil {
			weight = users.Density(p)
		}
		p = p.Add(users.Origin)
		cells = field.InRange(p, cells)
		if nearest && len(cells) > 1 {
			cells = append(cells[:0], field.Nearest(p, cells))
		}
		found.add(cells, weight)
	}
	return found.shares()
}

// latticePoint is point i of n of the golden lattice, which unlike a square one
// cannot line up with a grid of cells.
func latticePoint(area mobility.Area, i, n int) r2.Point {
	k := float64(i) + 0.5
	return r2.Point{X: area.Width * k / float64(n), Y: area.Height * (k*math.Phi - math.Floor(k*math.Phi))}
}

// setWeights sums weights by set of cells.
type setWeights struct {
	sets  []mobility.Set
	index map[string]int
	key   []byte
	total float64
}

func (t *setWeights) add(cells []int32, weight float64) {
	if !(weight > 0) {
		return
	}
	slices.Sort(cells)
	t.key = t.key[:0]
	for _, j := range cells {
		t.key = binary.AppendUvarint(t.key, uint64(j))
	}
	i, ok := t.index[string(t.key)]
	if !ok {
		if t.index == nil {
			t.index = map[string]int{}
		}
		i = len(t.sets)
		t.index[string(t.key)] = i
		t.sets = append(t.sets, mobility.Set{Cells: slices.Clone(cells)})
	}
	t.sets[i].Share += weight
	t.total += weight
}

func (t *setWeights) shares() []mobility.Set {
	for i := range t.sets {
		t.sets[i].Share /= t.total
	}
	slices.SortFunc(t.sets, func(a, b mobility.Set) int { return slices.Compare(a.Cells, b.Cells) })
	return t.sets
}
