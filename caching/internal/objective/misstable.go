package objective

import (
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// A missTable gives the gains of Eq. 12. It keeps the equation's product, the
// chance that user i misses request k, wherever that is below 1; then
//
//	gain(j, n) = Σ_k p_k u_kn Σ_i w_i q_ij·miss(i, k).
//
// With utilities of 0 and 1 it also gives those of Eq. 17, which then differs
// only in that a cell counts once for a request, however many copies serve it.
type missTable struct {
	cellCountsOnce bool
	stock          *stock
	audiences      [][]audience // by cell
	sheets         map[*shelf]*sheet
	memo           *memo[float64]
	digests        digests[*missRow]

	shelf *shelf // the latest one asked about, and its sheet
	sheet *sheet
}

func newMissTable(m *Model) *missTable {
	t := &missTable{stock: newStock(m), sheets: map[*shelf]*sheet{}}
	t.memo = newMemo[float64](t.stock)
	audiences, users := newAudiences(m, t.stock)
	t.audiences, t.cellCountsOnce = audiences, m.rule == bestDelivered
	t.digests = newDigests(m, func(pool int, k, _ int32) *missRow { return t.sheets[t.stock.shelfOf[pool]].rows[k] })
	budget, pools := denseBudget, map[*shelf]int{}
	for _, shelf := range t.stock.shelves {
		t.sheets[shelf] = &sheet{users: users[shelf], rows: make([]*missRow, m.contents), alike: true, budget: &budget}
	}
	for i, shelf := range t.stock.shelfOf {
		pools[shelf]++
		if m.pools[i].Profile.Spread.Width > 0 {
			t.sheets[shelf].alike = false
		}
	}
	for _, shelf := range t.stock.shelves {
		if pools[shelf] == 1 && shelf.relations != nil {
			t.sheets[shelf].keepSums(m.cells)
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
	gain := 0.0
	for part := range t.audiences[cell] {
		a := &t.audiences[cell][part]
		terms := t.digests.of(a.pool, n)
		if terms == nil {
			gain += t.gainByRequest(cell, part, a, n)
		}
		for _, term := range terms {
			if !t.counted(cell, a, term.class) {
				gain += term.weight * term.class.missed(cell, a)
			}
		}
	}
	return gain
}

func (t *missTable) gainByRequest(cell int32, part int, a *audience, n int32) float64 {
	rows := t.sheetOf(a).rows
	page := t.memo.page(cell, part, len(a.profile.Relations.StandsInFor(n).Contents))
	return productGain(page, a.profile, n, func(k int32) float64 {
		if t.counted(cell, a, rows[k]) {
			return 0
		}
		return rows[k].missed(cell, a)
	})
}

// counted reports whether another copy in the cell would leave a row as it is.
func (t *missTable) counted(cell int32, a *audience, row *missRow) bool {
	return t.cellCountsOnce && row != nil && t.serves(cell, a.shelf, row)
}

func (t *missTable) serves(cell int32, shelf *shelf, row *missRow) bool {
	if row.sharer != private {
		return t.stock.of(row.sharer).has(cell)
	}
	return t.stock.of(row.request).has(cell) || shelf.offers != nil &&
		slices.ContainsFunc(shelf.offers[row.request], func(o recommender.Offer) bool { return t.stock.of(o.Content).has(cell) })
}

func (t *missTable) Add(cell, n int32) {
	if t.stock.slot[n] == 0 {
		for _, shelf := range t.stock.shelves {
			t.sheets[shelf].makeRows(shelf, n)
		}
		t.digests.forgetRivalsOf(n)
	}
	t.eachRow(cell, n, func(a *audience, row *missRow, _ int32, u float64) {
		users := t.sheetOf(a).users
		for at, user := range a.users {
			row.set(users, user, row.at(user)*(1-u*a.q[at]))
		}
	})
	t.stock.add(cell, n)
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
			row.set(users, user, miss)
		}
	})
}

// eachRow visits once each row that a copy bears on, for each of its audiences.
// The stock must be without the copy.
func (t *missTable) eachRow(cell, n int32, visit func(a *audience, row *missRow, k int32, u float64)) {
	t.memo.forget(n)
	for part := range t.audiences[cell] {
		a := &t.audiences[cell][part]
		rows := t.sheetOf(a).rows
		if !t.counted(cell, a, rows[n]) {
			visit(a, rows[n], n, 1)
		}
		sharedDone := rows[n].sharer == n
		related := a.profile.Relations.StandsInFor(n)
		for i, k := range related.Contents {
			if rows[k].sharer == n {
				if sharedDone {
					continue
				}
				sharedDone = true
			}
			if !t.counted(cell, a, rows[k]) {
				visit(a, rows[k], k, a.profile.Utility(k, n, related.Utilities[i]))
			}
		}
	}
}

// recount is the product for one user and request, from the stock.
func (t *missTable) recount(a *audience, user View, k int32) float64 {
	miss, offers := 1.0, t.stock.offers(a.shelf, a.profile, k)
	for at, cell := range user.Cells {
		factor := 1.0
		if t.stock.of(k).has(cell) {
			factor = 1 - user.Q[at]
		}
		for _, offer := range offers {
			if t.stock.of(offer.Content).has(cell) && !(t.cellCountsOnce && factor < 1) {
				factor *= 1 - offer.Utility*user.Q[at]
			}
		}
		miss *= factor
	}
	return miss
}
