package recommender

import (
	"math"
	"math/rand/v2"
)

// Clusters splits the catalog at random into clusters of about Degree + 1
// contents, and relates each content to all the others in its cluster.
type Clusters struct{ Links }

// Relate mixes the two nearest sizes if Degree is fractional.
func (c Clusters) Relate(count int, src rand.Source) (*Relations, error) {
	return c.relate(count, src, func(degree float64, add func(a, b int)) {
		pairs := degree * float64(count)
		for first := 0; first < count; {
			size := clusterSize(float64(count-first), pairs, degree)
			for a := first; a < first+size; a++ {
				for b := first; b < a; b++ {
					add(a, b)
				}
			}
			first += size
			pairs -= float64(size) * float64(size-1)
		}
	})
}

// clusterSize sizes the next cluster, given the contents that are left and the
// directed pairs that they should still make.
func clusterSize(contents, pairs, degree float64) int {
	size := max(math.Floor(degree), min(math.Round(pairs/contents), math.Ceil(degree))) + 1
	if contents < 2*size {
		// The last two make up for a remainder: s(s-1) + (n-s)(n-s-1) = pairs.
		size = math.Round(contents/2 + math.Sqrt(max(0, (pairs+contents)/2-contents*contents/4)))
	}
	return int(min(size, contents))
}
