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
	placed         *placementIndex
	byCell         [][]cellUsers // by cell
	matrices       map[*substituteIndex]*missMatrix
	memo           *memo[float64]
	terms          gainTerms[*missRow]

	substitutes *substituteIndex // the latest one asked about, and its matrix
	matrix      *missMatrix
}

func newMissTable(m *Model) *missTable {
	t := &missTable{placed: newPlacementIndex(m), matrices: map[*substituteIndex]*missMatrix{}}
	t.memo = newMemo[float64](t.placed)
	byCell, users := newCellUsers(m, t.placed)
	t.byCell, t.cellCountsOnce = byCell, m.rule == bestDelivered
	t.terms = newGainTerms(m, func(pool int, k, _ int32) *missRow { return t.matrices[t.placed.substitutesOf[pool]].rows[k] })
	budget, pools := denseBudget, map[*substituteIndex]int{}
	for _, substitutes := range t.placed.substitutes {
		t.matrices[substitutes] = &missMatrix{users: users[substitutes], rows: make([]*missRow, m.contents), alike: true, budget: &budget}
	}
	for i, substitutes := range t.placed.substitutesOf {
		pools[substitutes]++
		if m.pools[i].Profile.Spread.Width > 0 {
			t.matrices[substitutes].alike = false
		}
	}
	for _, substitutes := range t.placed.substitutes {
		if pools[substitutes] == 1 && substitutes.relations != nil {
			t.matrices[substitutes].keepSums(m.cells)
		}
	}
	return t
}

func (t *missTable) matrixOf(a *cellUsers) *missMatrix {
	if a.substitutes != t.substitutes {
		t.substitutes, t.matrix = a.substitutes, t.matrices[a.substitutes]
	}
	return t.matrix
}

func (t *missTable) Gain(cell, n int32) float64 {
	gain := 0.0
	for part := range t.byCell[cell] {
		a := &t.byCell[cell][part]
		terms := t.terms.of(a.pool, n)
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

func (t *missTable) gainByRequest(cell int32, part int, a *cellUsers, n int32) float64 {
	rows := t.matrixOf(a).rows
	table := t.memo.table(cell, part, len(a.profile.Relations.StandsInFor(n).Contents))
	return productGain(table, a.profile, n, func(k int32) float64 {
		if t.counted(cell, a, rows[k]) {
			return 0
		}
		return rows[k].missed(cell, a)
	})
}

// counted reports whether another copy in the cell would leave a row as it is.
func (t *missTable) counted(cell int32, a *cellUsers, row *missRow) bool {
	return t.cellCountsOnce && row != nil && t.serves(cell, a.substitutes, row)
}

func (t *missTable) serves(cell int32, substitutes *substituteIndex, row *missRow) bool {
	if row.sharedBy != private {
		return t.placed.of(row.sharedBy).has(cell)
	}
	return t.placed.of(row.request).has(cell) || substitutes.offers != nil &&
		slices.ContainsFunc(substitutes.offers[row.request], func(o recommender.Offer) bool { return t.placed.of(o.Content).has(cell) })
}

func (t *missTable) Add(cell, n int32) {
	if t.placed.slot[n] == 0 {
		for _, substitutes := range t.placed.substitutes {
			t.matrices[substitutes].makeRows(substitutes, n)
		}
		t.terms.forgetSharingRequests(n)
	}
	t.eachRow(cell, n, func(a *cellUsers, row *missRow, _ int32, u float64) {
		users := t.matrixOf(a).users
		for at, user := range a.users {
			row.set(users, user, row.at(user)*(1-u*a.q[at]))
		}
	})
	t.placed.add(cell, n)
}

func (t *missTable) Remove(cell, n int32) {
	t.placed.remove(cell, n)
	t.eachRow(cell, n, func(a *cellUsers, row *missRow, k int32, u float64) {
		users := t.matrixOf(a).users
		for at, user := range a.users {
			miss := row.at(user)
			if miss > 1e-200 {
				miss /= 1 - u*a.q[at]
			} else { // a factor of 0 cannot be divided out
				miss = t.recompute(a, users[user], k)
			}
			row.set(users, user, miss)
		}
	})
}

// eachRow visits once each row that a copy bears on, for each pool that
// sees the cell. The index must be without the copy.
func (t *missTable) eachRow(cell, n int32, visit func(a *cellUsers, row *missRow, k int32, u float64)) {
	t.memo.forget(n)
	for part := range t.byCell[cell] {
		a := &t.byCell[cell][part]
		rows := t.matrixOf(a).rows
		if !t.counted(cell, a, rows[n]) {
			visit(a, rows[n], n, 1)
		}
		sharedDone := rows[n].sharedBy == n
		related := a.profile.Relations.StandsInFor(n)
		for i, k := range related.Contents {
			if rows[k].sharedBy == n {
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

// recompute is the product for one user and request, from the placement.
func (t *missTable) recompute(a *cellUsers, user View, k int32) float64 {
	miss, offers := 1.0, t.placed.offers(a.substitutes, a.profile, k)
	for at, cell := range user.Cells {
		factor := 1.0
		if t.placed.of(k).has(cell) {
			factor = 1 - user.Q[at]
		}
		for _, offer := range offers {
			if t.placed.of(offer.Content).has(cell) && !(t.cellCountsOnce && factor < 1) {
				factor *= 1 - offer.Utility*user.Q[at]
			}
		}
		miss *= factor
	}
	return miss
}
