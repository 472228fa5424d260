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
	*Model
	placed   *placementIndex
	byCell   [][]cellUsers
	groupOf  []*userGroup  // by pool
	matrices []*missMatrix // by group

	memo    *memo[float64]
	terms   gainTerms[*missRow]
	updates rowUpdates
	sorted  []recommender.Offer
}

func newMissTable(m *Model) *missTable {
	t := &missTable{Model: m, placed: newPlacementIndex(m, false)}
	t.byCell, t.groupOf = newCellUsers(m, t.placed)
	budget := rowBudget
	for _, group := range t.groupOf {
		if group.number == len(t.matrices) {
			t.matrices = append(t.matrices, newMissMatrix(m, group, &budget))
		}
	}
	seen := make([]bool, m.cells)
	for _, pools := range t.byCell {
		for part := range pools {
			if a := &pools[part]; a.group.large {
				a.findOverlaps(seen)
				if places := t.matrices[a.group.number].places; places != nil {
					a.place = places[a.cell]
				}
			}
		}
	}
	return t.newReader().(*missTable)
}

func (t *missTable) newReader() gainReader {
	r := &missTable{Model: t.Model, placed: t.placed, byCell: t.byCell, groupOf: t.groupOf, matrices: t.matrices, memo: newMemo[float64](t.Model, longest(t.byCell), maxMemoSums)}
	r.terms = newGainTerms(t.Model, func(pool int, k, _ int32) *missRow { return r.matrices[r.groupOf[pool].number].rows[k] })
	r.updates.setWorkers(1)
	return r
}

func (t *missTable) forget(c placedCopy, first bool) {
	if first {
		t.terms.forgetSharingRequests(c.content)
	}
	t.memo.forget(c)
}

func (t *missTable) Gain(cell, n int32) float64 {
	gain := 0.0
	for part := range t.byCell[cell] {
		a := &t.byCell[cell][part]
		if terms := t.terms.of(a.pool, n); terms != nil {
			gain += t.gainByTerms(a, terms)
			continue
		}
		rows := t.matrices[a.group.number].rows
		gain += productGain(t.memo, a.memoPart(part), a.profile, n, func(k int32) float64 { return t.missed(a, rows[k]) })
	}
	return gain
}

// gainByTerms takes running sums that have lost their digits, as long as the gain
// as a whole has not.
func (t *missTable) gainByTerms(a *cellUsers, terms []term[*missRow]) (gain float64) {
	if a.group.large {
		weight := 0.0
		for _, term := range terms {
			if row := term.class; row != nil && row.sums != nil && !t.counted(a, row) {
				t.updates.flushFor(row, a)
				gain, weight = gain+term.weight*row.sums[a.place], weight+term.weight
			} else {
				gain += term.weight * t.missed(a, row)
			}
		}
		if gain >= trustedShare*weight*a.total {
			return gain
		}
		gain = 0
	}
	for _, term := range terms {
		gain += term.weight * t.missed(a, term.class)
	}
	return gain
}

// missed is the weight of a row's requests that another copy in the cell could serve.
func (t *missTable) missed(a *cellUsers, row *missRow) float64 {
	if t.counted(a, row) {
		return 0
	}
	t.updates.flushFor(row, a)
	return row.missed(a, &t.updates.buffers[0])
}

// counted reports whether another copy in the cell would leave a row as it is.
func (t *missTable) counted(a *cellUsers, row *missRow) bool {
	return t.rule == bestDelivered && row != nil && t.serves(a.cell, a.group.substitutes, row)
}

func (t *missTable) serves(cell int32, substitutes *substituteIndex, row *missRow) bool {
	if row.sharedBy != private {
		return t.placed.of(row.sharedBy).has(cell)
	}
	return t.placed.of(row.request).has(cell) || substitutes.offers != nil &&
		slices.ContainsFunc(substitutes.offers[row.request], func(o recommender.Offer) bool { return t.placed.of(o.Content).has(cell) })
}

func (t *missTable) Add(cell, n int32) {
	first := t.placed.slot[n] == 0
	if first {
		t.updates.flush()
		for _, matrix := range t.matrices {
			matrix.makeRows(n)
		}
	}
	t.forget(placedCopy{cell, n}, first)
	t.eachRow(cell, n, func(row *missRow, f factor, _ int32) { t.updates.multiply(row, f) })
	t.placed.add(cell, n)
}

func (t *missTable) Remove(cell, n int32) {
	t.placed.remove(cell, n)
	t.forget(placedCopy{cell, n}, false)
	t.eachRow(cell, n, func(row *missRow, f factor, k int32) {
		row.divide(f, &t.updates.buffers[0], func(user View) float64 { return t.recompute(f.cellUsers, user, k) })
	})
}

// eachRow visits once each row that a copy bears on, for each pool that
// sees the cell. The index must be without the copy.
func (t *missTable) eachRow(cell, n int32, visit func(row *missRow, f factor, k int32)) {
	for part := range t.byCell[cell] {
		a := &t.byCell[cell][part]
		rows := t.matrices[a.group.number].rows
		if !t.counted(a, rows[n]) {
			visit(rows[n], factor{a, 1}, n)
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
			if !t.counted(a, rows[k]) {
				visit(rows[k], factor{a, a.profile.Utility(k, n, related.Utilities[i])}, k)
			}
		}
	}
}

// recompute is the product for one user and request, from the placement.
func (t *missTable) recompute(a *cellUsers, user View, k int32) float64 {
	miss, offers := 1.0, a.group.substitutes.ownOffers(a.profile, k, &t.sorted)
	for at, cell := range user.Cells {
		factor := 1.0
		if t.placed.of(k).has(cell) {
			factor = 1 - user.Q[at]
		}
		for _, offer := range offers {
			if t.placed.of(offer.Content).has(cell) && !(t.rule == bestDelivered && factor < 1) {
				factor *= 1 - offer.Utility*user.Q[at]
			}
		}
		miss *= factor
	}
	return miss
}
