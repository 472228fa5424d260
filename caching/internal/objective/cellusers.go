package objective

import "github.com/softhit-sim/softhit/recommender"

// cellUsers is the users of one pool who are ever in range of one cell.
type cellUsers struct {
	pool        int
	profile     *recommender.Profile
	substitutes *substituteIndex
	users       []int32   // numbered among all who share the relations
	q           []float64 // q_ij
	weighted    []float64 // the user's weight times q_ij
	total       float64   // the sum of weighted
}

// newCellUsers lists each cell's users by pool, and all users by their relations.
func newCellUsers(m *Model, s *placementIndex) ([][]cellUsers, map[*substituteIndex][]View) {
	byCell := make([][]cellUsers, m.cells)
	users := map[*substituteIndex][]View{}
	poolAt := make([]int, m.cells) // 1 + the pool of the cell's latest entry
	for i, pool := range m.pools {
		substitutes := s.substitutesOf[i]
		first := len(users[substitutes])
		users[substitutes] = append(users[substitutes], pool.Views...)
		for user, view := range pool.Views {
			for at, cell := range view.Cells {
				if poolAt[cell] != i+1 {
					poolAt[cell] = i + 1
					byCell[cell] = append(byCell[cell], cellUsers{pool: i, profile: pool.Profile, substitutes: substitutes})
				}
				a := &byCell[cell][len(byCell[cell])-1]
				a.users = append(a.users, int32(first+user))
				a.q = append(a.q, view.Q[at])
				a.weighted = append(a.weighted, view.Weight*view.Q[at])
				a.total += view.Weight * view.Q[at]
			}
		}
	}
	return byCell, users
}
