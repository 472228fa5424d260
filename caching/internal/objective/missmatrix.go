package objective

import (
	"maps"
	"slices"
)

// A missMatrix is a missTable's rows for the users who share their relations.
type missMatrix struct {
	users  []View
	rows   []*missRow // by request; nil where nothing held serves it
	alike  bool       // all users have the same utilities
	totals []float64  // a new row's byCell
	budget *int       // numbers left for rows that start dense, over all matrices
}

// denseBudget is 160 MiB of numbers. The first rows made are the busiest, so
// they start dense; later ones stay sparse until a quarter of the users are in them.
const denseBudget = 20 << 20

// keepSums turns byCell on where it pays: for one pool, of more users than fit
// in the cache, who each see few cells.
func (s *missMatrix) keepSums(cells int) {
	entries, work := 0, 0
	for _, user := range s.users {
		entries, work = entries+len(user.Cells), work+len(user.Cells)*len(user.Cells)
	}
	if len(s.users) < 256 || work > 64*entries || cells > 4*len(s.users) {
		return
	}
	s.totals = make([]float64, cells)
	for _, user := range s.users {
		for at, cell := range user.Cells {
			s.totals[cell] += user.Weight * user.Q[at]
		}
	}
}

// makeRows gives a row to each request that n serves, before its first copy.
func (s *missMatrix) makeRows(substitutes *substituteIndex, n int32) {
	related := substitutes.relations.StandsInFor(n)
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
	if s.reserveDense() {
		row.makeDense(len(s.users))
		row.byCell = slices.Clone(s.totals)
	} else {
		row.sparse = map[int32]float64{}
	}
	return row
}

func (s *missMatrix) privateCopy(row *missRow) *missRow {
	if row.dense == nil {
		return &missRow{sparse: maps.Clone(row.sparse), sharedBy: private}
	}
	if s.reserveDense() {
		return &missRow{dense: slices.Clone(row.dense), byCell: slices.Clone(row.byCell), sharedBy: private}
	}
	sparse := s.newRow(private)
	for user, miss := range row.dense {
		if miss != 1 {
			sparse.set(s.users, int32(user), miss)
		}
	}
	return sparse
}

// reserveDense takes one row from the budget, and reports whether there was room.
func (s *missMatrix) reserveDense() bool {
	*s.budget = max(-1, *s.budget-len(s.users)-len(s.totals))
	return *s.budget >= 0 || len(s.users) <= 16
}
