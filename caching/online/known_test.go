package online

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/internal/testenv"
	"github.com/softhit-sim/softhit/recommender"
)

func countMisses(cache Cache, requests []int32, size func(int32) float64) (misses int) {
	for _, k := range requests {
		if !step(cache, k, size(k)) {
			misses++
		}
	}
	return misses
}

func TestCloudPhysicsGivesTheMissesOfLibCacheSim(t *testing.T) {
	file, err := os.Open(testenv.Path(t, "data/cloudphysics/cloudPhysicsIO.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var requests []int32
	numbers, column := map[string]int32{}, slices.Index(rows[0], "lbn")
	for _, row := range rows[1:] {
		if _, seen := numbers[row[column]]; !seen {
			numbers[row[column]] = int32(len(numbers))
		}
		requests = append(requests, numbers[row[column]])
	}
	for policy, want := range map[Policy][3]int{
		LRU{}:  {100_215, 94_823, 79_438},
		FIFO{}: {101_495, 95_520, 79_210},
		LFU{}:  {100_973, 95_562, 81_059},
	} {
		for i, capacity := range []float64{100, 1000, 10_000} {
			if got := countMisses(policy.NewCache(capacity, nil), requests, new(recommender.Catalog).Size); got != want[i] {
				t.Errorf("%T of %v: %d misses, want %d", policy, capacity, got, want[i])
			}
		}
	}
}

var zipf1000 = recommender.Shares(recommender.Zipf{Exponent: 0.8}.Weights(1000, nil))

func TestLRUHasItsKnownHitRatios(t *testing.T) {
	requests := zipfRequests(1000, 2_000_000)
	for _, c := range []struct{ capacity, che, simulated float64 }{{100, 0.3778, 0.3781}, {5, 0.0438, 0.0444}} {
		if got := (LRU{}).Che(zipf1000, nil, c.capacity); math.Abs(got-c.che) > 5e-5 {
			t.Errorf("Che at %v is %v, want %v", c.capacity, got, c.che)
		}
		n := float64(len(requests))
		got := 1 - float64(countMisses(LRU{}.NewCache(c.capacity, nil), requests, new(recommender.Catalog).Size))/n
		if math.Abs(got-c.simulated) > 4*math.Sqrt(got*(1-got)/n) {
			t.Errorf("the hit ratio at %v is %v, want %v", c.capacity, got, c.simulated)
		}
	}
}

// The tolerance is the approximation's own error, about 1% at this capacity.
func TestCheIsCloseToSimulation(t *testing.T) {
	requests := zipfRequests(1000, 500_000)
	unequal := recommender.LogNormal{Mean: 100, Sigma: 0.5}.Sizes(1000, rand.NewPCG(1, 1))
	unequal[1] = 1e9 // never held
	for _, policy := range []Approximator{LRU{}, FIFO{}, RandomEvict{}, QLRU{Q: 0.1}} {
		for capacity, sizes := range map[float64][]float64{100: nil, 10_000: unequal} {
			catalog := recommender.Catalog{Sizes: sizes}
			got := 1 - float64(countMisses(policy.NewCache(capacity, rand.NewPCG(1, 1)), requests, catalog.Size))/float64(len(requests))
			if want := policy.Che(zipf1000, sizes, capacity); math.Abs(got-want) > 0.005 {
				t.Errorf("%T of %v: simulated %v, Che %v", policy, capacity, got, want)
			}
		}
	}
}

func TestCheAtTheExtremes(t *testing.T) {
	popularity := []float64{0.25, 0.25, 0, 0.25, 0.25}
	for _, policy := range []Approximator{LRU{}, FIFO{}, QLRU{Q: 1e-6}} {
		for capacity, want := range map[float64]float64{0: 0, 0.5: 0, 1: 0.25, 3: 0.75, 4: 1, 1e18: 1} {
			if got := policy.Che(popularity, nil, capacity); !(math.Abs(got-want) < 1e-9) {
				t.Errorf("%T of %v: %v, want %v", policy, capacity, got, want)
			}
		}
	}
}
