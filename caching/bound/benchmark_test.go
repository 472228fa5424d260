package bound

import (
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/recommender"
)

// measure bounds a new field in each iteration, and reports the mean gap.
func measure(b *testing.B, f field, catalog *recommender.Catalog, serving recommender.Valuer, policy caching.Policy) {
	b.ReportAllocs()
	gaps, replication := 0.0, 0
	for ; b.Loop(); replication++ {
		b.StopTimer()
		p := f.problem(b, catalog, serving, replication)
		known := place(b, policy, p)
		value := p.Value(known)
		b.StartTimer()
		gaps += 1 - value/mustBound(b, p, known, defaultBudget)
	}
	b.ReportMetric(100*gaps/float64(replication), "%gap")
}

func BenchmarkYouTube(b *testing.B) {
	measure(b, defaultField, readCatalog(b, "youtube-080727", 0), recommender.Recommend{}, caching.Anneal{})
}

func BenchmarkMovieLens(b *testing.B) {
	catalog := readCatalog(b, "movielens-2016", 0)
	for _, c := range []struct {
		name       string
		minUtility float64
		serving    recommender.Valuer
		policy     caching.Policy
	}{
		{"recommend", 0.25, recommender.Recommend{}, caching.Anneal{}},
		{"deliver", 0.25, recommender.Deliver{MaxUtility: 1}, caching.Anneal{}},
		{"two-offers", 0.25, recommender.Recommend{Offers: 2}, caching.Greedy{}},
		{"dense", 0, recommender.Recommend{}, caching.Greedy{}},
	} {
		b.Run(c.name, func(b *testing.B) {
			kept := *catalog
			kept.Relations = catalog.Relations.AtLeast(c.minUtility)
			measure(b, defaultField, &kept, c.serving, c.policy)
		})
	}
}

func BenchmarkCity(b *testing.B) {
	city := field{cells: 2000, users: 10_000, capacity: 100, seconds: 3600}
	measure(b, city, zipfCatalog(b, 100_000, recommender.Links{Degree: 10, Utility: 1}), recommender.Recommend{}, caching.Greedy{})
}

func BenchmarkOwnUtilities(b *testing.B) {
	f := defaultField
	f.spread = 0.3
	measure(b, f, zipfCatalog(b, 2000, recommender.Links{Degree: 5, Utility: 0.5}), recommender.Recommend{}, caching.Greedy{})
}
