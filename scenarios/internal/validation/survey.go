package validation

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/softhit-sim/softhit/mobility"
)

// judgeSurvey finds the errors, survey minus measured, of the users present in
// both windows, and of the cells' means over whoever was present in each.
func (found figures) judgeSurvey(c *population) {
	var windows []*mobility.Coverage
	type id struct{ group, user int }
	surveyed := map[id]*mobility.Row{}
	for g, group := range c.groups {
		if group.Survey == nil {
			return
		}
		windows = append(windows, group.Survey)
		for i, row := range group.Survey.Rows {
			surveyed[id{g, row.User}] = &group.Survey.Rows[i]
		}
	}
	if means := cellMeans(windows, c.cells); means != nil {
		found["survey_q_cell_rms"] = exactly(floats.Distance(means, c.cellQ, 2) / math.Sqrt(float64(c.cells)))
	}
	var (
		before, after []user // the same users with the same weights
		errors        []rowError
	)
	found["survey_unseen"] = over(c.users, func(i int) float64 {
		u := c.users[i]
		row, seen := surveyed[id{u.group, u.User}]
		if !seen {
			return 1
		}
		before, after = append(before, user{row, u.group, u.weight}), append(after, u)
		errors = append(errors, difference(row, u.Row))
		return 0
	})
	found.addErrors("survey", after, errors, c.cells)
	if len(after) > 1 {
		found["q_lasting_share"] = exactly(lastingShare(before, after, found["survey_q_rms"].value, c.cells))
	}
}

func difference(a, b *mobility.Row) rowError {
	var e rowError
	for k, j := range a.Cells {
		e.add(a.Q[k] - qOf(b, int(j)))
	}
	for k, j := range b.Cells {
		if qOf(a, int(j)) == 0 {
			e.add(-b.Q[k])
		}
	}
	return e
}

// lastingShare is the part of the variance of q_ij between users that is habit,
// and not the luck of one window: the covariance of the two windows over the
// variance in the second. It is NaN if users are alike, or if the survey is so
// much shorter that its own luck would drown the covariance.
func lastingShare(before, after []user, rms float64, cells int) float64 {
	meansBefore, varianceBefore := moments(before, cells)
	meansAfter, varianceAfter := moments(after, cells)
	if varianceAfter < 1e-12 || varianceBefore > 4*varianceAfter {
		return math.NaN()
	}
	shift := floats.Distance(meansBefore, meansAfter, 2)
	varianceOfChange := rms*rms - shift*shift/float64(cells)
	return (varianceBefore + varianceAfter - varianceOfChange) / 2 / varianceAfter
}
