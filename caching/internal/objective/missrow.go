package objective

import "slices"

// A missRow holds miss(i, k) by user. Requests that only one content serves, at
// one utility, share a row.
type missRow struct {
	// byCell, if not nil, is Σ_i w_i q_ij·miss(i, k) for each cell j. In a large
	// field it is cheaper to keep up than to sum from dense.
	byCell   []float64
	dense    []float64
	sparse   map[int32]float64 // until dense is made; users not in it have 1
	sharedBy int32             // the one content that serves its requests, or private
	request  int32             // of a private row
}

const private = -1

// missed is Σ_i w_i q_ij·miss(i, k) over a cell's users.
func (r *missRow) missed(cell int32, a *cellUsers) float64 {
	if r == nil {
		return a.total
	}
	// A running sum that has lost most of its digits is not trusted.
	if r.byCell != nil && r.byCell[cell] > 1e-3*a.total {
		return r.byCell[cell]
	}
	return r.gather(a)
}

func (r *missRow) gather(a *cellUsers) float64 {
	sum, weighted := 0.0, a.weighted[:len(a.users)]
	if dense := r.dense; dense != nil {
		for at, user := range a.users {
			sum += weighted[at] * dense[user]
		}
		return sum
	}
	for at, user := range a.users {
		sum += weighted[at] * r.at(user)
	}
	return sum
}

func (r *missRow) at(user int32) float64 {
	if r.dense != nil {
		return r.dense[user]
	}
	if miss, found := r.sparse[user]; found {
		return miss
	}
	return 1
}

// set changes one entry of a row over these users.
func (r *missRow) set(users []View, user int32, miss float64) {
	if r.dense == nil {
		if r.sparse[user] = miss; len(users) <= 4*len(r.sparse) {
			r.makeDense(len(users))
		}
		return
	}
	if byCell := r.byCell; byCell != nil {
		view := &users[user]
		change, q := view.Weight*(miss-r.dense[user]), view.Q[:len(view.Cells)]
		for at, cell := range view.Cells {
			byCell[cell] += change * q[at]
		}
	}
	r.dense[user] = miss
}

func (r *missRow) makeDense(users int) {
	r.dense = slices.Repeat([]float64{1}, users)
	for user, miss := range r.sparse {
		r.dense[user] = miss
	}
	r.sparse = nil
}
