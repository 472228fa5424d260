package result

import "math"

// One run gives an interval if its window can be cut into BatchCount batches of
// BatchRequests or more. Few long batches are the nearest to independent.
const (
	BatchCount    = 10
	BatchRequests = 100
)

// SatisfactionName is the one of Scheme.Values that a batch has too.
const SatisfactionName = "satisfaction"

// A Batch counts the requests made in a stretch of the measured window.
type Batch struct {
	Requests, HardHits, SoftHits int64
	Satisfaction                 float64 // summed
}

// CutBatches joins consecutive steps of time into BatchCount batches of nearly
// equal requests. It returns nil if one would have fewer than BatchRequests.
func CutBatches(steps []Batch) []Batch {
	var left int64
	for _, step := range steps {
		left += step.Requests
	}
	batches, i := make([]Batch, BatchCount), 0
	for _, step := range steps {
		if n := batches[i].Requests; i+1 < BatchCount && n >= max(BatchRequests, left/int64(BatchCount-i)) {
			left, i = left-n, i+1
		}
		b := &batches[i]
		*b = Batch{b.Requests + step.Requests, b.HardHits + step.HardHits, b.SoftHits + step.SoftHits, b.Satisfaction + step.Satisfaction}
	}
	if batches[BatchCount-1].Requests < BatchRequests {
		return nil
	}
	return batches
}

// counts is the whole window as one batch.
func (s *Scheme) counts() Batch {
	b := Batch{Requests: s.Requests, HardHits: s.HardHits, SoftHits: s.SoftHits}
	if mean := s.Value(SatisfactionName); !math.IsNaN(mean) {
		b.Satisfaction = mean * float64(s.Requests)
	}
	return b
}

// scheme has only the figures that are counted request by request.
func (b Batch) scheme() *Scheme {
	return &Scheme{
		Requests: b.Requests, HardHits: b.HardHits, SoftHits: b.SoftHits, Misses: b.Requests - b.HardHits - b.SoftHits,
		Values: []Value{{SatisfactionName, b.Satisfaction / float64(b.Requests)}},
	}
}

// withBatches gives the estimate of one run its interval by batch means, if the figure
// is a mean over requests. Batch b of k, with n_b requests of n, has the residual
// z_b = (x_b - x) k n_b/n, and the variance of x is Σ z_b² / (k (k-1)).
func withBatches(e Estimate, a, b *Scheme, figure func(a, b *Scheme) float64) Estimate {
	k := len(a.Batches)
	if k < 2 || len(b.Batches) != k {
		return e
	}
	var sum, squares float64
	for i, batch := range a.Batches {
		z := (figure(batch.scheme(), b.Batches[i].scheme()) - e.Mean) * float64(k) * float64(batch.Requests) / float64(a.Requests)
		sum, squares = sum+z, squares+z*z
	}
	if !(math.Abs(sum) < 1e-9) {
		return e // the batches do not add up to the figure
	}
	half := studentT(k-1) * math.Sqrt(squares/float64(k*(k-1)))
	e.Low, e.High, e.Batches = e.Mean-half, e.Mean+half, k
	return e
}

// Batched reports whether the point's intervals come from batches of one run.
func (p Point) Batched() bool {
	first := p.First()
	return first != nil && len(first.Schemes) > 0 && first.Schemes[0].Batches != nil && (p.CountFinished() == 1 || p.Identical())
}
