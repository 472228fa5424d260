package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

const nameLength = 80 // of a scheme in a sentence, a legend or a menu

// finding returns the headline, then the sentences that qualify it.
func (s *study) finding() []string {
	switch {
	case s.focus < 0:
		return []string{"No run has finished yet."}
	case len(s.schemes) == 0:
		return append(s.verdictFinding(), s.coverageFinding()...)
	case s.swept() && len(s.finished) > 1:
		return append(s.sweepFinding(), s.hindsight()...)
	}
	return append(s.pointFinding(s.Points[s.focus]), s.hindsight()...)
}

// hindsight is the one caveat that can make all of a lead.
func (s *study) hindsight() []string {
	if !s.KnewTheRequests() {
		return nil
	}
	return []string{"Planned schemes had hindsight, which no real cache has."}
}

const noRequests = "No request was made in the measured window, so there is no hit ratio."

func (s *study) pointFinding(p result.Point) []string {
	order, names := ranking(p, s.score), p.SchemeNames()
	if len(order) == 0 {
		return []string{noRequests}
	}
	best := order[0]
	top := p.Estimate(best, s.score.Of)
	sentences := []string{fmt.Sprintf("%s reaches a %s of %s.", clip(names[best], nameLength), s.score.Label, percent(top.Mean)+interval(top))}
	if len(order) > 1 {
		next, d := s.runnerUp(p, order)
		sentences = append(sentences, lead(d, clip(names[next], nameLength), len(order)))
	}
	hard := slices.IndexFunc(order, func(i int) bool { return mean(p, i, metric.SoftHitRatio) == 0 })
	if hard > 1 {
		d := p.Difference(best, order[hard], s.score.Of)
		sentences = append(sentences, fmt.Sprintf("The best scheme with no soft hits, %s, reaches %s, behind by %s.",
			clip(names[order[hard]], nameLength), percent(mean(p, order[hard], s.score)), paired(d)))
	}
	return slices.Concat(sentences, s.downloadFinding(p), s.whySatisfaction())
}

// runnerUp is the highest scheme that the best does not clearly beat, or else the
// next best; with the best's lead over it.
func (s *study) runnerUp(p result.Point, order []int) (scheme int, lead result.Estimate) {
	for _, other := range order[1:] {
		if d := p.Difference(order[0], other, s.score.Of); !(d.Low > 0) {
			return other, d
		}
	}
	return order[1], p.Difference(order[0], order[1], s.score.Of)
}

// lead compares the best scheme with the runner-up, by their paired difference.
func lead(d result.Estimate, next string, schemes int) string {
	switch {
	case d.Mean == 0 && !(d.High > 0):
		return fmt.Sprintf("%s does exactly as well.", next)
	case !d.HasInterval():
		return fmt.Sprintf("That is %s more than the next best, %s, but one replication cannot tell a lead from chance.", paired(d), next)
	case d.Low > 0:
		return fmt.Sprintf("It is the best of the %s, ahead of %s by %s.", count(schemes, "scheme"), next, paired(d))
	}
	return fmt.Sprintf("These runs cannot tell it from %s: its lead is %s.", next, paired(d))
}

func paired(d result.Estimate) string {
	text := percentagePoints(d.Mean) + " percentage points"
	if d.HasInterval() {
		text += fmt.Sprintf(" (paired interval %s to %s)", percentagePoints(d.Low), percentagePoints(d.High))
	}
	return text
}

func (s *study) whySatisfaction() []string {
	if s.score != metric.Satisfaction {
		return nil
	}
	return []string{"Schemes are judged by satisfaction, since a delivered substitute counts as a hit however poor it is."}
}

// A winCount counts the points at which a scheme has the highest mean.
type winCount struct {
	first, shared int      // shared: another scheme has exactly the same mean
	sharedAt      int      // the last such point
	equals        []string // the next such scheme at each, without repeats
	tested, clear int      // with paired intervals; with all of them above 0
}

func (r *winCount) share(point int, equal string) {
	r.shared, r.sharedAt = r.shared+1, point
	if !slices.Contains(r.equals, equal) {
		r.equals = append(r.equals, equal)
	}
}

func (s *study) wins() (wins map[string]winCount, compared int) {
	wins = map[string]winCount{}
	for _, i := range s.finished {
		p := s.Points[i]
		order, names := ranking(p, s.score), p.SchemeNames()
		if len(order) < 2 {
			continue
		}
		compared++
		_, d := s.runnerUp(p, order)
		best := mean(p, order[0], s.score)
		tied := mean(p, order[1], s.score) == best
		for rank, scheme := range order {
			if mean(p, scheme, s.score) < best {
				break
			}
			r := wins[names[scheme]]
			r.first++
			if tied {
				r.share(i, names[order[1-min(rank, 1)]])
			}
			if d.HasInterval() {
				r.tested++
			}
			if d.Low > 0 {
				r.clear++
			}
			wins[names[scheme]] = r
		}
	}
	return wins, compared
}

// winner is the scheme that is highest at most points.
func (s *study) winner() string {
	return slices.MaxFunc(s.schemes, func(a, b string) int { return s.winCounts[a].first - s.winCounts[b].first })
}

// sweepFinding tells what the sweep changed, and then which scheme is best.
func (s *study) sweepFinding() []string {
	sentences := s.changeFinding()
	if s.compared == 0 && sentences == nil {
		return s.pointFinding(s.Points[s.focus])
	} else if s.compared == 0 {
		return append(sentences, s.whySatisfaction()...)
	}
	winner := s.winner()
	r := s.winCounts[winner]
	best := fmt.Sprintf("%s has the highest mean %s at %s", clip(winner, nameLength), s.score.Label, someOf(r.first, s.compared, "point"))
	switch {
	case r.tested == 0:
		best += "; one replication cannot tell a lead from chance"
	case r.clear == 0:
		best += ", but its lead is clear at none"
	case r.clear == r.first:
		best += ", with a clear lead"
	default:
		best += ", with a clear lead at " + someOf(r.clear, s.compared, "point")
	}
	if sentences = append(sentences, best+"."); r.shared > 0 {
		sentences = append(sentences, fmt.Sprintf("%s does exactly as well at %s.", clip(strings.Join(r.equals, " or "), 3*nameLength), whereOf(r.shared, s.name(r.sharedAt))))
	}
	return append(sentences, s.whySatisfaction()...)
}

// whereOf names a single point, and counts several.
func whereOf(points int, setting string) string {
	if points == 1 {
		return setting
	}
	return whole(points) + " of them"
}

func someOf(some, all int, noun string) string {
	switch {
	case some == 0:
		return "none of the " + count(all, noun)
	case some == all && all == 2:
		return "both " + noun + "s"
	case some == all && all > 2:
		return "all " + count(all, noun)
	}
	return whole(some) + " of " + count(all, noun)
}

// A span is where over the sweep a share is lowest and highest.
type span struct {
	low, high       float64
	lowest, highest string
}

// span reports whether the share is known anywhere.
func (s *study) span(share func(result.Point) float64) (span, bool) {
	low, high, lowest, highest := math.Inf(1), math.Inf(-1), -1, -1
	for _, i := range s.finished {
		v := share(s.Points[i])
		if v < low {
			low, lowest = v, i
		}
		if v > high {
			high, highest = v, i
		}
	}
	if lowest < 0 || highest < 0 {
		return span{}, false
	}
	return span{low, high, s.name(lowest), s.name(highest)}, true
}

func (r span) flat() bool { return percent(r.low) == percent(r.high) }

func (s *study) coverageFinding() []string {
	if s.swept() && len(s.finished) > 1 {
		span, ok := s.span(func(p result.Point) float64 { return p.Over(metric.Covered.Of).Mean })
		if ok && span.flat() {
			return []string{fmt.Sprintf("Users have a cell in range for %s of their time, at every point.", percent(span.low))}
		} else if ok {
			return []string{fmt.Sprintf("Users have a cell in range for %s (%s) to %s (%s) of their time.", percent(span.low), span.lowest, percent(span.high), span.highest)}
		}
	}
	p := s.Points[s.focus]
	share := p.Over(metric.Covered.Of)
	if share.N == 0 {
		return []string{"No user was present in the measured window."}
	}
	excess := p.Over(func(r *result.Run) float64 { return metric.IndependentCovered.Of(r) - metric.Covered.Of(r) })
	return []string{
		fmt.Sprintf("Users have a cell in range for %s of their time%s.", percent(share.Mean), interval(share)),
		fmt.Sprintf("On average %s cells are in range. Taking cells as independent predicts %s covered, an error of %s.",
			number(p.Over(metric.MeanCells.Of).Mean), percent(p.Over(metric.IndependentCovered.Of).Mean), paired(excess)),
	}
}
