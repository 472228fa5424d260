package objective

import (
	"context"

	"github.com/softhit-sim/softhit/recommender"
)

// FirstGains bounds every gain from above: Gain(j, n) <= byCell[j]·byContent[n].
// With one profile that is exactly the gain in an empty placement.
// They mean nothing once ctx is done.
func (m *Model) FirstGains(ctx context.Context) (byCell, byContent []float64) {
	byCell, byContent = make([]float64, m.cells), make([]float64, m.contents)
	type demand struct {
		popularity *float64
		relations  *recommender.Relations
		spread     recommender.Spread
	}
	done := map[demand]bool{}
	for _, pool := range m.pools {
		for _, view := range pool.Views {
			for at, cell := range view.Cells {
				if view.Q == nil {
					byCell[cell] += view.Weight
				} else {
					byCell[cell] += view.Weight * view.Q[at]
				}
			}
		}
		key := demand{&pool.Profile.Popularity[0], pool.Profile.Relations, pool.Profile.Spread}
		if m.rule != custom {
			key.spread.Seed = 0 // firstGain holds for every seed
		}
		if !done[key] && ctx.Err() == nil {
			done[key] = true
			for n := range byContent {
				byContent[n] = max(byContent[n], m.firstGain(pool.Profile, int32(n)))
			}
		}
	}
	return byCell, byContent
}

// firstGain bounds Σ_k p_k·(the value of a request for k if only n is in reach).
func (m *Model) firstGain(profile *recommender.Profile, n int32) float64 {
	row, sum := profile.Relations.StandsInFor(n), 0.0
	switch {
	case m.rule == custom:
		offer := []recommender.Offer{{Content: n}}
		for i, k := range row.Contents {
			offer[0].Utility = profile.Utility(k, n, row.Utilities[i])
			sum += profile.Popularity[k] * m.serving.Value(offer)
		}
	case profile.Spread.Width > 0:
		for i, k := range row.Contents {
			sum += profile.Popularity[k] * (row.Utilities[i] + profile.Spread.HalfWidth(row.Utilities[i]))
		}
	default:
		for i, k := range row.Contents {
			sum += profile.Popularity[k] * row.Utilities[i]
		}
	}
	return profile.Popularity[n] + sum/m.maxUtility
}

// Components names, for each cell, the lowest cell that it is linked to by views
// that see both. What one connected component holds changes no gain in another.
func (m *Model) Components() []int32 {
	component := make([]int32, m.cells)
	for cell := range component {
		component[cell] = int32(cell)
	}
	root := func(cell int32) int32 {
		for component[cell] != cell {
			component[cell] = component[component[cell]]
			cell = component[cell]
		}
		return cell
	}
	for _, pool := range m.pools {
		for _, view := range pool.Views {
			for _, cell := range view.Cells[1:] {
				a, b := root(view.Cells[0]), root(cell)
				component[max(a, b)] = min(a, b)
			}
		}
	}
	for cell := range component {
		component[cell] = root(int32(cell))
	}
	return component
}

// IsolatedCells numbers cells from 1, so that those with the same number have the
// same gains but for a factor: they are never seen with another cell, and by one
// pool only. All other cells get 0.
func (m *Model) IsolatedCells() []int {
	const mixed = -1
	kind := make([]int, m.cells)
	for i, pool := range m.pools {
		for _, view := range pool.Views {
			for _, cell := range view.Cells {
				if !m.independent && len(view.Cells) == 1 && (kind[cell] == 0 || kind[cell] == i+1) {
					kind[cell] = i + 1
				} else {
					kind[cell] = mixed
				}
			}
		}
	}
	for cell := range kind {
		kind[cell] = max(0, kind[cell])
	}
	return kind
}

// Overlaps lists, for each cell, the cells of the views that see it with others.
// The lists are the views' own.
func (m *Model) Overlaps() [][][]int32 {
	overlaps := make([][][]int32, m.cells)
	for _, pool := range m.pools {
		for _, view := range pool.Views {
			for _, cell := range view.Cells {
				if len(view.Cells) > 1 {
					overlaps[cell] = append(overlaps[cell], view.Cells)
				}
			}
		}
	}
	return overlaps
}

// Relations is the matrix of the first pool that takes substitutes, or nil.
func (m *Model) Relations() *recommender.Relations {
	for _, pool := range m.pools {
		if pool.Profile.Relations != nil {
			return pool.Profile.Relations
		}
	}
	return nil
}

// GainCost estimates the cost of one gain near a placement, in units of about one
// relation looked at for a handful of views. It depends on no clock.
func (m *Model) GainCost(placement [][]int32) float64 {
	perView := 1.0 / 32
	switch {
	case m.rule == bestExpected:
		perView = 4
	case m.independent && m.rule != anyAccepted:
		perView = 1
	case m.rule == firstAccepted || m.rule == custom:
		perView = 1.0 / 8
	}
	copies, cost := 0, 0.0
	for _, contents := range placement {
		copies += len(contents)
	}
	views := make([]float64, m.cells)
	for _, pool := range m.pools {
		var cells []int32
		for _, view := range pool.Views {
			for _, cell := range view.Cells {
				if views[cell]++; views[cell] == 1 {
					cells = append(cells, cell)
				}
			}
		}
		for _, cell := range cells {
			for _, n := range placement[cell] {
				requests := 1 + len(pool.Profile.Relations.StandsInFor(n).Contents)
				cost += float64(requests) * (0.5 + perView*views[cell])
			}
			views[cell] = 0
		}
	}
	return max(1, cost/float64(max(1, copies)))
}
