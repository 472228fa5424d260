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
		first := 0
		for _, size := range clusterSizes(float64(count), degree) {
			for a := first; a < first+size; a++ {
				for b := first; b < a; b++ {
					add(a, b)
				}
			}
			first += size
		}
	})
}

// clusterSizes aims each cluster at the degree that the contents left still need.
func clusterSizes(left, degree float64) (sizes []int) {
	for pairs := degree * left; ; {
		size := max(math.Floor(degree), min(math.Round(pairs/left), math.Ceil(degree))) + 1
		if left <= 2*size {
			// The last two make up for a remainder: s(s-1) + (n-s)(n-s-1) = pairs.
			size = min(left, math.Round(left/2+math.Sqrt(max(0, (pairs+left)/2-left*left/4))))
			return append(sizes, int(size), int(left-size))
		}
		sizes = append(sizes, int(size))
		left, pairs = left-size, pairs-size*(size-1)
	}
}
