package online

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// contentsOf lists each cell's contents as letters, the next to be evicted first.
func contentsOf(n *Network) string {
	var cells []string
	for _, cache := range n.caches {
		letters, q := "", cache.(*lruCache)
		for place := q.first(); place != q.sentinel; place = q.entries[place].next {
			letters += string(q.entries[place].content)
		}
		cells = append(cells, letters)
	}
	return strings.Join(cells, " ")
}

func TestUpdateRules(t *testing.T) {
	for _, c := range []struct {
		name             string
		policy           Policy
		update           Update
		requested, taken int32
		want             string
		inserted         int
	}{
		{"one refreshes the nearest holder", LRU{}, One, 'a', 'a', "ax ya bz aw", 0},
		{"one is the default", LRU{}, "", 'a', 'a', "ax ya bz aw", 0},
		{"one inserts in the nearest cell", LRU{}, One, 'c', Miss, "ax ay zc aw", 1},
		{"all refreshes every holder", LRU{}, All, 'a', 'a', "xa ya bz aw", 0},
		{"all inserts in every cell", LRU{}, All, 'c', Miss, "xc yc zc aw", 3},
		{"lazy leaves copies to age", LRU{}, Lazy, 'a', 'a', "ax ay bz aw", 0},
		{"lazy refreshes a sole holder", LRU{}, Lazy, 'b', 'b', "ax ay zb aw", 0},
		{"lazy inserts in the nearest cell", LRU{}, Lazy, 'c', Miss, "ax ay zc aw", 1},
		{"a holder out of range does not count", LRU{}, One, 'w', Miss, "ax ay zw aw", 1},
		{"a soft hit is a miss to lru", LRU{}, One, 'c', 'a', "ax ay zc aw", 1},
		{"a soft hit refreshes sim-lru", SimLRU{}, One, 'c', 'a', "ax ya bz aw", 0},
		{"sim-lru follows the rule", SimLRU{}, All, 'c', 'a', "xa ya bz aw", 0},
		{"sim-lru inserts nothing once the substitute is out of range", SimLRU{}, One, 'c', 'w', "ax ay bz aw", 0},
		{"sim-lru inserts on a miss", SimLRU{}, One, 'c', Miss, "ax ay zc aw", 1},
	} {
		n := NewNetwork(c.policy, c.update, []float64{2, 2, 2, 2}, rand.NewPCG(1, 1))
		for cell, letters := range strings.Fields("ax ay bz aw") {
			for _, content := range letters {
				n.Observe([]int32{int32(cell)}, content, 1, Miss)
			}
		}
		inserted := n.Observe(nil, c.requested, 1, c.taken) + n.Observe([]int32{2, 1, 0}, c.requested, 1, c.taken)
		if got := contentsOf(n); got != c.want || inserted != c.inserted {
			t.Errorf("%s: got %q and %d inserted, want %q and %d", c.name, got, inserted, c.want, c.inserted)
		}
	}
}

func TestCellsDrawIndependently(t *testing.T) {
	const requests = 4000
	n := NewNetwork(QLRU{Q: 0.5}, All, []float64{1e18, 1e18}, rand.NewPCG(1, 1))
	var counts [3]int32
	for k := range int32(requests) {
		counts[n.Observe([]int32{0, 1}, k, 1, Miss)]++
	}
	// Four standard errors are 126.
	if counts[1] < requests/2-126 || counts[1] > requests/2+126 {
		t.Errorf("so many misses inserted in 0, 1 and 2 cells: %v", counts)
	}
}
