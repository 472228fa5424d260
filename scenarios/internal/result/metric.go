package result

import "math"

// A Metric is a figure of one scheme in one run, under its name in summary.csv.
type Metric struct {
	Name string
	Of   func(*Scheme) float64 // NaN where it does not apply
}

// The metrics that tables and charts pick by name.
var (
	HitRatio      = Metric{"hit_ratio", func(s *Scheme) float64 { return s.share(s.HardHits + s.SoftHits) }}
	HardHitRatio  = Metric{"hard_hit_ratio", func(s *Scheme) float64 { return s.share(s.HardHits) }}
	SoftHitRatio  = Metric{"soft_hit_ratio", func(s *Scheme) float64 { return s.share(s.SoftHits) }}
	Satisfaction  = Metric{"satisfaction", func(s *Scheme) float64 { return s.Satisfaction }}
	Expected      = Metric{"expected", func(s *Scheme) float64 { return s.Expected }}
	PaperExpected = Metric{"paper_expected", func(s *Scheme) float64 { return s.PaperExpected }}
	UpperBound    = Metric{"upper_bound", func(s *Scheme) float64 { return s.UpperBound }}
	Gap           = Metric{"gap", func(s *Scheme) float64 { return 1 - s.Expected/s.UpperBound }}
	Che           = Metric{"che", func(s *Scheme) float64 { return s.Che }}
	MeanWait      = Metric{"mean_wait", func(s *Scheme) float64 { return s.MeanWait }}
	ByteHitRatio  = Metric{"byte_hit_ratio", func(s *Scheme) float64 { return s.ByteHitRatio }}
	Pushed        = Metric{"pushed", func(s *Scheme) float64 { return s.Pushed }}
	Backhaul      = Metric{"backhaul", func(s *Scheme) float64 { return s.Backhaul }}
	BackhaulBytes = Metric{"backhaul_bytes", func(s *Scheme) float64 { return s.BackhaulBytes }}
)

// Wait is MeanWait for setting points side by side: without patience it is 0,
// where the CSV files leave it out.
var Wait = Metric{MeanWait.Name, func(s *Scheme) float64 {
	if math.IsNaN(s.MeanWait) && s.Requests > 0 {
		return 0
	}
	return s.MeanWait
}}

// Metrics lists them all, in the order of summary.csv.
var Metrics = []Metric{
	HitRatio, HardHitRatio, SoftHitRatio, Satisfaction, Expected, PaperExpected, UpperBound, Gap,
	Che, MeanWait, ByteHitRatio, Pushed, Backhaul, BackhaulBytes,
}

// share is NaN if there was no request.
func (s *Scheme) share(count int64) float64 { return float64(count) / float64(s.Requests) }
