package objective

import "slices"

// A missRow holds miss(i, k) for the users of one group. Requests that only one
// content serves, at one utility, share a row.
type missRow struct {
	// sums, if not nil, is Σ_i w_i q_ij·miss(i, k) for each cell j, by its place.
	// With many users it is cheaper to keep up than to sum for each gain.
	sums    []float64
	pending []factor // not yet applied; see rowUpdates

	// Until dense is made, a row of a large group is the list of its factors, and
	// any other is a map in which the users left out have 1.
	dense   []float64
	sparse  map[int32]float64
	factors []factor
	entries int // the users of all factors

	sharedBy int32 // the one content that serves its requests, or private
	request  int32 // of a private row
}

const private = -1

// A factor is one copy's 1 - u·q_ij, for the users of its cell.
type factor struct {
	*cellUsers
	u float64
}

func (f factor) applyTo(miss []float64) {
	q := f.q[:len(f.users)]
	for at, user := range f.users {
		miss[user] *= 1 - f.u*q[at]
	}
}

// A rowBuffer is what one goroutine needs to read rows.
type rowBuffer struct {
	miss   []float64 // of one cell's users
	byUser []float64 // all 0 between reads
}

// read is miss(i, k) for a cell's users. It lasts until buf is used again.
func (r *missRow) read(a *cellUsers, buf *rowBuffer) []float64 {
	buf.miss = slices.Grow(buf.miss[:0], len(a.users))
	miss := buf.miss[:len(a.users)]
	switch {
	case r.dense != nil:
		for at, user := range a.users {
			miss[at] = r.dense[user]
		}
	case r.sparse != nil:
		for at, user := range a.users {
			var found bool
			if miss[at], found = r.sparse[user]; !found {
				miss[at] = 1
			}
		}
	default:
		if len(buf.byUser) < len(a.group.users) {
			buf.byUser = make([]float64, len(a.group.users))
		}
		for _, user := range a.users {
			buf.byUser[user] = 1
		}
		for _, f := range r.factors {
			if a.overlaps.has(f.cell) {
				f.applyTo(buf.byUser)
			}
		}
		for at, user := range a.users {
			miss[at], buf.byUser[user] = buf.byUser[user], 0
		}
	}
	return miss
}

// missed is Σ_i w_i q_ij·miss(i, k) over a cell's users.
func (r *missRow) missed(a *cellUsers, buf *rowBuffer) (sum float64) {
	switch {
	case r == nil:
		return a.total
	case r.sums != nil && r.sums[a.place] > trustedShare*a.total:
		return r.sums[a.place]
	case r.dense != nil:
		dense, weighted := r.dense, a.weighted[:len(a.users)]
		for at, user := range a.users {
			sum += weighted[at] * dense[user]
		}
		return sum
	}
	for at, miss := range r.read(a, buf) {
		sum += a.weighted[at] * miss
	}
	return sum
}

// A running sum that has fallen below trustedShare of its first value has lost
// too many digits to decide a tie.
const trustedShare = 1e-3

// multiply takes in one more copy.
func (r *missRow) multiply(f factor, buf *rowBuffer) {
	if r.sums != nil {
		r.addToSums(f.cellUsers, -f.u, r.read(f.cellUsers, buf))
	}
	switch {
	case r.dense != nil:
		f.applyTo(r.dense)
	case r.sparse != nil:
		miss := r.read(f.cellUsers, buf)
		for at := range miss {
			miss[at] *= 1 - f.u*f.q[at]
		}
		r.write(f.cellUsers, miss)
	default:
		r.factors, r.entries = append(r.factors, f), r.entries+len(f.users)
		if r.listIsTooLong(f.cellUsers) {
			r.makeDense(len(f.group.users))
		}
	}
}

// listIsTooLong reports whether reading the factors now costs more than the rest
// of the row's work. Sums are seldom read past, so with them a list may be longer.
func (r *missRow) listIsTooLong(a *cellUsers) bool {
	allowed := len(a.group.users)
	if r.sums != nil {
		allowed *= len(a.group.users[a.users[len(a.users)/2]].Cells)
	}
	return 4*r.entries > allowed
}

// divide takes a copy out again. A factor of 0 cannot be divided out, so there it
// asks recompute.
func (r *missRow) divide(f factor, buf *rowBuffer, recompute func(user View) float64) {
	listed := r.dense == nil && r.sparse == nil
	if listed {
		at := slices.Index(r.factors, f)
		r.factors, r.entries = slices.Delete(r.factors, at, at+1), r.entries-len(f.users)
	}
	miss := r.read(f.cellUsers, buf)
	if !listed {
		for at, user := range f.users {
			if miss[at] > 1e-200 {
				miss[at] /= 1 - f.u*f.q[at]
			} else {
				miss[at] = recompute(f.group.users[user])
			}
		}
		r.write(f.cellUsers, miss)
	}
	if r.sums != nil {
		r.addToSums(f.cellUsers, f.u, miss)
	}
}

// addToSums follows a rise of u·q_ij·miss[i] for each of a cell's users.
func (r *missRow) addToSums(a *cellUsers, u float64, miss []float64) {
	sums, users := r.sums, a.group.byPlace
	for at, user := range a.users {
		view := &users[user]
		change, q := u*a.weighted[at]*miss[at], view.Q[:len(view.Cells)]
		for i, place := range view.Cells {
			sums[place] += change * q[i]
		}
	}
}

// write sets the entries of a cell's users, in a row that is no list.
func (r *missRow) write(a *cellUsers, miss []float64) {
	for at, user := range a.users {
		r.set(user, miss[at], len(a.group.users))
	}
}

func (r *missRow) set(user int32, miss float64, users int) {
	if r.dense != nil {
		r.dense[user] = miss
	} else if r.sparse[user] = miss; users <= 4*len(r.sparse) {
		r.makeDense(users)
	}
}

func (r *missRow) makeDense(users int) {
	r.dense = slices.Repeat([]float64{1}, users)
	for user, miss := range r.sparse {
		r.dense[user] = miss
	}
	for _, f := range r.factors {
		f.applyTo(r.dense)
	}
	r.sparse, r.factors = nil, nil
}
