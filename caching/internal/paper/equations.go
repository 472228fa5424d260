// Package paper has the equations and algorithms of Sermpezis, Giannakas,
// Spyropoulos and Vigneri, "Soft Cache Hits" (2018), in the paper's symbols and
// with no regard to speed. The tests hold the planner against them.
package paper

// A User is the paper's user i.
type User struct {
	P []float64                // p_k^i, as a share of all users' requests
	U func(k, n int32) float64 // u_kn^i; u_kk is 1, or U_max under delivery
	Q []float64                // q_ij by cell; with a single cache, q_i is Q[0]
}

// A Placement is X: x_nj = 1 for the contents n that are listed for cell j.
type Placement = [][]int32

// Equation5 is the hit ratio of a single cache that holds S:
//
//	Σ_i Σ_k p_k^i · q_i · (1 - Π_n (1 - u_kn^i · x_n))
func Equation5(users []User, S []int32) (f float64) {
	for _, i := range users {
		for k, p := range i.P {
			miss := 1.0
			for _, n := range S {
				miss *= 1 - i.U(int32(k), n)
			}
			f += p * i.Q[0] * (1 - miss)
		}
	}
	return f
}

// Equation12 is the hit ratio of femtocaching:
//
//	Σ_i Σ_k p_k^i · (1 - Π_j Π_n (1 - u_kn^i · x_nj · q_ij))
func Equation12(users []User, X Placement) (f float64) {
	for _, i := range users {
		for k, p := range i.P {
			miss := 1.0
			for j, q := range i.Q {
				for _, n := range X[j] {
					miss *= 1 - i.U(int32(k), n)*q
				}
			}
			f += p * (1 - miss)
		}
	}
	return f
}

// Equation17 is the satisfaction when the best related content is delivered:
//
//	Σ_i Σ_k p_k^i · E_G[max_{n,j} (u_kn^i · x_nj · Q_ij)]
func Equation17(users []User, X Placement) (f float64) {
	for _, i := range users {
		for k, p := range i.P {
			f += p * Expectation(i.Q, func(G []int) (best float64) {
				for _, j := range G {
					for _, n := range X[j] {
						best = max(best, i.U(int32(k), n))
					}
				}
				return best
			})
		}
	}
	return f
}

// Expectation is E_G[value(G)], where P{G} = Π_{j in G} q_j · Π_{j not in G} (1 - q_j).
func Expectation(q []float64, value func(G []int) float64) (mean float64) {
	for members := range 1 << len(q) {
		var G []int
		chance := 1.0
		for j := range q {
			if members>>j&1 != 0 {
				G, chance = append(G, j), chance*q[j]
			} else {
				chance *= 1 - q[j]
			}
		}
		if chance > 0 {
			mean += chance * value(G)
		}
	}
	return mean
}
