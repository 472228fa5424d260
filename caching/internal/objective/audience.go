package objective

import "github.com/softhit-sim/softhit/recommender"

// An audience is the users of one pool who are ever in range of one cell.
type audience struct {
	pool     int
	profile  *recommender.Profile
	shelf    *shelf
	users    []int32   // numbered among those of the shelf
	q        []float64 // q_ij
	weighted []float64 // the user's weight times q_ij
	total    float64   // the sum of weighted
}

// newAudiences lists each cell's audiences, and each shelf's users.
func newAudiences(m *Model, s *stock) ([][]audience, map[*shelf][]View) {
	audiences := make([][]audience, m.cells)
	users := map[*shelf][]View{}
	poolAt := make([]int, m.cells) // 1 + the pool of the cell's latest audience
	for i, pool := range m.pools {
		shelf := s.shelfOf[i]
		first := len(users[shelf])
		users[shelf] = append(users[shelf], pool.Views...)
		for user, view := range pool.Views {
			for at, cell := range view.Cells {
				if poolAt[cell] != i+1 {
					poolAt[cell] = i + 1
					audiences[cell] = append(audiences[cell], audience{pool: i, profile: pool.Profile, shelf: shelf})
				}
				a := &audiences[cell][len(audiences[cell])-1]
				a.users = append(a.users, int32(first+user))
				a.q = append(a.q, view.Q[at])
				a.weighted = append(a.weighted, view.Weight*view.Q[at])
				a.total += view.Weight * view.Q[at]
			}
		}
	}
	return audiences, users
}
