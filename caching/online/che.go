package online

import "math"

// An Approximator is a Policy for which Che's approximation is known.
type Approximator interface {
	Policy
	// Che approximates the long-run share of hard hits of a single cache under
	// independent requests. Popularity sums to 1; sizes is nil if all are 1.
	Che(popularity, sizes []float64, capacity float64) float64
}

// che finds the characteristic time T, in requests, at which the cache is full on
// average, Σ size_k·held(p_k·T) = capacity, and returns Σ p_k·held(p_k·T).
// held must rise from 0 at 0 to 1 at +Inf.
func che(popularity, sizes []float64, capacity float64, held func(requests float64) float64) float64 {
	at := func(time float64) (room, hits float64) {
		for k, p := range popularity {
			size := 1.0
			if sizes != nil {
				size = sizes[k]
			}
			if p > 0 && size <= capacity {
				h := held(p * time)
				room, hits = room+size*h, hits+p*h
			}
		}
		return room, hits
	}
	if room, hits := at(math.Inf(1)); room <= capacity {
		return hits
	}
	low, high := -50.0, 709.0 // of ln T
	for high-low > 1e-12 {
		middle := (low + high) / 2
		if room, _ := at(math.Exp(middle)); room < capacity {
			low = middle
		} else {
			high = middle
		}
	}
	_, hits := at(math.Exp(low))
	return hits
}
