package objective

import (
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// Value is the objective for a placement: the mean satisfaction of a request.
func (m *Model) Value(placement [][]int32) float64 {
	v := &valuation{
		formulas:  formulas{Model: m},
		placement: placement,
		twin:      firstTwins(placement),
		twinAt:    make([]int32, len(placement)),
		worth:     make([]float64, m.contents),
		touched:   make([]int32, m.contents+1),
	}
	total := 0.0
	for _, pool := range m.pools {
		v.profile = pool.Profile
		for _, view := range pool.Views {
			total += view.Weight * v.ofView(view)
		}
	}
	return total
}

// A valuation works through the views one by one, touching only the requests
// that their cells can serve.
type valuation struct {
	formulas
	placement [][]int32
	profile   *recommender.Profile

	twin   []int32 // by cell, the first one with the same contents
	twinAt []int32 // by cell, 1 + its place in merged
	merged View

	worth   []float64 // by request; 0 between views
	touched []int32   // the first count are the requests whose worth is above 0
	count   int

	inReach  []bool // by content; false between views
	distinct []int32
	lists    requestLists
	offers   []recommender.Offer
}

func (v *valuation) ofView(view View) float64 {
	hard := v.profile.Relations == nil
	if !v.independent || hard || v.rule == bestDelivered || v.rule == bestDrawn {
		view = v.mergeTwins(view)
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
		v.offerAll(v.placement[cell], user.Q[at])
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
	for _, n := range contents {
		v.set(n, v.worth[n]+(1-v.worth[n])*q)
		row := v.profile.Relations.StandsInFor(n)
		for i, k := range row.Contents {
			v.set(k, v.worth[k]+(1-v.worth[k])*q*v.profile.Utility(k, n, row.Utilities[i]))
		}
	}
}

// equation16 is Σ_k p_k max_n u_kn / U_max over the contents n in reach.
func (v *valuation) equation16(contents []int32) float64 {
	for _, n := range contents {
		row := v.profile.Relations.StandsInFor(n)
		for i, k := range row.Contents {
			v.set(k, max(v.worth[k], v.profile.Utility(k, n, row.Utilities[i])/v.maxUtility))
		}
	}
	for _, n := range contents {
		v.set(n, 1)
	}
	return v.collect()
}

func (v *valuation) set(k int32, worth float64) {
	v.touched[v.count] = k
	if v.worth[k] == 0 && worth != 0 {
		v.count++
	}
	v.worth[k] = worth
}

// collect is Σ_k p_k·worth[k]. It clears worth for the next view.
func (v *valuation) collect() float64 {
	sum := 0.0
	for _, k := range v.touched[:v.count] {
		sum += v.profile.Popularity[k] * v.worth[k]
		v.worth[k] = 0
	}
	v.count = 0
	return sum
}

func (v *valuation) ofSetByRequest(contents []int32) float64 {
	v.list(contents, 0)
	return v.lists.sum(v.profile.Popularity, func(k int32, copies []held) float64 {
		v.offers = v.offers[:0]
		for _, c := range copies {
			if c.Content == k {
				return 1
			}
			v.offers = append(v.offers, c.Offer)
		}
		return v.ofSet(k, v.offers)
	})
}

func (v *valuation) ofUserByRequest(user View) float64 {
	for at, cell := range user.Cells {
		v.list(v.placement[cell], int32(at))
	}
	return v.lists.sum(v.profile.Popularity, func(k int32, copies []held) float64 {
		return v.ofUser(k, copies, user.Q)
	})
}

// list files a cell's contents under the requests that they can serve.
func (v *valuation) list(contents []int32, cell int32) {
	if v.lists.last == nil {
		v.lists.last = make([]int32, v.contents)
	}
	for _, n := range contents {
		v.lists.add(n, held{recommender.Offer{Content: n, Utility: v.maxUtility}, cell})
		row := v.profile.Relations.StandsInFor(n)
		for i, k := range row.Contents {
			v.lists.add(k, held{recommender.Offer{Content: n, Utility: v.profile.Utility(k, n, row.Utilities[i])}, cell})
		}
	}
}

// reachable is R(G), the distinct contents that a set's cells hold.
func (v *valuation) reachable(set View) []int32 {
	if len(set.Cells) == 1 {
		return v.placement[set.Cells[0]]
	}
	if v.inReach == nil {
		v.inReach = make([]bool, v.contents)
	}
	v.distinct = v.distinct[:0]
	for _, cell := range set.Cells {
		for _, n := range v.placement[cell] {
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

// mergeTwins turns cells with the same contents into one, which is in range
// when any of them is. That changes no formula in which a copy counts once.
func (v *valuation) mergeTwins(view View) View {
	cells, q := v.merged.Cells[:0], v.merged.Q[:0]
	for i, cell := range view.Cells {
		cell = v.twin[cell]
		if v.twinAt[cell] == 0 {
			cells, q = append(cells, cell), append(q, 0)
			v.twinAt[cell] = int32(len(cells))
		}
		if view.Q != nil {
			at := v.twinAt[cell] - 1
			q[at] += (1 - q[at]) * view.Q[i]
		}
	}
	for _, cell := range cells {
		v.twinAt[cell] = 0
	}
	v.merged = View{Cells: cells, Q: q}
	return v.merged
}

// firstTwins maps each cell to an earlier one with the same list, or to itself.
func firstTwins(placement [][]int32) []int32 {
	twin := make([]int32, len(placement))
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
		twin[cell] = other
	}
	return twin
}
