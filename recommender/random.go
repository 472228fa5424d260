package recommender

import "math/rand/v2"

// Random relates each pair of contents independently, with the same probability:
// an Erdős–Rényi graph.
type Random struct{ Links }

// Relate jumps from one related pair to the next, so its time is linear.
func (r Random) Relate(count int, src rand.Source) (*Relations, error) {
	return r.relate(count, src, func(degree float64, add func(a, b int)) {
		p := degree / float64(count-1)
		for a := range count {
			for b := skip(p, a, src); b < a; b += 1 + skip(p, a, src) {
				add(a, b)
			}
		}
	})
}
