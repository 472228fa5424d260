package validation

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/softhit-sim/softhit/mobility"
)

// judgeUsers describes the measured q_ij themselves.
func (found figures) judgeUsers(c *population) {
	cells := float64(c.cells)
	found["q_mean"] = over(c.users, func(i int) float64 { return floats.Sum(c.users[i].Q) / cells })
	if len(c.users) < 2 {
		return
	}
	_, variance := moments(c.users, c.cells)
	found["q_user_spread"] = exactly(math.Sqrt(variance))
	found["q_cell_noise"] = exactly(c.cellNoise())
}

// cellNoise is the standard error of a cell's mean q, as an RMS over cells: what
// an exactly right formula would show as its error. Groups are strata. One with
// a single row tells nothing of its variance, and takes that of the whole population.
func (c *population) cellNoise() float64 {
	all, noise := unbiasedVariance(c.users, c.cells), 0.0
	for g, rest := 0, c.users; g < len(c.groups); g++ {
		window := c.groups[g].Measured
		users := rest[:len(window.Rows)]
		rest = rest[len(users):]
		variance := all
		if len(users) > 1 {
			variance = unbiasedVariance(users, c.cells)
		}
		// Σ weight² over all the group's users is estimated from those with a row.
		for _, u := range users {
			noise += variance * u.weight * c.shares[g] * u.Present / window.Present
		}
	}
	return math.Sqrt(noise)
}

func unbiasedVariance(users []user, cells int) float64 {
	var total, squares float64
	for _, u := range users {
		total, squares = total+u.weight, squares+u.weight*u.weight
	}
	_, variance := moments(users, cells)
	return variance / (1 - squares/(total*total))
}

// judgeFormula finds the errors, formula minus measured, over all pairs of a user
// and a cell, and over the cells' means. Time and memory follow the q_ij above 0.
func (found figures) judgeFormula(name string, c *population, f formula) {
	if f == nil {
		return
	}
	cellErrors := make([]float64, c.cells)
	for g, q := range f {
		floats.AddScaled(cellErrors, c.shares[g], q)
	}
	floats.Sub(cellErrors, c.cellQ)

	predictions := make([]prediction, len(f))
	for g, q := range f {
		predictions[g] = newPrediction(q, cellErrors)
	}
	errors := make([]rowError, len(c.users))
	for i, u := range c.users {
		errors[i] = predictions[u.group].errorsOf(u.Row)
	}
	found.addErrors(name, c.users, errors, c.cells)
	found.addCellError(name, c, cellErrors, func(i int) float64 {
		return predictions[c.users[i].group].baseInfluence - dot(c.users[i].Row, cellErrors)
	})
}

// addCellError adds the RMS of the errors in the cells' means. A user's influence is
// Σ_j (error of cell j's mean)·(this user's error at j), and by the delta method the
// mean square varies twice as much as the mean influence.
func (found figures) addCellError(name string, c *population, cellErrors []float64, influenceOf func(user int) float64) {
	influence := over(c.users, func(i int) float64 { return influenceOf(i) / float64(c.cells) })
	square, half := floats.Dot(cellErrors, cellErrors)/float64(c.cells), 2*(influence.high-influence.value)
	found[name+"_q_cell_rms"] = figure{square, square - half, square + half, 0}.root()
}

// A rowError sums up the errors in one user's q_ij over all cells.
type rowError struct{ sum, squares, worst float64 }

func (e *rowError) add(d float64) {
	e.sum, e.squares, e.worst = e.sum+d, e.squares+d*d, max(e.worst, math.Abs(d))
}

func (found figures) addErrors(name string, users []user, errors []rowError, cells int) {
	if len(users) == 0 {
		return
	}
	worst := 0.0
	for _, e := range errors {
		worst = max(worst, e.worst)
	}
	found[name+"_q_bias"] = over(users, func(i int) float64 { return errors[i].sum / float64(cells) })
	found[name+"_q_rms"] = over(users, func(i int) float64 { return errors[i].squares / float64(cells) }).root()
	found[name+"_q_worst"] = exactly(worst)
}

// A prediction is one analytic q for each cell, with the sums that a user who meets
// no cell would have. A real user only corrects them for the cells it met.
type prediction struct {
	q                           []float64
	descending                  []int32 // cells by q
	sum, squares, baseInfluence float64
}

func newPrediction(q, cellErrors []float64) prediction {
	g := prediction{q, make([]int32, len(q)), floats.Sum(q), floats.Dot(q, q), floats.Dot(q, cellErrors)}
	for j := range g.descending {
		g.descending[j] = int32(j)
	}
	slices.SortFunc(g.descending, func(a, b int32) int { return cmp.Compare(q[b], q[a]) })
	return g
}

func (g *prediction) errorsOf(row *mobility.Row) rowError {
	e := rowError{sum: g.sum, squares: g.squares}
	for k, j := range row.Cells {
		e.sum, e.squares = e.sum-g.q[j], e.squares-g.q[j]*g.q[j]
		e.add(g.q[j] - row.Q[k])
	}
	for _, j := range g.descending {
		if qOf(row, int(j)) == 0 {
			e.worst = max(e.worst, g.q[j])
			break
		}
	}
	return e
}
