package paper

import (
	"math"
	"slices"
	"testing"
)

// The example of the paper's Section I: who asks for A or B takes C with u = 0.5.
const a, b, c = 0, 1, 2

func example(q ...float64) []User {
	u := [3][3]float64{{1, 0, 0.5}, {0, 1, 0.5}, {0, 0, 1}}
	return []User{{P: []float64{3.0 / 7, 2.0 / 7, 2.0 / 7}, U: func(k, n int32) float64 { return u[k][n] }, Q: q}}
}

func TestEquationsGiveTheValuesWorkedOutByHand(t *testing.T) {
	X := Placement{{a, c}, {b, c}}
	for name, values := range map[string][2]float64{
		"Eq. 5":  {Equation5(example(0.5), []int32{c}), 0.5 * 4.5 / 7},
		"Eq. 12": {Equation12(example(0.4, 0.4), X), 4.36 / 7},
		"Eq. 17": {Equation17(example(0.4, 0.4), X), 3.88 / 7},
	} {
		if math.Abs(values[0]-values[1]) > 1e-15 {
			t.Errorf("%s is %v, want %v", name, values[0], values[1])
		}
	}
}

func TestAlgorithm1PrefersTheSubstituteToTheMostPopular(t *testing.T) {
	f := func(S []int32) float64 { return Equation5(example(1), S) }
	if got := Algorithm1(f, []int32{a, b, c}, 2); !slices.Equal(got, []int32{c, a}) {
		t.Errorf("got %v, want C and then A", got)
	}
}

func TestAlgorithm2TakesTheBetterPass(t *testing.T) {
	f := func(S []int32) float64 { return Equation5(example(1), S) }
	for _, row := range []struct {
		s    []float64
		want []int32
	}{
		{[]float64{1, 1, 4}, []int32{a, b}}, // by gain for its size: 5/7, against 4.5/7
		{[]float64{4, 1, 4}, []int32{c}},    // by gain: 4.5/7, against 2/7
	} {
		if got := Algorithm2(f, []int32{a, b, c}, row.s, 4); !slices.Equal(got, row.want) {
			t.Errorf("sizes %v: got %v, want %v", row.s, got, row.want)
		}
	}
}
