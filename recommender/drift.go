package recommender

import (
	"math"
	"math/rand/v2"
	"sort"

	"github.com/softhit-sim/softhit/internal/stream"
)

const (
	cohortsPerLifetime = 6   // more would reject fewer draws, and make each slower
	maxRejections      = 32  // before Pick falls back on pickByScan
	stepsPerLifetime   = 128 // of the midpoint rule in Mean
)

// A Drift is one profile's demand under shot noise: a request at time t is for
// content k with probability in proportion to weight_k · pulse(t - birth_k). It
// never changes once built, so goroutines may share it.
type Drift struct {
	births  *Births
	weights []float64 // in order of birth
	cohorts []cohort
}

// A cohort is contents that are born close together, and so have much the same pulse.
type cohort struct {
	first          int // in order of birth
	oldest, newest float64
	weight         float64
	members        *Sampler
}

// Drift is the demand of users with these weights, one a content.
func (b *Births) Drift(weights []float64) *Drift {
	d := &Drift{births: b, weights: make([]float64, len(b.contents))}
	shares := Shares(weights)
	for i, k := range b.contents {
		d.weights[i] = shares[k]
	}
	for end := 0; end < len(b.times); {
		c := cohort{first: end, oldest: b.times[end]}
		for ; end < len(b.times) && b.times[end]-c.oldest <= b.noise.Lifetime/cohortsPerLifetime; end++ {
			c.newest = b.times[end]
			c.weight += d.weights[end]
		}
		if c.members = NewSampler(d.weights[c.first:end]); c.members != nil {
			d.cohorts = append(d.cohorts, c)
		}
	}
	return d
}

// Pick draws the content of a request at time t, or returns false if nothing of
// any weight is alive. It draws a cohort by its weight and highest pulse, then a
// member by weight, and keeps that by its share of the highest pulse.
func (d *Drift) Pick(t float64, src rand.Source) (int32, bool) {
	noise := d.births.noise
	alive := d.cohorts[sort.Search(len(d.cohorts), func(i int) bool { return t-d.cohorts[i].newest <= noise.Lifetime }):]
	var highest, upTo [cohortsPerLifetime + 3]float64 // room for a part at each end, and for rounding
	total, count := 0.0, 0
	for ; count < len(alive) && alive[count].oldest <= t; count++ {
		c := &alive[count]
		highest[count] = noise.highestPulse(t-c.newest, t-c.oldest)
		total += c.weight * highest[count]
		upTo[count] = total
	}
	if total == 0 {
		return 0, false
	}
	for range maxRejections {
		target, c := stream.Unit(src.Uint64())*total, 0
		for c < count-1 && upTo[c] <= target {
			c++
		}
		i := alive[c].first + int(alive[c].members.Pick(src.Uint64()))
		if stream.Unit(src.Uint64())*highest[c] < noise.pulse(t-d.births.times[i]) {
			return d.births.contents[i], true
		}
	}
	return d.pickByScan(t, src)
}

// pickByScan draws from the same law as Pick, in time linear in what is alive.
func (d *Drift) pickByScan(t float64, src rand.Source) (content int32, found bool) {
	first, end := d.births.alive(t)
	target := stream.Unit(src.Uint64()) * d.total(t, first, end)
	for i := first; i < end && target >= 0; i++ {
		if interest := d.interest(t, i); interest > 0 {
			content, found = d.births.contents[i], true
			target -= interest
		}
	}
	return content, found
}

func (d *Drift) interest(t float64, i int) float64 {
	return d.weights[i] * d.births.noise.pulse(t-d.births.times[i])
}

func (d *Drift) total(t float64, first, end int) float64 {
	total := 0.0
	for i := first; i < end; i++ {
		total += d.interest(t, i)
	}
	return total
}

// Mean is each content's share of the requests made in [from, to] at the daily
// rate, which may be nil; if from equals to, of those at that instant. It
// integrates by the midpoint rule, and returns nil if no request can be made.
func (d *Drift) Mean(from, to float64, daily *Daily) []float64 {
	mean, total := make([]float64, len(d.weights)), 0.0
	steps := stepsPerLifetime * max(1, math.Ceil((to-from)/d.births.noise.Lifetime))
	length := (to - from) / steps
	for step := 0.0; step < steps; step++ {
		t := from + (step+0.5)*length
		first, end := d.births.alive(t)
		if first == end {
			if end == len(d.weights) || length == 0 {
				break
			}
			step = max(step, math.Floor((d.births.times[end]-from)/length)-1) // on to the next birth
			continue
		}
		requests := 1.0
		if length > 0 {
			requests = daily.Integral(t-length/2, t+length/2)
		}
		if interest := d.total(t, first, end); interest > 0 && requests > 0 {
			total += requests
			for i := first; i < end; i++ {
				mean[d.births.contents[i]] += requests * (d.interest(t, i) / interest)
			}
		}
	}
	if total == 0 {
		return nil
	}
	return Shares(mean)
}
