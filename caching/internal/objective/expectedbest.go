package objective

import (
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/softhit-sim/softhit/caching/internal/utility"
	"github.com/softhit-sim/softhit/recommender"
)

// maxShared is how many substitutes of one request Eq. 19 follows exactly when
// several of a user's cells hold them: each doubles the work. The utilities of
// further ones are drawn anew for each cell.
const maxShared = 8

// expectedBest finds the mean of the best utility in reach, where only the
// distributions F_kn are known. All its fields are buffers.
type expectedBest struct {
	q           []float64 // of each cell
	substitutes []substitute
	shared      []int // the substitutes that are followed across cells
	parts       utility.Law
	cells       []int32
	ends        []float64
	below       []float64 // by cell, the chance that it has nothing above x
	saved       []float64
	nodes       []gaussRule // by number of points
}

type substitute struct {
	law    utility.Law
	cells  []int32
	shared bool
	cdf    float64 // at the current x
}

type gaussRule struct{ x, weight []float64 } // on [0, 1]

// ofSet is ∫ (1 - Π F_kn(x)) dx over the offers: one cell that is surely in range.
func (d *expectedBest) ofSet(laws *utility.Laws, k int32, offers []recommender.Offer) float64 {
	d.reset([]float64{1})
	for _, offer := range offers {
		d.add(laws, k, heldCopy{Offer: offer})
	}
	return d.integral()
}

// equation19 is E_G[∫ (1 - Π_{n in S} F_kn(x)) dx] / U_max, where S is the
// distinct contents of the cells G, each in range with probability q.
func (d *expectedBest) equation19(laws *utility.Laws, k int32, copies []heldCopy, q []float64, maxUtility float64) float64 {
	d.reset(q)
	noHardHit := 1.0
	for _, c := range copies {
		if c.Content == k {
			noHardHit *= 1 - q[c.cell]
			d.q[c.cell] = 0 // given no hard hit, this cell is out of range
		} else {
			d.add(laws, k, c)
		}
	}
	if noHardHit == 0 {
		return 1
	}
	return 1 - noHardHit + noHardHit*d.integral()/maxUtility
}

func (d *expectedBest) reset(q []float64) {
	d.q = append(d.q[:0], q...)
	d.substitutes, d.shared, d.parts, d.cells = d.substitutes[:0], d.shared[:0], d.parts[:0], d.cells[:0]
}

// add takes one copy. Those of one content come one after another.
func (d *expectedBest) add(laws *utility.Laws, k int32, c heldCopy) {
	d.cells = append(d.cells, c.cell)
	last := len(d.substitutes) - 1
	if last < 0 || d.substitutes[last].law[0].Content != c.Content {
		from := len(d.parts)
		d.parts = laws.Append(d.parts, k, c.Content, c.Utility)
		d.substitutes = append(d.substitutes, substitute{law: d.parts[from:], cells: d.cells[len(d.cells)-1:]})
		return
	}
	s := &d.substitutes[last]
	s.cells = d.cells[len(d.cells)-1-len(s.cells):]
	if !s.shared && len(d.shared) < maxShared {
		s.shared, d.shared = true, append(d.shared, last)
	}
}

// integral is ∫ P(best > x) dx. Between the ends of the laws' parts the
// integrand is a polynomial, which Gauss-Legendre integrates exactly.
func (d *expectedBest) integral() float64 {
	d.ends = append(d.ends[:0], 0)
	for _, part := range d.parts {
		d.ends = append(d.ends, part.Low, part.High)
	}
	slices.Sort(d.ends)
	d.ends = slices.Compact(d.ends)
	sum := 0.0
	for i, high := range d.ends[1:] {
		low := d.ends[i]
		rule := d.gauss(d.degree(low, high)/2 + 1)
		for at, x := range rule.x {
			sum += (high - low) * rule.weight[at] * (1 - d.nothingAbove(low+(high-low)*x))
		}
	}
	return sum
}

// degree counts the factors of the integrand that vary on [low, high].
func (d *expectedBest) degree(low, high float64) int {
	degree := 0
	for _, s := range d.substitutes {
		switch {
		case !slices.ContainsFunc(s.law, func(p utility.Part) bool { return p.Low <= low && high <= p.High }):
		case s.shared:
			degree++
		default:
			degree += len(s.cells)
		}
	}
	return degree
}

func (d *expectedBest) gauss(points int) gaussRule {
	for len(d.nodes) <= points {
		d.nodes = append(d.nodes, gaussRule{})
	}
	rule := &d.nodes[points]
	if rule.x == nil {
		rule.x, rule.weight = make([]float64, points), make([]float64, points)
		quad.Legendre{}.FixedLocations(rule.x, rule.weight, 0, 1)
	}
	return *rule
}

// nothingAbove is the chance that no cell in range holds a utility above x.
func (d *expectedBest) nothingAbove(x float64) float64 {
	d.below = d.below[:0]
	for range d.q {
		d.below = append(d.below, 1)
	}
	for i := range d.substitutes {
		s := &d.substitutes[i]
		s.cdf = s.law.CDF(x)
		if !s.shared {
			for _, cell := range s.cells {
				d.below[cell] *= s.cdf
			}
		}
	}
	return d.given(d.shared)
}

// given conditions on whether each shared substitute is above x, which leaves
// the cells independent.
func (d *expectedBest) given(shared []int) float64 {
	if len(shared) == 0 {
		chance := 1.0
		for cell, q := range d.q {
			chance *= 1 - q*(1-d.below[cell])
		}
		return chance
	}
	s, chance := &d.substitutes[shared[0]], 0.0
	if s.cdf > 0 {
		chance = s.cdf * d.given(shared[1:])
	}
	if s.cdf < 1 {
		from := len(d.saved)
		for _, cell := range s.cells {
			d.saved = append(d.saved, d.below[cell])
			d.below[cell] = 0
		}
		chance += (1 - s.cdf) * d.given(shared[1:])
		for i, cell := range s.cells {
			d.below[cell] = d.saved[from+i]
		}
		d.saved = d.saved[:from]
	}
	return chance
}
