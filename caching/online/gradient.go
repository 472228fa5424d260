package online

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// Gradient is our reading of online gradient ascent (Paschos and others), which has no
// regret. Each cell keeps a fraction of each content, moves the fractions along the
// gradient of every request's utility, and holds a content with the probability that
// is its fraction. It values a request by its best substitute alone.
//
// A request takes time in proportion to the fractions above 0 in the cells that it met.
type Gradient struct{}

// Supports needs equal sizes and a recommender.Valuer.
func (Gradient) Supports(serving recommender.Serving, equalSizes bool) error {
	if !equalSizes {
		return errors.New(`it rounds fractions of contents to whole ones, which needs equal sizes; set catalog.sizes = "equal", or use another policy`)
	}
	return needValuer(serving)
}

// NewLearner starts one run, with all fractions at 0.
func (p Gradient) NewLearner(setting Setting, src rand.Source) (Learner, error) {
	if err := p.Supports(setting.Serving, setting.Caches.EqualSizes()); err != nil {
		return nil, err
	}
	l := &gradientLearner{caches: setting.Caches, random: rand.New(src), cells: make([]fractions, setting.Caches.NumCells())}
	l.valuer, _ = setting.Serving.(recommender.Valuer)
	l.rank = make([]int32, l.caches.NumContents())
	for j := range l.cells {
		l.cells[j] = fractions{capacity: math.Floor(l.caches.Capacity(int32(j))), offset: l.random.Float64()}
	}
	return l, nil
}

type gradientLearner struct {
	caches *Caches
	valuer recommender.Valuer
	random *rand.Rand
	cells  []fractions

	// These serve one request.
	useful  []recommender.Offer // the requested content and its substitutes, best first
	rank    []int32             // by content: 1 + its place in useful, or 0
	inReach []float64           // by place in useful: the sum of its fractions
	stepped []bool              // by place in useful: the cell at hand had a fraction of it
	fetch   []int32
}

// fractions are those of one cell that are above 0, oldest first.
type fractions struct {
	list     []fraction
	capacity float64 // what they sum to, once the cell has seen enough contents
	offset   float64 // U, in [0, 1)
	requests float64 // t
}

type fraction struct {
	y       float64
	content int32
	held    bool
}

func (l *gradientLearner) Observe(r *Request) (err error) {
	l.useful = appendSubstitutes(append(l.useful[:0], recommender.Offer{Content: r.Content, Utility: 1}), r, l.random)
	for i := 1; i < len(l.useful); i++ {
		l.useful[i].Utility = l.valuer.Value(l.useful[i : i+1])
	}
	slices.SortStableFunc(l.useful, bestFirst)
	for i, offer := range l.useful {
		l.rank[offer.Content] = int32(i + 1)
	}
	lambda := l.marginalUtility(r.Met)
	for _, cell := range r.Met {
		f := &l.cells[cell]
		if f.requests++; lambda < l.useful[0].Utility {
			l.step(f, math.Sqrt(2*f.capacity/f.requests), lambda)
			f.project()
			err = errors.Join(err, l.round(cell))
		}
	}
	for _, offer := range l.useful {
		l.rank[offer.Content] = 0
	}
	return err
}

// marginalUtility is λ: the utility at which the useful fractions, best first, reach 1.
func (l *gradientLearner) marginalUtility(cells []int32) float64 {
	l.inReach = append(l.inReach[:0], make([]float64, len(l.useful))...)
	for _, cell := range cells {
		for _, f := range l.cells[cell].list {
			if rank := l.rank[f.content]; rank > 0 {
				l.inReach[rank-1] += f.y
			}
		}
	}
	sum := 0.0
	for i, y := range l.inReach {
		if sum += y; sum >= 1 {
			return l.useful[i].Utility
		}
	}
	return 0
}

// step adds η·max(0, u - λ) to each useful fraction of a cell.
func (l *gradientLearner) step(f *fractions, eta, lambda float64) {
	l.stepped = append(l.stepped[:0], make([]bool, len(l.useful))...)
	for i := range f.list {
		if rank := l.rank[f.list[i].content]; rank > 0 {
			f.list[i].y += eta * max(0, l.useful[rank-1].Utility-lambda)
			l.stepped[rank-1] = true
		}
	}
	for i, offer := range l.useful {
		if !l.stepped[i] && offer.Utility > lambda {
			f.list = append(f.list, fraction{y: eta * (offer.Utility - lambda), content: offer.Content})
		}
	}
}

// project sets each y to clip(y - τ, 0, 1), with the least τ ≥ 0 at which they fit.
// Their sum is convex in τ until the next y comes down to 1, so Newton's steps that
// stop there never overshoot.
func (f *fractions) project() {
	tau := 0.0
	for {
		excess, slope, next := -f.capacity, 0.0, math.Inf(1)
		for _, x := range f.list {
			switch {
			case x.y-1 > tau:
				excess, next = excess+1, min(next, x.y-1)
			case x.y > tau:
				excess, slope = excess+x.y-tau, slope+1
			}
		}
		if excess <= 1e-12*f.capacity || tau+excess/slope == tau {
			break
		}
		tau = min(next, tau+excess/slope)
	}
	for i := range f.list {
		f.list[i].y = min(f.list[i].y-tau, 1) // round drops those up to 0
	}
}

// round lays a cell's fractions end to end, and holds the contents under U, U + 1, and so on.
func (l *gradientLearner) round(cell int32) error {
	f := &l.cells[cell]
	kept, end, count := f.list[:0], 0.0, 0.0
	l.fetch = l.fetch[:0]
	for _, x := range f.list {
		hold := false
		if x.y > 0 {
			end += x.y
			hold = f.offset+count < end && count < f.capacity
			kept = append(kept, fraction{x.y, x.content, hold})
		}
		switch {
		case hold && !x.held:
			l.fetch = append(l.fetch, x.content)
		case x.held && !hold:
			l.caches.Evict(cell, x.content)
		}
		if hold {
			count++
		}
	}
	f.list = kept
	for _, content := range l.fetch {
		if err := l.caches.Insert(cell, content); err != nil {
			return err
		}
	}
	return nil
}
