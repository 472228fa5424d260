package objective

import (
	"maps"
	"slices"
)

// A missTable gives the gains of Eq. 12. It keeps the equation's product, the
// chance that user i misses request k, wherever that is below 1; then
//
//	gain(j, n) = Σ_k p_k u_kn Σ_i w_i q_ij·miss(i, k).
type missTable struct {
	stock     *stock
	audiences [][]audience // by cell
	sheets    map[*shelf]*sheet
	memo      memo[float64]

	shelf *shelf // the latest one asked about, and its sheet
	sheet *sheet
}

// A sheet is the table for the users of one shelf.
type sheet struct {
	users []View
	rows  []*missRow // by request; nil where nothing held serves it
	alike bool       // all users have the same utilities
}

// A missRow holds miss(i, k) by user: sparse, until an eighth of them are in it.
// Requests that only one content serves, at one utility, share a row.
type missRow struct {
	dense  []float64
	sparse map[int32]float64
	sharer int32 // that content, or private
}

const private = -1

func newMissTable(m *Model) *missTable {
	t := &missTable{stock: newStock(m), sheets: map[*shelf]*sheet{}, memo: newMemo[float64](m.contents)}
	audiences, users := newAudiences(m, t.stock)
	t.audiences = audiences
	for _, shelf := range t.stock.shelves {
		t.sheets[shelf] = &sheet{users: users[shelf], rows: make([]*missRow, m.contents), alike: true}
	}
	for i, pool := range m.pools {
		if pool.Profile.Spread.Width > 0 {
			t.sheets[t.stock.shelfOf[i]].alike = false
		}
	}
	return t
}

func (t *missTable) sheetOf(a *audience) *sheet {
	if a.shelf != t.shelf {
		t.shelf, t.sheet = a.shelf, t.sheets[a.shelf]
	}
	return t.sheet
}

func (t *missTable) Gain(cell, n int32) float64 {
	t.memo.turnTo(cell)
	gain := 0.0
	for part := range t.audiences[cell] {
		a := &t.audiences[cell][part]
		rows, profile := t.sheetOf(a).rows, a.profile
		latest := rows[n]
		missed := latest.missed(a)
		gain += profile.Popularity[n] * missed
		related := profile.Relations.StandsInFor(n)
		if page := t.memo.page(part, len(related.Contents)); page != nil {
			for i, k := range related.Contents {
				if page[k].epoch != t.memo.epoch {
					page[k] = memoEntry[float64]{t.memo.epoch, profile.Popularity[k] * rows[k].missed(a)}
				}
				gain += profile.Utility(k, n, related.Utilities[i]) * page[k].value
			}
			continue
		}
		for i, k := range related.Contents {
			share := missed
			if row := rows[k]; row != latest {
				if share = row.missed(a); row != nil && row.sharer == n {
					latest, missed = row, share
				}
			}
			gain += profile.Utility(k, n, related.Utilities[i]) * (profile.Popularity[k] * share)
		}
	}
	return gain
}

func (t *missTable) Add(cell, n int32) {
	if t.stock.slot[n] == 0 {
		for _, shelf := range t.stock.shelves {
			t.sheets[shelf].makeRows(shelf, n)
		}
	}
	t.stock.add(cell, n)
	t.eachRow(cell, n, func(a *audience, row *missRow, _ int32, u float64) {
		users := len(t.sheetOf(a).users)
		for at, user := range a.users {
			row.set(user, row.at(user)*(1-u*a.q[at]), users)
		}
	})
}

func (t *missTable) Remove(cell, n int32) {
	t.stock.remove(cell, n)
	t.eachRow(cell, n, func(a *audience, row *missRow, k int32, u float64) {
		users := t.sheetOf(a).users
		for at, user := range a.users {
			miss := row.at(user)
			if miss > 1e-200 {
				miss /= 1 - u*a.q[at]
			} else { // a factor of 0 cannot be divided out
				miss = t.recount(a, users[user], k)
			}
			row.set(user, miss, len(users))
		}
	})
}

// eachRow visits once each row that a copy bears on, for each of its audiences.
func (t *missTable) eachRow(cell, n int32, visit func(a *audience, row *missRow, k int32, u float64)) {
	t.memo.forget()
	for part := range t.audiences[cell] {
		a := &t.audiences[cell][part]
		rows := t.sheetOf(a).rows
		visit(a, rows[n], n, 1)
		sharedDone := rows[n].sharer == n
		related := a.profile.Relations.StandsInFor(n)
		for i, k := range related.Contents {
			if rows[k].sharer == n {
				if sharedDone {
					continue
				}
				sharedDone = true
			}
			visit(a, rows[k], k, a.profile.Utility(k, n, related.Utilities[i]))
		}
	}
}

// recount is Eq. 12's product for one user and request, from the stock.
func (t *missTable) recount(a *audience, user View, k int32) float64 {
	miss := 1.0
	offer := func(n int32, u float64) {
		for at, cell := range user.Cells {
			if t.stock.of(n).has(cell) {
				miss *= 1 - u*user.Q[at]
			}
		}
	}
	offer(k, 1)
	for _, o := range t.stock.offers(a.shelf, a.profile, k) {
		offer(o.Content, o.Utility)
	}
	return miss
}

// makeRows gives a row to each request that n serves, before its first copy.
func (s *sheet) makeRows(shelf *shelf, n int32) {
	related := shelf.relations.StandsInFor(n)
	shared, sharedUtility := &missRow{sharer: n}, 1.0
	if len(related.Utilities) > 0 {
		sharedUtility = related.Utilities[0]
	}
	give := func(k int32, u float64) {
		switch row := s.rows[k]; {
		case row == nil && s.alike && u == sharedUtility:
			s.rows[k] = shared
		case row == nil:
			s.rows[k] = &missRow{sharer: private}
		case row.sharer != private:
			s.rows[k] = &missRow{dense: slices.Clone(row.dense), sparse: maps.Clone(row.sparse), sharer: private}
		}
	}
	give(n, 1)
	for i, k := range related.Contents {
		give(k, related.Utilities[i])
	}
}

// missed is Σ_i w_i q_ij·miss(i, k) over an audience.
func (r *missRow) missed(a *audience) float64 {
	if r == nil {
		return a.total
	}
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

func (r *missRow) set(user int32, miss float64, users int) {
	if r.dense == nil && users <= 64+8*len(r.sparse) {
		r.dense = slices.Repeat([]float64{1}, users)
		for other, miss := range r.sparse {
			r.dense[other] = miss
		}
		r.sparse = nil
	}
	switch {
	case r.dense != nil:
		r.dense[user] = miss
	case r.sparse == nil:
		r.sparse = map[int32]float64{user: miss}
	default:
		r.sparse[user] = miss
	}
}
