package objective

import (
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// A userGroup is users who are numbered together: those of one large pool, or of
// all the small pools that share a substituteIndex.
type userGroup struct {
	number      int
	substitutes *substituteIndex
	users       []View
	byPlace     []View // the same with places for cells, if rows keep sums
	large       bool
	alike       bool // all users have the same utilities
}

// largePool is the least number of users in a large pool. Tests lower it.
var largePool = 256

// cellUsers is the users of one pool who are ever in range of one cell.
type cellUsers struct {
	cell     int32
	place    int32 // of the cell in a row's sums
	pool     int
	profile  *recommender.Profile
	group    *userGroup
	users    []int32   // numbered within the group
	q        []float64 // q_ij
	weighted []float64 // the user's weight times q_ij
	total    float64   // the sum of weighted
	overlaps holders   // in a large group, all the cells that these users see
}

// newCellUsers lists each cell's users by pool, and each pool's group.
func newCellUsers(m *Model, s *placementIndex) (byCell [][]cellUsers, groupOf []*userGroup) {
	byCell = make([][]cellUsers, m.cells)
	small, groups := map[*substituteIndex]*userGroup{}, 0
	poolAt := make([]int, m.cells) // 1 + the pool of the cell's latest entry
	for i, pool := range m.pools {
		substitutes, views, large := s.substitutesOf[i], pool.Views, len(pool.Views) >= largePool
		group := small[substitutes]
		if group == nil || large {
			group, groups = &userGroup{number: groups, substitutes: substitutes, large: large, alike: true}, groups+1
		}
		if large {
			views = m.byPosition(views)
		} else {
			small[substitutes] = group
		}
		first := len(group.users)
		group.users, group.alike = append(group.users, views...), group.alike && pool.Profile.Spread.Width == 0
		groupOf = append(groupOf, group)
		for user, view := range views {
			for at, cell := range view.Cells {
				if poolAt[cell] != i+1 {
					poolAt[cell] = i + 1
					byCell[cell] = append(byCell[cell], cellUsers{cell: cell, pool: i, profile: pool.Profile, group: group})
				}
				a := &byCell[cell][len(byCell[cell])-1]
				a.users = append(a.users, int32(first+user))
				a.q = append(a.q, view.Q[at])
				a.weighted = append(a.weighted, view.Weight*view.Q[at])
				a.total += view.Weight * view.Q[at]
			}
		}
	}
	return byCell, groupOf
}

// contiguous copies rows so that they follow one another in memory.
func contiguous(views []View) []View {
	entries := entriesOf(views)
	cells, q := make([]int32, 0, entries), make([]float64, 0, entries)
	views = slices.Clone(views)
	for i, view := range views {
		from := len(cells)
		cells, q = append(cells, view.Cells...), append(q, view.Q...)
		views[i].Cells, views[i].Q = cells[from:], q[from:]
	}
	return views
}

// entriesOf counts the pairs of a view and one of its cells.
func entriesOf(views []View) (entries int) {
	for _, view := range views {
		entries += len(view.Cells)
	}
	return entries
}

func (a *cellUsers) memoPart(number int) memoPart {
	return memoPart{a.cell, number, a.profile.Relations, a}
}

// maySee is true of any cell, unless overlaps has been found.
func (a *cellUsers) maySee(cell int32) bool { return a.overlaps.count == 0 || a.overlaps.has(cell) }

// findOverlaps fills in overlaps. It borrows seen, which is by cell.
func (a *cellUsers) findOverlaps(seen []bool) {
	clear(seen)
	for _, user := range a.users {
		for _, cell := range a.group.users[user].Cells {
			if !seen[cell] {
				seen[cell] = true
				a.overlaps.add(cell, len(seen))
			}
		}
	}
}
