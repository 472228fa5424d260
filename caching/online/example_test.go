package online_test

import (
	"fmt"
	"math/rand/v2"

	"github.com/softhit-sim/softhit/caching/online"
)

// A user in range of two LRU caches, each with room for two contents.
func Example() {
	network := online.NewNetwork(online.LRU{}, online.One, []float64{2, 2}, rand.NewPCG(1, 2))
	inRange := []int32{1, 0} // nearest first
	for _, content := range []int32{7, 8, 7, 9, 8} {
		taken := online.Miss
		if network.Holds(0, content) || network.Holds(1, content) {
			taken = content
		}
		inserted := network.Observe(inRange, content, 1, taken)
		fmt.Println(content, "hit:", taken == content, "inserted:", inserted)
	}
	// Output:
	// 7 hit: false inserted: 1
	// 8 hit: false inserted: 1
	// 7 hit: true inserted: 0
	// 9 hit: false inserted: 1
	// 8 hit: false inserted: 1
}
