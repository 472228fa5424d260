package validation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/softhit-sim/softhit/mobility"
)

// A population is the groups that were present in the measured window, with each
// weighed by its time present.
type population struct {
	cells   int
	groups  []Group
	numbers []int     // by group, its place among all that were given
	shares  []float64 // by group; they sum to 1
	users   []user    // those with a row, group by group
	cellQ   []float64 // each cell's q_ij averaged over all users, with a row or not
}

// A user stands for itself and for its part of the group's users with no row.
type user struct {
	*mobility.Row
	group  int
	weight float64
}

func newPopulation(groups []Group, cells int) *population {
	c := &population{cells: cells}
	var windows []*mobility.Coverage
	present := 0.0
	for g, group := range groups {
		if group.Measured.Present > 0 {
			c.groups, windows = append(c.groups, group), append(windows, group.Measured)
			c.numbers = append(c.numbers, g)
			present += group.Measured.Present
		}
	}
	for g, window := range windows {
		c.shares = append(c.shares, window.Present/present)
		kept := 0.0
		for _, row := range window.Rows {
			kept += row.Present
		}
		for i := range window.Rows {
			c.users = append(c.users, user{&window.Rows[i], g, c.shares[g] * window.Rows[i].Present / kept})
		}
	}
	c.cellQ = cellMeans(windows, cells)
	return c
}

// cellMeans is each cell's q_ij averaged over users, or nil if nobody was present.
func cellMeans(windows []*mobility.Coverage, cells int) []float64 {
	means, present := make([]float64, cells), 0.0
	for _, window := range windows {
		present += window.Present
	}
	if present == 0 {
		return nil
	}
	for _, window := range windows {
		for _, set := range window.Sets {
			for _, j := range set.Cells {
				means[j] += set.Share * (window.Present / present)
			}
		}
	}
	return means
}

func qOf(row *mobility.Row, cell int) float64 {
	if k, ok := slices.BinarySearch(row.Cells, int32(cell)); ok {
		return row.Q[k]
	}
	return 0
}

// dot is Σ_j q_ij·weights[j].
func dot(row *mobility.Row, weights []float64) (sum float64) {
	for k, j := range row.Cells {
		sum += weights[j] * row.Q[k]
	}
	return sum
}

// A figure is a value with its 95% interval over users, or NaNs. noise is that of result.Figure.
type figure struct{ value, low, high, noise float64 }

func exactly(value float64) figure { return noisy(value, 0) }

func noisy(value, noise float64) figure { return figure{value, math.NaN(), math.NaN(), noise} }

// root turns a mean square into an RMS.
func (f figure) root() figure {
	return figure{math.Sqrt(max(f.value, 0)), math.Sqrt(max(f.low, 0)), math.Sqrt(max(f.high, 0)), 0}
}

// over is the weighted mean of a value over users, with Student's interval.
func over(users []user, value func(i int) float64) figure {
	values := make([]float64, len(users))
	var sum, total, squares float64
	for i, u := range users {
		values[i] = value(i)
		sum += u.weight * values[i]
		total += u.weight
	}
	mean, n := sum/total, float64(len(users))
	if n < 2 {
		return exactly(mean)
	}
	for i, u := range users {
		influence := u.weight / total * (values[i] - mean)
		squares += influence * influence
	}
	half := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * math.Sqrt(squares*n/(n-1))
	return figure{mean, mean - half, mean + half, 0}
}

// moments are each cell's mean of q_ij over some users, and the variance round
// those means, averaged over cells.
func moments(users []user, cells int) (means []float64, variance float64) {
	means = make([]float64, cells)
	total := 0.0
	for _, u := range users {
		total += u.weight
	}
	for _, u := range users {
		for k, j := range u.Cells {
			means[j] += u.weight / total * u.Q[k]
			variance += u.weight / total * u.Q[k] * u.Q[k]
		}
	}
	for _, mean := range means {
		variance -= mean * mean
	}
	return means, max(variance, 0) / float64(cells)
}
