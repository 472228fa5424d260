package objective

import (
	"cmp"
	"maps"
	"slices"
)

// A missMatrix is a missTable's rows for one group of users.
type missMatrix struct {
	*userGroup
	rows   []*missRow // by request; nil where nothing held serves it
	totals []float64  // a new row's sums; nil if rows keep none
	places []int32    // by cell
	budget *int       // numbers left, over all matrices
}

// rowBudget is 160 MiB of numbers. The first rows made are the busiest, so they
// get sums, or in a group of small pools start dense.
const rowBudget = 20 << 20

func newMissMatrix(m *Model, group *userGroup, budget *int) *missMatrix {
	s := &missMatrix{userGroup: group, rows: make([]*missRow, m.contents), budget: budget}
	// An update of the sums costs as much as one sum for each cell that a user sees.
	const maxCellsSeen = 128
	work := 0
	for _, user := range s.users {
		work += len(user.Cells) * len(user.Cells)
	}
	if !s.large || s.substitutes.relations == nil || work > maxCellsSeen*entriesOf(s.users) || m.cells > 4*len(s.users) {
		return s
	}
	totals, order := make([]float64, m.cells), make([]int32, m.cells)
	for _, user := range s.users {
		for at, cell := range user.Cells {
			totals[cell] += user.Weight * user.Q[at]
		}
	}
	// Greedy visits the cells by weight, and so reads the sums in the order of memory.
	for cell := range order {
		order[cell] = int32(cell)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(totals[a], totals[b]) })
	s.places = make([]int32, m.cells)
	for place, cell := range order {
		s.places[cell], s.totals = int32(place), append(s.totals, totals[cell])
	}
	s.byPlace = contiguous(s.users)
	for _, user := range s.byPlace {
		for at, cell := range user.Cells {
			user.Cells[at] = s.places[cell]
		}
	}
	return s
}

// makeRows gives a row to each request that n serves, before its first copy.
func (s *missMatrix) makeRows(n int32) {
	related := s.substitutes.relations.StandsInFor(n)
	var shared *missRow
	sharedUtility := 1.0
	if len(related.Utilities) > 0 {
		sharedUtility = related.Utilities[0]
	}
	give := func(k int32, u float64) {
		switch row := s.rows[k]; {
		case row == nil && s.alike && u == sharedUtility:
			if shared == nil {
				shared = s.newRow(n)
			}
			s.rows[k] = shared
		case row == nil:
			s.rows[k] = s.newRow(private)
		case row.sharedBy != private:
			s.rows[k] = s.privateCopy(row)
		}
		s.rows[k].request = k
	}
	give(n, 1)
	for i, k := range related.Contents {
		give(k, related.Utilities[i])
	}
}

func (s *missMatrix) newRow(sharedBy int32) *missRow {
	row := &missRow{sharedBy: sharedBy}
	switch {
	case s.large:
		if s.reserve(len(s.totals)) {
			row.sums = slices.Clone(s.totals)
		}
	case s.reserve(len(s.users)) || len(s.users) <= 16:
		row.makeDense(len(s.users))
	default:
		row.sparse = map[int32]float64{}
	}
	return row
}

func (s *missMatrix) privateCopy(row *missRow) *missRow {
	own := s.newRow(private)
	if own.sums != nil { // so has row, which is older
		copy(own.sums, row.sums)
	}
	switch {
	case row.dense == nil:
		own.sparse, own.factors, own.entries = maps.Clone(row.sparse), slices.Clone(row.factors), row.entries
	case own.sparse == nil:
		own.dense = append(own.dense[:0], row.dense...)
	default:
		for user, miss := range row.dense {
			if miss != 1 {
				own.set(int32(user), miss, len(s.users))
			}
		}
	}
	return own
}

// reserve takes numbers from the budget. Once it has failed, it always does.
func (s *missMatrix) reserve(numbers int) bool {
	*s.budget = max(-1, *s.budget-numbers)
	return *s.budget >= 0
}
