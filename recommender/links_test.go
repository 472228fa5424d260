package recommender

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/internal/input"
	"gonum.org/v1/gonum/stat"
)

func relationModels(l Links) []RelationModel {
	return []RelationModel{Random{l}, Preferential{l, 1}, Clusters{l}}
}

func mustRelate(t *testing.T, model RelationModel, count, seed int) *Relations {
	t.Helper()
	r, err := model.Relate(count, source(seed))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func degrees(r *Relations, count int) []float64 {
	all := make([]float64, count)
	for k := range all {
		all[k] = float64(len(r.Substitutes(int32(k)).Contents))
	}
	return all
}

func checkSymmetric(t *testing.T, r *Relations, count int) {
	t.Helper()
	for k := range int32(count) {
		row := r.Substitutes(k)
		for i, n := range row.Contents {
			back := r.Substitutes(n)
			j, found := slices.BinarySearch(back.Contents, k)
			if u := row.Utilities[i]; n == k || i > 0 && n <= row.Contents[i-1] || !found || back.Utilities[j] != u || !(u > 0 && u <= 1) {
				t.Fatalf("bad pair %d, %d in %v", k, n, row)
			}
		}
	}
}

func TestEveryRelationModelIsSymmetricWithItsDegree(t *testing.T) {
	for _, c := range []struct {
		count  int
		degree float64
	}{{0, 5}, {1, 5}, {2, 5}, {50, 0}, {50, 49}, {50, 1e9}, {200, 150}, {200, 90}, {200, 198.5}, {5000, 0.3}, {5000, 5.3}} {
		for _, model := range relationModels(Links{c.degree, 0.3, "exponential"}) {
			t.Run(fmt.Sprintf("%T/%v", model, c), func(t *testing.T) {
				r := mustRelate(t, model, c.count, 0)
				checkSymmetric(t, r, c.count)
				complete := float64(c.count * max(0, c.count-1))
				want := min(c.degree*float64(c.count), complete)
				tolerance := 4 * math.Sqrt(2*min(want, complete-want))
				if _, clustered := model.(Clusters); clustered && want < complete {
					tolerance = 2 * (c.degree + 1) // what one content more or less in a cluster makes
				}
				near(t, "the number of pairs", float64(r.Len()), want, tolerance)
				if !reflect.DeepEqual(r, mustRelate(t, model, c.count, 0)) {
					t.Error("the same seed gave other relations")
				}
			})
		}
	}
}

func TestRandomRelatesEachPairAlike(t *testing.T) {
	const count, draws, p = 5, 5000, 0.3
	var seen [count][count]float64
	for seed := range draws {
		r := mustRelate(t, Random{Links{Degree: p * (count - 1), Utility: 1}}, count, seed)
		for k := range int32(count) {
			for _, n := range r.Substitutes(k).Contents {
				seen[k][n]++
			}
		}
	}
	for k := range count {
		for n := range k {
			near(t, "a pair's share", seen[k][n]/draws, p, 4*math.Sqrt(p*(1-p)/draws))
		}
	}
}

func TestClustersAreCliquesOfTheTwoNearestSizes(t *testing.T) {
	r, odd := mustRelate(t, Clusters{Links{Degree: 5.3, Utility: 1}}, 1000, 0), 0
	cluster := func(k int32) []int32 {
		return slices.Sorted(slices.Values(append([]int32{k}, r.Substitutes(k).Contents...)))
	}
	for k := range int32(1000) {
		members := cluster(k)
		if !slices.Equal(members, cluster(members[0])) {
			t.Fatalf("%v is no clique", members)
		}
		if k == members[0] && len(members) != 6 && len(members) != 7 {
			odd++
		}
	}
	if odd > 2 {
		t.Errorf("%d clusters have another size; only the last two may", odd)
	}
}

func TestPreferentialHasTheShapesOfTableIII(t *testing.T) {
	for _, c := range []struct {
		count        int
		degree, skew float64
	}{{8229, 16, 2.2}, {2789, 7.8, 1}, {5614, 22, 1.1}, {4622, 125.8, 0.5}, {2098, 5.3, 0.7}} {
		const draws = 8
		var means, skews []float64
		for seed := range draws {
			r := mustRelate(t, Preferential{Links{Degree: c.degree, Utility: 1}, c.skew}, c.count, seed)
			mean, std := stat.PopMeanStdDev(degrees(r, c.count), nil)
			means, skews = append(means, mean), append(skews, std/mean)
		}
		// Student's t with 7 degrees of freedom passes 5 once in 600 times.
		near(t, "the degree", stat.Mean(means, nil), c.degree, 5*stat.StdDev(means, nil)/math.Sqrt(draws))
		near(t, "the skew", stat.Mean(skews, nil), c.skew, 5*stat.StdDev(skews, nil)/math.Sqrt(draws))
	}
}

func TestDrawnUtilitiesHaveTheirMean(t *testing.T) {
	for _, mean := range []float64{1e-6, 0.12, 0.5, 0.9} {
		r := mustRelate(t, Random{Links{50, mean, "exponential"}}, 2000, 0)
		var all []float64
		for k := range int32(2000) {
			all = append(all, r.Substitutes(k).Utilities...)
		}
		got, std := stat.MeanStdDev(all, nil)
		near(t, "the mean utility", got, mean, 4*std/math.Sqrt(float64(len(all)/2)))
	}
}

func TestDrawnUtilitiesAreMostlySmall(t *testing.T) {
	r := mustRelate(t, Random{Links{50, 0.12, "exponential"}}, 2000, 0)
	const rate = 8.3163 // 1/rate - 1/(exp(rate) - 1) = 0.12
	for _, threshold := range []float64{0.25, 0.5, 0.75} {
		want, pairs := (math.Exp(-rate*threshold)-math.Exp(-rate))/(1-math.Exp(-rate)), float64(r.Len())
		kept := r.AtLeast(threshold)
		checkSymmetric(t, kept, 2000)
		near(t, "the share kept", float64(kept.Len())/pairs, want, 4*math.Sqrt(2*want/pairs))
	}
}

func TestRelationModelsRefuseWhatCannotBe(t *testing.T) {
	for _, l := range []Links{{5, 1, "exponential"}, {1e6, 1, "constant"}} {
		for _, model := range relationModels(l) {
			if _, err := model.Relate(1_000_000, source(0)); !input.IsBad(err) {
				t.Errorf("%+v: got %v", model, err)
			}
		}
	}
}

func BenchmarkRelate(b *testing.B) {
	for _, model := range relationModels(Links{Degree: 10, Utility: 1}) {
		b.Run(fmt.Sprintf("%T", model), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := model.Relate(100_000, source(0)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
