package caching_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/internal/testenv"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
)

func realCatalog(t testing.TB, name string, minUtility float64) *recommender.Catalog {
	t.Helper()
	data, err := dataset.CatalogFile{File: testenv.Path(t, "data/"+name)}.
		Read(dataset.RelationsFile{}, dataset.Options{Utility: 1, MinUtility: minUtility})
	if err != nil {
		t.Fatal(err)
	}
	return data.Catalog
}

// benchmarkPresets times the six distinct plans of the nine presets, and their
// 18 values. Those of the nearest cell are Eq. 5, which is Sets.
func benchmarkPresets(b *testing.B, w randomField, catalog *recommender.Catalog, capacity float64, serving recommender.Valuer) {
	sets := with(w.problem(b, catalog, capacity), caching.Sets, serving)
	independent := with(sets, caching.Independent, serving)
	w.nearest = true
	nearest := with(w.problem(b, catalog, capacity), caching.Sets, serving)
	for _, row := range []struct {
		name                  string
		classic               caching.Policy
		planned, exact, paper *caching.Problem
	}{
		{"Single", caching.Popular{}, nearest, nearest, nearest},
		{"Femto", caching.Greedy{}, independent, sets, independent},
		{"Exact", caching.Greedy{}, sets, sets, independent},
	} {
		plan := func(name string, policy caching.Policy, p *caching.Problem) (x caching.Placement) {
			b.Run(row.name+"/"+name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					x, _ = policy.Place(b.Context(), p, nil)
				}
			})
			return x
		}
		hard := plan("hard", row.classic, row.planned.WithoutRelations())
		soft := plan("related", caching.Greedy{}, row.planned)
		if hard == nil || soft == nil {
			continue // -bench left a plan out
		}
		b.Run(row.name+"/values", func(b *testing.B) {
			var values [3]float64
			for b.Loop() {
				for _, p := range []*caching.Problem{row.paper, row.exact} {
					values = [3]float64{p.WithoutRelations().Value(hard), p.Value(hard), p.Value(soft)}
				}
			}
			b.ReportMetric(values[0], "hard")
			b.ReportMetric(values[1], "SCH")
			b.ReportMetric(values[2], "SCH*")
		})
	}
}

var (
	recommend = recommender.Recommend{}
	deliver   = recommender.Deliver{MaxUtility: 1}
	city      = randomField{side: 10_000, cells: 2000, users: 100_000, sampled: 2000, seconds: 3600}
)

func BenchmarkDefault(b *testing.B) {
	benchmarkPresets(b, defaultField, synthetic(b, 2000, 5, 1), 5, recommend)
}

func BenchmarkCity(b *testing.B) {
	benchmarkPresets(b, city, synthetic(b, 100_000, 10, 1), 100, recommend)
}

// With utilities of 1 greedy keeps running sums; with 0.5 it sums over shared blocks.
func BenchmarkDenseField(b *testing.B) {
	dense := defaultField
	dense.cells = 300
	b.Run("certain", func(b *testing.B) { benchmarkPresets(b, dense, synthetic(b, 2000, 5, 1), 5, recommend) })
	b.Run("uncertain", func(b *testing.B) { benchmarkPresets(b, dense, synthetic(b, 2000, 5, 0.5), 5, recommend) })
}

// A tenth of the city's cells, and a tenth of its contents: cost should fall to
// no less than a tenth.
func BenchmarkTenthOfCity(b *testing.B) {
	district := randomField{side: 3162, cells: 200, users: 10_000, sampled: 2000, seconds: 3600}
	b.Run("cells", func(b *testing.B) { benchmarkPresets(b, district, synthetic(b, 100_000, 10, 1), 100, recommend) })
	b.Run("contents", func(b *testing.B) { benchmarkPresets(b, city, synthetic(b, 10_000, 10, 1), 100, recommend) })
}

func BenchmarkMovieLens(b *testing.B) {
	catalog := realCatalog(b, "movielens-2016", 0)
	b.Run("recommend", func(b *testing.B) { benchmarkPresets(b, defaultField, catalog, 5, recommend) })
	b.Run("deliver", func(b *testing.B) { benchmarkPresets(b, defaultField, catalog, 5, deliver) })
	b.Run("offers", func(b *testing.B) { benchmarkPresets(b, defaultField, catalog, 5, recommender.Recommend{Offers: 3}) })
}

func BenchmarkW3Values(b *testing.B) {
	w := defaultField
	w.users = 1000
	sets := w.problem(b, synthetic(b, 10_000, 0, 1), 100).WithoutRelations()
	independent := with(sets, caching.Independent, sets.Serving)
	x := place(b, caching.Popular{}, sets, 0)
	for b.Loop() {
		sets.Value(x)
		independent.Value(x)
	}
}

func BenchmarkAnneal(b *testing.B) {
	for _, set := range []struct {
		name       string
		minUtility float64
	}{{"youtube-080727", 0}, {"movielens-2016", 0.25}} {
		b.Run(set.name, func(b *testing.B) {
			catalog, w := realCatalog(b, set.name, set.minUtility), defaultField
			var greedy, annealed float64
			for b.Loop() {
				b.StopTimer()
				p := w.problem(b, catalog, 5)
				greedy += p.Value(place(b, caching.Greedy{}, p, 0))
				w.seed++
				b.StartTimer()
				x, _ := caching.Anneal{}.Place(b.Context(), p, rand.NewPCG(w.seed, 0))
				annealed += p.Value(x)
			}
			b.ReportMetric(greedy/float64(b.N), "greedy")
			b.ReportMetric(annealed/float64(b.N), "annealed")
		})
	}
}

// Under flat demand most gains tie.
func BenchmarkFlatDemand(b *testing.B) {
	catalog := synthetic(b, 100_000, 10, 1)
	catalog.Popularity = slices.Repeat([]float64{1}, 100_000)
	p := randomField{side: 3162, cells: 200, users: 2000, seconds: 3600}.problem(b, catalog, 100)
	b.ReportAllocs()
	for b.Loop() {
		place(b, caching.Greedy{}, p, 0)
	}
}
