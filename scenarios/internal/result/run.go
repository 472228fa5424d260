// Package result owns what a run yields, and its statistics over replications.
package result

// A Run is one replication of one point. A float that does not apply is NaN.
type Run struct {
	Coverage     Coverage
	Schemes      []Scheme      // none for `softhit coverage`
	Verdict      *Verdict      // only for `softhit coverage` with analysis.analytic
	Notes        []string      // what a reader of the figures must know, such as "sampled"
	ReplaySample *ReplaySample // only if asked for
}

// Coverage describes all cells in range during the measured window.
type Coverage struct {
	Covered, MeanCells, IndependentCovered float64

	PresentHours float64 // summed over users
	Users, Cells int
	Sets         int // distinct coverage sets
}

// A Scheme is one scheme's tallies and formulas for the measured window.
type Scheme struct {
	Name                                 string
	Requests, HardHits, SoftHits, Misses int64

	Satisfaction  float64
	Expected      float64
	PaperExpected float64
	UpperBound    float64
	Che           float64 // Che's approximation of the hit ratio

	MeanWait      float64 // seconds until a request was settled, misses included
	ByteHitRatio  float64 // bytes asked for by requests that hit, over all bytes asked for
	Pushed        float64 // contents sent to cells by replanning
	Backhaul      float64 // contents fetched: for misses, to fill online caches, and pushed
	BackhaulBytes float64

	Timeline []Bin // equal steps over the measured window
}

// A Bin counts the requests made during [Start, End), in seconds from time 0.
type Bin struct {
	Start, End                   float64
	Requests, HardHits, SoftHits int64
}
