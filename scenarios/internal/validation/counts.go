package validation

import (
	"math"

	"github.com/softhit-sim/softhit/mobility/analytic"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// judgeCounts sets the number of cells in range beside what independent cells
// and a Poisson field would give.
func (found figures) judgeCounts(c *population, poisson poissonLaw) []result.Count {
	most := c.cells
	if poisson.drawn { // other fields have more cells
		most = max(most, int(poisson.MeanCells+6*math.Sqrt(poisson.MeanCells)+6))
	}
	counts := make([]result.Count, most+1)
	var covered, independentCovered float64
	for g, group := range c.groups {
		for _, set := range group.Measured.Sets {
			counts[len(set.Cells)].Measured += c.shares[g] * set.Share
		}
		covered += c.shares[g] * group.Measured.Covered
		independentCovered += c.shares[g] * group.Measured.IndependentCovered
	}
	var law poissonBinomial
	total := 0.0
	for _, u := range c.users {
		law.reset(u.Q)
		for k, share := range law.shares {
			counts[law.least+k].Independent += u.weight * share
		}
		total += u.weight
	}
	// The total variation distance is 1 less the overlap, which needs no tail.
	independentOverlap, poissonOverlap, last := 0.0, 0.0, 0
	for k := range counts {
		n := &counts[k]
		n.Independent, n.Poisson = n.Independent/total, poisson.Share(k)
		independentOverlap += min(n.Measured, n.Independent)
		poissonOverlap += min(n.Measured, n.Poisson)
		if n.Measured > 0 || n.Independent > 1e-6 || n.Poisson > 1e-6 {
			last = k
		}
	}
	found["independent_covered_error"] = exactly(independentCovered - covered)
	found["independent_count_distance"] = exactly(max(0, 1-independentOverlap))
	found["poisson_covered_error"] = noisy(poisson.Covered()-covered, math.Hypot(poisson.noise, found.coveredNoise(poisson.Covered(), covered)))
	found["poisson_count_distance"] = exactly(max(0, 1-poissonOverlap))
	return append([]result.Count(nil), counts[:last+1]...)
}

// coveredNoise is the standard error that the users' luck gives the share covered. It
// takes a user's time covered to even out as far as its q_ij do, from at worst 0 or 1.
func (found figures) coveredNoise(formula, measured float64) float64 {
	variance := max(formula*(1-formula), measured*(1-measured))
	noise, known := found["q_cell_noise"]
	if q := found["q_mean"].value; known && q > 0 && q < 1 {
		variance *= noise.value * noise.value / (q * (1 - q))
	} else if known || q == 0 {
		return 0
	}
	return math.Sqrt(variance)
}

// A poissonBinomial is the law of the number of independent events that happen:
// shares[k] is the probability of least+k.
type poissonBinomial struct {
	least  int
	shares []float64
}

// reset adds the events one by one. It drops the far tails as it goes, so that a
// user who met thousands of cells does not cost their square.
func (p *poissonBinomial) reset(probabilities []float64) {
	const negligible = 1e-16
	least, shares := 0, append(p.shares[:0], 1)
	for _, q := range probabilities {
		shares = append(shares, 0)
		for k := len(shares) - 1; k > 0; k-- {
			shares[k] += q * (shares[k-1] - shares[k])
		}
		shares[0] *= max(0, 1-q)
		if shares[0] < negligible {
			least, shares = least+1, shares[:copy(shares, shares[1:])]
		}
		if shares[len(shares)-1] < negligible {
			shares = shares[:len(shares)-1]
		}
	}
	p.least, p.shares = least, shares
}

// judgeContacts covers the groups that moved, and gives the formulas their
// measured mean speed, which traces have too.
func (found figures) judgeContacts(c *population, poisson analytic.Poisson) {
	var present, metres, entries, inRange float64
	for _, group := range c.groups {
		if window := group.Measured; window.Distance > 0 {
			present += window.Present
			metres += window.Distance
			entries += float64(window.Entries)
			inRange += window.MeanCells * window.Present
		}
	}
	if metres == 0 {
		return
	}
	const hour = 3600
	speed := metres / present
	rate, stay := entries/present, inRange/entries // by Little's law, so no stay is cut short by the window
	found["mean_speed"] = exactly(speed)
	found["contacts_per_hour"] = exactly(rate * hour)
	found["contacts_per_hour_formula"] = exactly(poisson.ContactRate(speed) * hour)
	found["mean_stay_formula"] = exactly(poisson.MeanStay(speed))
	if entries > 0 && stay > 0 {
		// Entries vary about as a Poisson count does, and the time in range as the mean q.
		q, entriesNoise, timeNoise := found["q_mean"], 1/math.Sqrt(entries), 0.0
		if q.high > q.value {
			timeNoise = (q.high/q.value - 1) / 2
		}
		found["contact_rate_error"] = noisy(poisson.ContactRate(speed)/rate-1, entriesNoise)
		found["mean_stay"] = exactly(stay)
		found["mean_stay_error"] = noisy(poisson.MeanStay(speed)/stay-1, math.Hypot(entriesNoise, timeNoise))
	}
}
