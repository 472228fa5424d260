package metric

import (
	"math"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// The metrics of a scheme, in the order of summary.csv. A new one goes last, takes
// the next Column, and gets its value from a call of Set in package replication.
var (
	HitRatio = declare(Metric{
		Info: Info{"hit_ratio", "hit ratio", Share}, Role: Score, Column: 1, Paired: true, Heading: "hit ratio", Title: "Hit ratio",
		Caption: "Share of requests served from a cell: with the content asked for (hard), or with a related one (soft).",
		Derive:  hitRatio,
	})
	HardHitRatio = declare(Metric{
		Info: Info{"hard_hit_ratio", "hard hits", Share}, Role: HitPart, Heading: "hard",
		Derive: func(s *result.Scheme) float64 { return perRequest(s, s.HardHits) }, ShownIf: hasSoftHits,
	})
	SoftHitRatio = declare(Metric{
		Info: Info{"soft_hit_ratio", "soft hits", Share}, Role: HitPart, Heading: "soft",
		Derive: func(s *result.Scheme) float64 { return perRequest(s, s.SoftHits) }, ShownIf: hasSoftHits,
	})
	Satisfaction = declare(Metric{
		Info: Info{result.SatisfactionName, "satisfaction", Share}, Role: Score, Column: 2, Paired: true, Heading: "satisfaction", Title: "Satisfaction",
		Caption: "A hard hit or an accepted recommendation counts 1, a delivered substitute its share of the greatest utility, and a miss 0.",
		ShownIf: differs("satisfaction", hitRatio),
	})
	Expected = declare(Metric{
		Info: Info{"expected", "expected", Share}, Role: Formula, Predicts: Satisfaction, Column: 3, Paired: true, Heading: "expected",
		Caption: "“Expected” is the formula on coverage sets, to which the simulation converges.",
	})
	PaperExpected = declare(Metric{
		Info: Info{"paper_expected", "paper’s formula", Share}, Role: Formula, Predicts: Satisfaction, Column: 4, Heading: "paper_expected",
		Caption: "“Paper’s formula” is Eq. 5, 12 or 17, which takes cells as independent.",
	})
	UpperBound = declare(Metric{
		Info: Info{"upper_bound", "upper bound", Share}, Role: Formula, Predicts: Satisfaction, Column: 5,
		Caption: "No placement can expect more than the upper bound.",
	})
	Gap = declare(Metric{
		Info: Info{"gap", "gap to the bound", Share}, Role: BoundGap, Heading: "of optimal", Title: "Within this share of optimal",
		Caption: "How far each placement’s expected value lies below the upper bound, as a share of the bound. The best possible placement lies within this gap.",
		Derive:  func(s *result.Scheme) float64 { return 1 - Expected.Of(s)/UpperBound.Of(s) },
	})
	Che = declare(Metric{
		Info: Info{"che", "Che’s approximation", Share}, Role: Formula, Predicts: HitRatio, Column: 11, Heading: "Che",
		Caption: "Che’s approximation is for the hit ratio of a single online cache.",
	})
	MeanWait = declare(Metric{
		Info: Info{"mean_wait", "mean wait", Seconds}, Column: 6, Heading: "wait", Title: "Mean wait, in seconds",
		Caption: "Time from a request until it was settled, misses included.",
		ShownIf: differs("mean_wait", func(*result.Scheme) float64 { return 0 }), ZeroIfUnset: true,
	})
	ByteHitRatio = declare(Metric{
		Info: Info{"byte_hit_ratio", "byte hit ratio", Share}, Column: 7, Heading: "byte hit ratio", Title: "Byte hit ratio",
		Caption: "Bytes asked for by requests that hit, over all bytes asked for.",
		ShownIf: differs("byte_hit_ratio", hitRatio),
	})
	Pushed   = declare(Metric{Info: Info{"pushed", "contents pushed", ""}, Column: 10})
	Backhaul = declare(Metric{
		Info: Info{"backhaul", "backhaul", "contents"}, Column: 8, Heading: "backhaul",
		Caption: "Fetched in the measured window: for misses, to fill online caches, and pushed by replanning.",
		ShownIf: differs("backhaul", func(s *result.Scheme) float64 { return float64(s.Misses) }),
	})
	BackhaulBytes = declare(Metric{
		Info: Info{"backhaul_bytes", "backhaul", "bytes"}, Column: 9, Heading: "backhaul bytes",
		Caption: Backhaul.Caption, ShownIf: ByteHitRatio.ShownIf, Replaces: Backhaul,
	})
	SampleCost = declare(Metric{Info: Info{"sample_cost", "lost by planning on a sample of users", Share}, Heading: "sample_cost"})
	MeanDelay  = declare(Metric{
		Info: Info{"mean_delay", "mean delay", Seconds}, Column: 12, Paired: true, Heading: "delay", Title: "Mean delay, in seconds",
		Caption: "Time from a request to the last byte of its download.",
	})
	P95Delay = declare(Metric{
		Info: Info{"p95_delay", "95th percentile of delay", Seconds}, Column: 13, Heading: "p95 delay", Title: "95th percentile of delay, in seconds",
		Caption: "19 of 20 downloads had ended this long after their request.",
	})
	Offload = declare(Metric{
		Info: Info{"offload", "offload", Share}, Column: 14, Paired: true, Heading: "offload", Title: "Offload",
		Caption: "Share of the downloaded bytes that came from small cells, and not from the macro cell.",
	})
	DownloadHandovers = declare(Metric{
		Info: Info{"download_handovers", "handovers a download", ""}, Column: 15, Heading: "handovers",
		Caption: "Changes of sender during a download, the macro cell included.",
	})
	MaxBusy = declare(Metric{
		Info: Info{"max_busy", "busy share of the busiest cell", Share}, Heading: "busiest cell",
		Caption: "Share of the measured window in which the busiest cell was sending.",
	})
	ShareOfPlanned = declare(Metric{
		Info: Info{"share_of_planned", "share of the best planned scheme", Share}, Heading: "of planned", Title: "Share of the best planned scheme",
		Caption: "An online scheme’s satisfaction over that of the planned scheme that did best in the same run.",
	})
)

// perRequest is NaN if there was no request.
func perRequest(s *result.Scheme, count int64) float64 { return float64(count) / float64(s.Requests) }

func hitRatio(s *result.Scheme) float64 { return perRequest(s, s.HardHits+s.SoftHits) }

func hasSoftHits(s *result.Scheme) bool { return s.SoftHits > 0 }

// differs tells whether the named metric is set, and says more than a figure that is shown anyway.
func differs(name string, from func(*result.Scheme) float64) func(*result.Scheme) bool {
	return func(s *result.Scheme) bool { return math.Abs(s.Value(name)-from(s)) > 1e-9 }
}

// ScoreAt is the metric that ranks the schemes: the hit ratio, or satisfaction if any
// scheme delivers substitutes, since any substitute at all would count as a hit.
func ScoreAt(points ...result.Point) *Metric {
	if Satisfaction.ShownAt(points...) {
		return Satisfaction
	}
	return HitRatio
}
