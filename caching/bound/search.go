package bound

import (
	"context"
	"slices"
)

// The step sizes were found by trial. Their products must stay below about 1, or the
// steps diverge.
const (
	cellStep, lineStep, surplusStep = 3.0, 0.3, 0.2

	stepDecay = 0.7 // of the lines' step size, after a round in which they overshoot

	stepsPerRound = 10
	// However much work they take, fewer rounds would leave a bound of little use.
	minRounds, maxRounds = 5, 40
	// The search ends when so many rounds have moved the bound by less than stall of itself.
	stallRounds, stall = 3, 1e-3
)

// minimise looks for the saddle point between fractional placements and the
// multipliers, by primal-dual steps (Chambolle and Pock's, scaled by coordinate)
// on the few contents that each cell is trying. After each round it evaluates the
// bound over all contents, which also tells the cells what to try next. It
// returns the lowest bound seen.
func (d *dual) minimise(ctx context.Context, work int, progress func(done float64)) (float64, error) {
	best := 0.0 // at first, every request that reaches a cell is satisfied
	for _, g := range d.groups {
		best += g.weight
	}
	s := newSearch(d)
	var bounds []float64
	for range maxRounds {
		if err := s.round(ctx); err != nil {
			return 0, err
		}
		bound, err := d.evaluate(ctx)
		if err != nil {
			return 0, err
		}
		best, bounds = min(best, bound), append(bounds, bound)
		rounds := float64(len(bounds))
		progress(min(1, rounds/minRounds, max(rounds/maxRounds, float64(d.work)/float64(max(1, work)))))
		if s.adjustStep(bounds) || d.work > work && len(bounds) >= minRounds {
			break
		}
		for j := range d.cells {
			d.cells[j].renew()
		}
	}
	return best, nil
}

// adjustStep shortens the lines' step if they overshoot, and reports whether the
// search has settled. Where the bound is not smooth they always overshoot, and may
// oscillate at one value, so there a stall counts only once the step is short.
func (s *search) adjustStep(bounds []float64) (settled bool) {
	last, still := len(bounds)-1, stalled(bounds)
	oscillating := s.nonsmooth && (s.lineStep > lineStep/20 || still && s.lineStep > lineStep/100)
	if oscillating || last > 0 && bounds[last] > bounds[last-1] {
		s.lineStep *= stepDecay
	}
	return still && !oscillating
}

func stalled(bounds []float64) bool {
	if len(bounds) <= stallRounds {
		return false
	}
	last := bounds[len(bounds)-stallRounds-1:]
	return slices.Max(last)-slices.Min(last) <= stall*last[0]
}

// A search holds the buffers for one group's step. Its slices are by content, and are
// all 0 between steps.
type search struct {
	*dual
	lineStep float64

	tried                  []int32
	isTried                []bool
	copies, loads, passing []constraint
	prices                 []float64
}

// A constraint is a sum over the shares x_jn, and how much it would rise if each that
// is above 0 rose by 1. Dividing a step by that keeps the search stable.
type constraint struct{ sum, response float64 }

func (t *constraint) add(factor, sum, response float64) {
	t.sum += factor * sum
	t.response += factor * response
}

// update moves a multiplier up if the sum is above 1, and down if it is below.
func (t constraint) update(multiplier *float32, stepSize float64) {
	if *multiplier > 0 || t.sum > 1 {
		*multiplier = float32(max(0, min(1, float64(*multiplier)+stepSize*(t.sum-1)/max(1, t.response))))
	}
}

func newSearch(d *dual) *search {
	contents := len(d.maxWorth)
	return &search{
		dual: d, lineStep: lineStep, isTried: make([]bool, contents), prices: make([]float64, contents),
		copies: make([]constraint, contents), loads: make([]constraint, contents), passing: make([]constraint, contents),
	}
}

func (s *search) round(ctx context.Context) error {
	for range stepsPerRound {
		for _, g := range s.groups {
			if err := ctx.Err(); err != nil {
				return err
			}
			s.descend(g)
		}
		for j := range s.cells {
			s.cells[j].ascend(s.maxWorth, cellStep)
		}
	}
	return nil
}

// descend moves a group's multipliers against the gradient of the bound, and adds
// its part to the prices of what its cells are trying.
func (s *search) descend(g *group) {
	s.countCopies(g)
	for _, n := range s.tried {
		s.addLoads(g, n)
	}
	for k := range s.loads {
		s.loads[k].update(&g.levels[k], s.lineStep)
		s.copies[k].update(&g.surplus[k], surplusStep)
	}
	clear(s.loads)
	if g.cuts != nil {
		s.moveCuts(g)
	}
	s.work += len(s.loads)
	for _, n := range s.tried {
		s.prices[n] = g.weight * (1 - float64(g.surplus[n])) * s.worth(g, n)
		s.isTried[n], s.copies[n] = false, constraint{}
	}
	for _, m := range g.members {
		items := s.cells[m.cell].items
		for i := range items {
			items[i].price += m.share * s.prices[items[i].content]
		}
	}
}

func (s *search) countCopies(g *group) {
	s.tried = s.tried[:0]
	for _, m := range g.members {
		items := s.cells[m.cell].items
		for i := range items {
			n, extrapolated := items[i].content, items[i].extrapolated
			if !s.isTried[n] {
				s.isTried[n], s.tried = true, append(s.tried, n)
			}
			if extrapolated != 0 {
				s.copies[n].add(m.share, extrapolated, 1)
			}
		}
		s.work += len(items)
	}
}

func (s *search) addLoads(g *group, n int32) {
	copies := s.copies[n]
	reach := copies.sum + float64(g.surplus[n])*(1-copies.sum)
	if reach == 0 {
		return
	}
	offers, lines, levels, loads := s.offerCache.of(g.pool, n), s.rule.lines, g.levels, s.loads
	s.work += len(offers)
	if g.cuts != nil {
		s.addCutLoads(g, offers, reach, copies.response)
		return
	}
	for i := range offers {
		o := &offers[i]
		loads[o.requested].add(lines.at(levels[o.requested]).load(o), reach, copies.response)
	}
}
