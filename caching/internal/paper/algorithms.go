package paper

import "slices"

// Algorithm1 fills a single cache with C of the contents K, which are of equal
// size. Here and below, a tie goes to the content that comes first in K.
func Algorithm1(f func(S []int32) float64, K []int32, C int) (S []int32) {
	rest := slices.Clone(K)
	for len(S) < C && len(rest) > 0 {
		n := argmax(rest, func(l int32) float64 { return f(append(slices.Clip(S), l)) })
		S = append(S, rest[n])
		rest = slices.Delete(rest, n, n+1)
	}
	return S
}

// Algorithm2 fills a single cache of capacity C with contents of sizes s.
func Algorithm2(f func(S []int32) float64, K []int32, s []float64, C float64) []int32 {
	ofOneCell := func(X Placement) float64 { return f(X[0]) }
	S1 := ModifiedGreedy(ofOneCell, K, s, s, []float64{C})[0]
	S2 := ModifiedGreedy(ofOneCell, K, ones(len(s)), s, []float64{C})[0]
	if f(S1) > f(S2) {
		return S1
	}
	return S2
}

// FemtoGreedy is the greedy of Section IV: Algorithm 1 over pairs of a content
// and a cell, for cells of capacities C.
func FemtoGreedy(f func(X Placement) float64, K []int32, C []float64) Placement {
	return ModifiedGreedy(f, K, ones(len(K)), ones(len(K)), C)
}

// ModifiedGreedy is lines 9 on of Algorithm 2, for any number of cells. It
// differs from the page in two ways, without which Theorem 2 fails: it ranks by
// the marginal gain over w, and it charges the size s whatever w is.
func ModifiedGreedy(f func(X Placement) float64, K []int32, w, s, C []float64) Placement {
	type pair struct {
		n int32
		j int
	}
	var rest []pair
	for _, n := range K {
		for j := range C {
			rest = append(rest, pair{n, j})
		}
	}
	X, c := make(Placement, len(C)), make([]float64, len(C))
	for {
		rest = slices.DeleteFunc(rest, func(l pair) bool { return c[l.j]+s[l.n] > C[l.j] || slices.Contains(X[l.j], l.n) })
		if len(rest) == 0 {
			return X
		}
		now := f(X)
		best := rest[argmax(rest, func(l pair) float64 { return (f(With(X, l.j, l.n)) - now) / w[l.n] })]
		X = With(X, best.j, best.n)
		c[best.j] += s[best.n]
	}
}

// With is X ∪ {(n, j)}. It leaves X as it is.
func With(X Placement, j int, n int32) Placement {
	X = slices.Clone(X)
	X[j] = append(slices.Clip(X[j]), n)
	return X
}

// argmax is the index of the first item with the highest score. Scores that
// differ only by rounding count as equal.
func argmax[T any](items []T, score func(T) float64) (best int) {
	highest := score(items[0])
	for i := 1; i < len(items); i++ {
		if s := score(items[i]); s > highest+1e-14+1e-10*highest {
			best, highest = i, s
		}
	}
	return best
}

func ones(count int) []float64 { return slices.Repeat([]float64{1}, count) }
