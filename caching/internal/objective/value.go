package objective

import (
	"context"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// Value is the objective for a placement: the mean satisfaction of a request.
func (m *Model) Value(ctx context.Context, placement [][]int32) (float64, error) {
	if m.valuesByGains() {
		return m.sumOfGains(ctx, placement)
	}
	v := &valuation{
		formulas: formulas{Model: m},
		reduced:  newReduced(m.contents),
		held:     make([][]int32, len(placement)),
		poolAt:   make([]int, len(placement)),
		sameAs:   firstIdentical(placement),
		mergedAt: make([]int32, len(placement)),
	}
	total := 0.0
	for i, pool := range m.pools {
		if ctx.Err() != nil {
			break
		}
		v.selectPool(i, placement)
		hard := pool.Profile.Relations == nil
		if cells := v.commonCells(pool); cells != nil && !hard {
			total += v.ofUsersByRequest(ctx, pool.Views, cells)
			continue
		}
		for _, view := range pool.Views {
			if ctx.Err() != nil {
				return 0, ctx.Err()
			}
			total += view.Weight * v.ofView(view, hard)
		}
	}
	return total, ctx.Err()
}

// A valuation works through the views one by one, touching only the requests
// that their cells can serve. Contents and requests go by their reduced numbers.
type valuation struct {
	formulas
	reduced
	held   [][]int32 // by cell
	poolAt []int     // by cell, 1 + the pool whose numbers held has

	sameAs   []int32 // by cell, the first cell with the same contents
	mergedAt []int32 // by cell, 1 + its place in merged
	merged   View

	worth   []float64 // by request; 0 between views
	touched []int32   // the first count are the requests whose worth is above 0
	count   int

	inReach  []bool // by content; false between views
	distinct []int32
	lists    requestLists
	offered  []recommender.Offer
}

// selectPool reduces the catalog to what one pool's cells hold.
func (v *valuation) selectPool(pool int, placement [][]int32) {
	profile := v.pools[pool].Profile
	v.reset()
	for _, view := range v.pools[pool].Views {
		for _, cell := range view.Cells {
			if cell = v.sameAs[cell]; v.poolAt[cell] == pool+1 {
				continue
			}
			v.poolAt[cell] = pool + 1
			v.add(profile, placement[cell])
			zeroed(&v.held[cell], len(placement[cell]))
			for i, n := range placement[cell] {
				v.held[cell][i] = v.slot[n] - 1
			}
		}
	}
	v.relate(profile, v.rule != bestExpected) // requests with one mean may differ in F_kn
	zeroed(&v.worth, len(v.requests))
	zeroed(&v.touched, len(v.requests)+1)
	zeroed(&v.lists.last, len(v.requests))
	zeroed(&v.inReach, len(v.heldContents))
}

func (v *valuation) contentsOf(cell int32) []int32 { return v.held[v.sameAs[cell]] }

func (v *valuation) ofView(view View, hard bool) float64 {
	if !v.independent || hard || v.rule == bestDelivered || v.rule == bestExpected {
		view = v.mergeIdentical(view)
	}
	switch {
	case v.independent && (hard || v.rule == anyAccepted):
		return v.equation12(view)
	case v.independent:
		return v.ofUserByRequest(view)
	case hard || v.rule == anyAccepted:
		return v.equation1(v.reachable(view))
	case v.rule == bestDelivered:
		return v.equation16(v.reachable(view))
	}
	return v.ofSetByRequest(v.reachable(view))
}

// equation12 is one user's part of Eq. 12: Σ_k p_k (1 - Π_j Π_n (1 - u_kn x_nj q_j)).
func (v *valuation) equation12(user View) float64 {
	for at, cell := range user.Cells {
		v.offerAll(v.contentsOf(cell), user.Q[at])
	}
	return v.collect()
}

// equation1 is Σ_k p_k (1 - Π_n (1 - u_kn)) over the contents n in reach: Eq. 1
// for one cell, and one coverage set's part of the sets objective.
func (v *valuation) equation1(contents []int32) float64 {
	v.offerAll(contents, 1)
	return v.collect()
}

// offerAll multiplies 1 - worth[k] by 1 - u_kn·q, for each content n.
func (v *valuation) offerAll(contents []int32, q float64) {
	worth, touched, count := v.worth, v.touched, v.count
	for _, n := range contents {
		count = setWorth(worth, touched, count, n, worth[n]+(1-worth[n])*q)
		for _, use := range v.heldContents[n].uses {
			k := use.request
			count = setWorth(worth, touched, count, k, worth[k]+(1-worth[k])*q*use.utility)
		}
	}
	v.count = count
}

// equation16 is Σ_k p_k max_n u_kn / U_max over the contents n in reach.
func (v *valuation) equation16(contents []int32) float64 {
	for _, n := range contents {
		for _, use := range v.heldContents[n].uses {
			v.count = setWorth(v.worth, v.touched, v.count, use.request, max(v.worth[use.request], use.utility/v.maxUtility))
		}
	}
	for _, n := range contents {
		v.count = setWorth(v.worth, v.touched, v.count, n, 1)
	}
	return v.collect()
}

// setWorth returns the new count of requests touched. Whether k is new to them
// is hard to predict, so it is written without a branch.
func setWorth(worth []float64, touched []int32, count int, k int32, value float64) int {
	before, after := math.Float64bits(worth[k]), math.Float64bits(value)
	touched[count], worth[k] = k, value
	return count + int(((before-1)&^before&-after)>>63) // 1 if before is 0 and after is not
}

// collect is Σ_k p_k·worth[k]. It clears worth for the next view.
func (v *valuation) collect() float64 {
	sum := 0.0
	for _, k := range v.touched[:v.count] {
		sum += v.requests[k].popularity * v.worth[k]
		v.worth[k] = 0
	}
	v.count = 0
	return sum
}

func (v *valuation) ofSetByRequest(contents []int32) float64 {
	v.list(contents, 0)
	return v.lists.sum(v.requests, func(k int32, copies []heldCopy) float64 {
		v.offered = v.offered[:0]
		for _, c := range copies {
			if c.Content == k {
				return 1
			}
			v.offered = append(v.offered, c.Offer)
		}
		return v.ofSet(k, v.offered)
	})
}

func (v *valuation) ofUserByRequest(user View) float64 {
	for at, cell := range user.Cells {
		v.list(v.contentsOf(cell), int32(at))
	}
	return v.lists.sum(v.requests, func(k int32, copies []heldCopy) float64 {
		return v.ofUser(k, copies, user.Q)
	})
}

// commonCells lists all the cells of a pool, if ofUsersByRequest suits it: its
// users see half of them on average, and a q_ij of 0 changes nothing.
func (v *valuation) commonCells(pool Pool) []int32 {
	if !v.independent || v.rule != bestDelivered && v.rule != firstAccepted {
		return nil
	}
	var cells []int32
	for _, user := range pool.Views {
		cells = append(cells, user.Cells...)
	}
	entries := len(cells)
	slices.Sort(cells)
	if cells = slices.Compact(cells); len(cells)*len(pool.Views) > 2*entries {
		return nil
	}
	return cells
}

// ofUsersByRequest lists and sorts a request's copies once for all users.
func (v *valuation) ofUsersByRequest(ctx context.Context, users []View, cells []int32) float64 {
	q := make([]float64, len(users)*len(cells))
	for i, user := range users {
		for at, cell := range user.Cells {
			j, _ := slices.BinarySearch(cells, cell)
			q[i*len(cells)+j] = user.Q[at]
		}
	}
	for j, cell := range cells {
		v.list(v.contentsOf(cell), int32(j))
	}
	return v.lists.sum(v.requests, func(k int32, copies []heldCopy) (sum float64) {
		for i := 0; i < len(users) && ctx.Err() == nil; i++ {
			sum += users[i].Weight * v.ofUser(k, copies, q[i*len(cells):][:len(cells)])
		}
		return sum
	})
}

// list adds a cell's contents to the lists of the requests that they can serve.
func (v *valuation) list(contents []int32, cell int32) {
	for _, n := range contents {
		s := v.heldContents[n]
		v.lists.add(n, heldCopy{recommender.Offer{Content: s.content, Utility: v.maxUtility}, cell})
		for _, use := range s.uses {
			v.lists.add(use.request, heldCopy{recommender.Offer{Content: s.content, Utility: use.utility}, cell})
		}
	}
}

// reachable is R(G), the distinct contents that a set's cells hold.
func (v *valuation) reachable(set View) []int32 {
	if len(set.Cells) == 1 {
		return v.contentsOf(set.Cells[0])
	}
	v.distinct = v.distinct[:0]
	for _, cell := range set.Cells {
		for _, n := range v.contentsOf(cell) {
			if !v.inReach[n] {
				v.inReach[n] = true
				v.distinct = append(v.distinct, n)
			}
		}
	}
	for _, n := range v.distinct {
		v.inReach[n] = false
	}
	return v.distinct
}

// mergeIdentical turns cells with the same contents into one, which is in range
// when any of them is. That changes no formula in which a copy counts once.
func (v *valuation) mergeIdentical(view View) View {
	cells, q := v.merged.Cells[:0], v.merged.Q[:0]
	for i, cell := range view.Cells {
		cell = v.sameAs[cell]
		if v.mergedAt[cell] == 0 {
			cells, q = append(cells, cell), append(q, 0)
			v.mergedAt[cell] = int32(len(cells))
		}
		if view.Q != nil {
			at := v.mergedAt[cell] - 1
			q[at] += (1 - q[at]) * view.Q[i]
		}
	}
	for _, cell := range cells {
		v.mergedAt[cell] = 0
	}
	v.merged = View{Cells: cells, Q: q}
	return v.merged
}

// firstIdentical maps each cell to an earlier one with the same list, or to itself.
func firstIdentical(placement [][]int32) []int32 {
	sameAs := make([]int32, len(placement))
	first := map[uint64]int32{}
	for cell, contents := range placement {
		hash := uint64(len(contents))
		for _, n := range contents {
			hash = (hash ^ uint64(n)) * 1099511628211 // FNV's prime
		}
		other, seen := first[hash]
		if !seen || !slices.Equal(placement[other], contents) {
			other = int32(cell)
			first[hash] = other
		}
		sameAs[cell] = other
	}
	return sameAs
}
