package online

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/recommender"
)

var policies = []Policy{LRU{}, FIFO{}, LFU{}, RandomEvict{}, QLRU{Q: 0.4}, SimLRU{}}

// A plainCache is each policy's rule as the manual states it, on a slice.
type plainCache struct {
	policy   Policy
	capacity float64
	src      rand.Source
	items    []plainItem
	clock    int
}

type plainItem struct {
	content              int32
	size                 float64
	inserted, used, hits int
}

func (c *plainCache) Refresh(content int32) bool {
	i := slices.IndexFunc(c.items, func(item plainItem) bool { return item.content == content })
	if i >= 0 {
		c.clock++
		c.items[i].used = c.clock
		c.items[i].hits++
	}
	return i >= 0
}

func (c *plainCache) Insert(content int32, size float64) bool {
	if p, ok := c.policy.(QLRU); ok && stream.Unit(c.src.Uint64()) >= p.Q || size > c.capacity {
		return false
	}
	for c.taken()+size > c.capacity {
		c.items[c.victim()] = c.items[len(c.items)-1]
		c.items = c.items[:len(c.items)-1]
	}
	c.clock++
	c.items = append(c.items, plainItem{content, size, c.clock, c.clock, 0})
	return true
}

func (c *plainCache) taken() (total float64) {
	for _, item := range c.items {
		total += item.size
	}
	return total
}

func (c *plainCache) victim() int {
	order := func(a, b plainItem) int { return a.used - b.used }
	switch c.policy.(type) {
	case RandomEvict:
		return rand.New(c.src).IntN(len(c.items))
	case FIFO:
		order = func(a, b plainItem) int { return a.inserted - b.inserted }
	case LFU:
		order = func(a, b plainItem) int { return cmp.Or(a.hits-b.hits, a.used-b.used) }
	}
	return slices.Index(c.items, slices.MinFunc(c.items, order))
}

// step is one request to a cache on its own.
func step(cache Cache, content int32, size float64) (hit bool) {
	if cache.Refresh(content) {
		return true
	}
	cache.Insert(content, size)
	return false
}

// The twins get equal seeds, so agreement also shows that a policy is reproducible.
func TestEveryPolicyAgreesWithItsPlainRule(t *testing.T) {
	for _, policy := range policies {
		t.Run(fmt.Sprintf("%T", policy), func(t *testing.T) {
			for seed := range uint64(150) {
				compareWithPlain(t, policy, seed)
			}
		})
	}
}

func compareWithPlain(t *testing.T, policy Policy, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 0))
	capacity := float64(random.IntN(80)) / 2
	contents := make([]sizedContent, 1+random.IntN(60))
	for i := range contents {
		contents[i] = sizedContent{int32(i) + 64*random.Int32N(1<<24)*int32(seed%3/2), 1}
		if seed%2 == 0 {
			contents[i].size = float64(random.IntN(12) * random.IntN(4))
		}
	}
	cache := policy.NewCache(capacity, rand.NewPCG(seed, 1))
	plain := &plainCache{policy: policy, capacity: capacity, src: rand.NewPCG(seed, 1)}
	for i := range 500 {
		c := contents[random.IntN(1+random.IntN(len(contents)))]
		hit := plain.Refresh(c.content)
		if cache.Holds(c.content) != hit || cache.Refresh(c.content) != hit {
			t.Fatalf("seed %d, request %d: the plain rule says hit = %v", seed, i, hit)
		}
		if !hit && cache.Insert(c.content, c.size) != plain.Insert(c.content, c.size) {
			t.Fatalf("seed %d, request %d: only one of the two inserted", seed, i)
		}
		taken := 0.0
		for _, other := range contents {
			if cache.Holds(other.content) {
				taken += other.size
			}
		}
		if taken > capacity || taken != plain.taken() {
			t.Fatalf("seed %d, request %d: holds %v of %v, want %v", seed, i, taken, capacity, plain.taken())
		}
	}
}

func TestAContentLargerThanTheCacheEvictsNothing(t *testing.T) {
	for _, policy := range policies {
		cache := policy.NewCache(10, rand.NewPCG(1, 1))
		for range 50 {
			step(cache, 1, 10)
		}
		for range 50 {
			step(cache, 2, 10.5)
		}
		if !cache.Holds(1) || cache.Holds(2) {
			t.Errorf("%T holds 1: %v, 2: %v", policy, cache.Holds(1), cache.Holds(2))
		}
	}
}

func TestRoundingNeverFillsAnEmptyCache(t *testing.T) {
	for _, policy := range []Policy{LRU{}, LFU{}, RandomEvict{}} {
		cache, random := policy.NewCache(1e-3, rand.NewPCG(1, 1)), rand.New(rand.NewPCG(1, 2))
		for k := range int32(3000) {
			size := []float64{1e-3, 1e-4 * random.Float64()}[min(k%7, 1)]
			if !cache.Insert(k, size) || !cache.Holds(k) {
				t.Fatalf("%T refused content %d", policy, k)
			}
		}
	}
}

func TestAFullCacheAllocatesNothing(t *testing.T) {
	requests := zipfRequests(2000, 20_000)
	for _, policy := range policies {
		network := NewNetwork(policy, One, []float64{100}, rand.NewPCG(1, 1))
		inRange := []int32{0}
		allocations := testing.AllocsPerRun(3, func() {
			for _, k := range requests {
				network.Observe(inRange, k, 1, Miss)
			}
		})
		if allocations > 0 {
			t.Errorf("%T: %v allocations", policy, allocations)
		}
	}
}

func zipfRequests(contents, count int) []int32 {
	sampler, src := recommender.NewSampler(recommender.Zipf{Exponent: 0.8}.Weights(contents, nil)), rand.NewPCG(1, 2)
	requests := make([]int32, count)
	for i := range requests {
		requests[i] = sampler.Pick(src.Uint64())
	}
	return requests
}

func BenchmarkStep(b *testing.B) {
	for _, size := range [][2]int{{5, 2000}, {100, 2000}, {10_000, 100_000}} {
		requests := zipfRequests(size[1], 1<<20)
		for _, policy := range policies[:5] {
			b.Run(fmt.Sprintf("%T/%d-of-%d", policy, size[0], size[1]), func(b *testing.B) {
				cache := policy.NewCache(float64(size[0]), rand.NewPCG(1, 1))
				b.ReportAllocs()
				for i := range b.N {
					step(cache, requests[i&(1<<20-1)], 1)
				}
			})
		}
	}
}
