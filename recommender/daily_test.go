package recommender

import (
	"math"
	"testing"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/unit"
)

const hour = 3600

func mustDaily(t *testing.T, rates ...float64) *Daily {
	t.Helper()
	d, err := NewDaily(rates)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestDailyIntegratesItsSteps(t *testing.T) {
	d := mustDaily(t, 0, 10, 30, 0) // rates 0, 1, 3, 0
	for _, c := range [][3]float64{{0, 6, 0}, {0, 7, 1}, {11, 13, 4}, {17, 31, 4}, {5, 53, 48}, {-8, 0, 6}} {
		near(t, "the integral", d.Integral(c[0]*hour, c[1]*hour), c[2]*hour, 1e-9)
	}
	for _, c := range [][2]float64{{0, 6}, {1, 7}, {9, 13}, {24, 30}, {25, 31}} {
		near(t, "the time", d.Time(c[0]*hour), c[1]*hour, 1e-9)
	}
}

func TestDailyTimeInvertsTheIntegral(t *testing.T) {
	for seed := range 200 {
		src := source(seed)
		rates := make([]float64, 1+seed%29)
		for i := range rates {
			rates[i] = max(0, src.Float64()-0.3)
		}
		rates[seed%len(rates)] = 1
		d := mustDaily(t, rates...)
		for range 50 {
			x := 10 * unit.Day * src.Float64()
			near(t, "the integral up to Time(x)", d.Integral(0, d.Time(x)), x, 1e-7)
			if step := int(d.Time(x)/unit.Day*float64(len(rates))) % len(rates); rates[step] == 0 {
				t.Fatalf("Time(%v) falls in a pause of %v", x, rates)
			}
		}
		if before := d.Time(math.Nextafter(unit.Day, 0)); !(before <= d.Time(unit.Day)) {
			t.Fatalf("time goes back at the end of the day of %v", rates)
		}
	}
}

func TestNoDailyProfileIsFlat(t *testing.T) {
	d := mustDaily(t)
	near(t, "the integral", d.Integral(3, 10), 7, 0)
	near(t, "the time", d.Time(5), 5, 0)
}

func TestDailyRefusesBadRates(t *testing.T) {
	for _, rates := range [][]float64{{0, 0}, {1, -1}, {math.NaN()}, {math.Inf(1)}} {
		if _, err := NewDaily(rates); !input.IsBad(err) {
			t.Errorf("%v: got %v", rates, err)
		}
	}
}
