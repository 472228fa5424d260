package recommender

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func wantRow(t *testing.T, got Row, want string) {
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Errorf("got the row %v, want %s", got, want)
	}
}

func TestNewRelationsSortsAndCleans(t *testing.T) {
	r := NewRelations(3, []Relation{{0, 2, 0.3}, {1, 1, 1}, {0, 1, 0.4}, {0, 2, 0.6}, {2, 0, 0}, {1, 2, 0.1}})
	near(t, "the number of pairs", float64(r.Len()), 3, 0)
	wantRow(t, r.Substitutes(0), "{[1 2] [0.4 0.6]}")
	wantRow(t, r.Substitutes(2), "{[] []}")
	wantRow(t, r.StandsInFor(2), "{[0 1] [0.6 0.1]}")
}

func TestNilRelationsAreEmpty(t *testing.T) {
	var r *Relations
	near(t, "the number of pairs", float64(r.AtLeast(0.5).Len()), 0, 0)
	wantRow(t, r.Substitutes(3), "{[] []}")
	wantRow(t, r.StandsInFor(3), "{[] []}")
}

func TestAtLeastFiltersBothDirections(t *testing.T) {
	all := NewRelations(3, []Relation{{0, 1, 0.4999}, {0, 2, 0.4999999}, {1, 2, 0.1}, {2, 1, 0.9}})
	r := all.AtLeast(0.5)
	near(t, "the number of pairs", float64(r.Len()), 2, 0)
	wantRow(t, r.Substitutes(0), "{[2] [0.4999999]}")
	wantRow(t, r.StandsInFor(1), "{[2] [0.9]}")
	wantRow(t, all.Substitutes(0), "{[1 2] [0.4999 0.4999999]}")
}

func TestSpreadIsUniformRoundTheMeanAndInRange(t *testing.T) {
	const draws = 20_000
	profile := Profile{Spread: Spread{Width: 0.3, Max: 1, Seed: 7}}
	for mean, half := range map[float64]float64{0.1: 0.1, 0.5: 0.3, 0.95: 0.05, 1: 0} {
		values := make([]float64, draws)
		for i := range values {
			values[i] = profile.Utility(int32(i%100), int32(i/100), mean)
			near(t, "a utility", values[i], mean, half+1e-15)
		}
		got, std := stat.MeanStdDev(values, nil)
		near(t, "the mean", got, mean, 4*half/math.Sqrt(3*draws))
		near(t, "the standard deviation", std, half/math.Sqrt(3), 4*half/math.Sqrt(15*draws))
	}
}
