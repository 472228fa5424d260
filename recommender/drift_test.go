package recommender

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/softhit-sim/softhit/internal/unit"
)

// plainDemand is the law of a request at time t, from its definition.
func plainDemand(b *Births, weights []float64, t float64) []float64 {
	demand := make([]float64, len(weights))
	for i, k := range b.contents {
		age := (t - b.times[i]) / b.noise.Lifetime
		demand[k] = weights[k] * max(0, min(age/b.noise.Peak, (1-age)/(1-b.noise.Peak)))
	}
	return Shares(demand)
}

func TestDriftPicksByWeightTimesPulse(t *testing.T) {
	for seed, c := range []struct{ peak, exponent float64 }{{0.2, 0.8}, {0, 0}, {1, 1}, {0.5, 12}} {
		src, weights := source(seed), Zipf{c.exponent}.Weights(100, nil)
		weights[7] = 0
		births := ShotNoise{Lifetime: 100, Peak: c.peak}.Births(len(weights), 200, src)
		drift := births.Drift(weights)
		// Just after the heaviest content has died, nearly all draws are rejected.
		afterDeath := births.times[slices.Index(births.contents, 0)] + 100.01
		for _, time := range []float64{0, 77, 200, afterDeath} {
			followsLaw(t, plainDemand(births, weights, time), 20_000, func() int32 {
				k, ok := drift.Pick(time, src)
				if !ok {
					t.Fatalf("nothing is alive at %v", time)
				}
				return k
			})
		}
	}
}

func TestDriftFindsALightContentBesideAHeavyDeadOne(t *testing.T) {
	births := &Births{ShotNoise{100, 0.2}, []float64{0, 1, 2}, []int32{0, 1, 2}}
	weights, src := []float64{1, 3e-200, 1e-200}, source(0)
	drift := births.Drift(weights)
	followsLaw(t, []float64{0, 0.5, 0.5}, 2000, func() int32 { k, _ := drift.Pick(100.5, src); return k })
	for _, time := range []float64{-1, 0, 102, 1e9} {
		if k, ok := drift.Pick(time, src); ok {
			t.Errorf("picked %d at %v, when nothing is alive", k, time)
		}
	}
	if k, ok := births.Drift([]float64{1, 0, 1e-9}).Pick(102, src); ok {
		t.Errorf("picked %d at the instant of its death", k)
	}
	if mean := drift.Mean(200, 1e9, nil); mean != nil {
		t.Errorf("the mean of no requests is %v", mean)
	}
}

func TestShotNoiseIsSteadyFromTheStart(t *testing.T) {
	const count, share = 100_000, 0.25
	births := ShotNoise{Lifetime: 10, Peak: 0.2}.Births(count, 30, source(0))
	for _, time := range []float64{0, 15, 30} {
		first, end := births.alive(time)
		near(t, "the number alive", float64(end-first), count*share, 4*math.Sqrt(count*share*(1-share)))
	}
}

func TestDriftMeanIsTheShareOfRequests(t *testing.T) {
	daily, weights := mustDaily(t, 0, 1, 5), Zipf{0.8}.Weights(60, nil)
	// With the short lifetime, nothing is alive for much of the time.
	for lifetime, tolerance := range map[float64]float64{unit.Day: 1e-4, hour / 2: 5e-4} {
		births := ShotNoise{lifetime, 0.2}.Births(len(weights), 2*unit.Day, source(0))
		want := make([]float64, len(weights))
		for time := hour + 2.5; time < 2*unit.Day; time += 5 {
			floats.AddScaled(want, daily.Integral(time-1, time+1), plainDemand(births, weights, time))
		}
		drift := births.Drift(weights)
		near(t, "the worst error", floats.Distance(drift.Mean(hour, 2*unit.Day, daily), Shares(want), math.Inf(1)), 0, tolerance)
		instant := births.times[40] + 60
		near(t, "the error at an instant", floats.Distance(drift.Mean(instant, instant, daily), plainDemand(births, weights, instant), 1), 0, 1e-12)
	}
}

func BenchmarkDriftPick(b *testing.B) {
	src := source(0)
	drift := ShotNoise{unit.Day, 0.2}.Births(10_000, 7*unit.Day, src).Drift(Zipf{0.8}.Weights(10_000, nil))
	for i := range b.N {
		drift.Pick(7*unit.Day*float64(i)/float64(b.N), src)
	}
}
