package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

const (
	maxPanelsTold  = 3 // further settings of the other keys that the finding tells of
	maxMetricsTold = 2 // likewise, further metrics
	maxNamed       = 3 // schemes in a list; more are counted
)

// A change is that of one scheme's metric between two points of a sweep's axis.
type change struct {
	scheme        string
	metric        *metric.Metric
	from, to      string  // the values along the axis
	before, after float64 // the means there
	result.Estimate
}

// clear says that the interval leaves out 0.
func (c change) clear() bool { return c.Low > 0 || c.High < 0 }

// seen is clear, or without an interval any change at all.
func (c change) seen() bool { return c.clear() || c.N == 1 && !c.HasInterval() && c.Mean != 0 }

// sizeable is seen, and a twentieth of where it began.
func (c change) sizeable() bool { return c.seen() && math.Abs(c.Mean) >= 0.05*math.Abs(c.before) }

// striking is sizeable, and twice its margin: among many schemes and metrics, some
// change is clear by chance.
func (c change) striking() bool { return c.sizeable() && !(math.Abs(c.Mean) < c.High-c.Low) }

// change has an N of 0 unless the scheme's metric is known at both values.
func (s *study) change(p panel, from, to, scheme string, m *metric.Metric) change {
	c := change{scheme: scheme, metric: m, from: from, to: to}
	c.Estimate, c.before, c.after = result.Change(s.pointAt(p, from), s.pointAt(p, to), scheme, m.ForDisplay)
	return c
}

// pointAt has no runs if the panel lacks that value.
func (s *study) pointAt(p panel, along string) result.Point {
	if i, ok := p.points[along]; ok {
		return s.Points[i]
	}
	return result.Point{}
}

// estimateOf has an N of 0 if the point lacks the scheme.
func estimateOf(point result.Point, scheme string, m *metric.Metric) result.Estimate {
	if i := slices.Index(point.SchemeNames(), scheme); i >= 0 {
		return point.Estimate(i, m.ForDisplay)
	}
	return result.Mean(nil)
}

// extremes returns the values along the axis at which a scheme's metric is first
// and last known, and those at which it is lowest and highest.
func (s *study) extremes(w sweep, p panel, scheme string, m *metric.Metric) (first, last, lowest, highest string) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, along := range w.values {
		v := estimateOf(s.pointAt(p, along), scheme, m).Mean
		if !finite(v) {
			continue
		}
		if last = along; low > high {
			first = along
		}
		if v < low {
			low, lowest = v, along
		}
		if v >= high {
			high, highest = v, along
		}
	}
	return first, last, lowest, highest
}

// overall is the change from end to end of an axis of numbers. Other values have
// no order, so there it is from the lowest to the highest.
func (s *study) overall(w sweep, p panel, scheme string, m *metric.Metric) change {
	from, to, lowest, highest := s.extremes(w, p, scheme, m)
	if w.numbers == nil {
		from, to = lowest, highest
	}
	if from == to {
		return change{}
	}
	return s.change(p, from, to, scheme, m)
}

// headlineChange is the first striking change in the score, or else in another metric.
// It is the best scheme's, unless another's is far greater. If nothing is striking, it
// is the best scheme's score. All are of the first panel with several points.
func (s *study) headlineChange(w sweep) (change, panel) {
	p := w.panels[max(0, slices.IndexFunc(w.panels, func(p panel) bool { return len(p.points) > 1 }))]
	for _, m := range s.toldMetrics() {
		chosen, least := s.overall(w, p, s.winner(), m), 0.0
		if chosen.striking() || m == s.score && chosen.sizeable() {
			least = 4 * math.Abs(chosen.Mean)
		}
		for _, scheme := range s.schemes {
			if c := s.overall(w, p, scheme, m); c.striking() && math.Abs(c.Mean) > least {
				chosen, least = c, math.Abs(c.Mean)
			}
		}
		if least > 0 {
			return chosen, p
		}
	}
	return s.overall(w, p, s.winner(), s.score), p
}

// toldMetrics are the score, then those by which schemes are compared, such as the delay, and then the rest.
func (s *study) toldMetrics() []*metric.Metric {
	paired, rest := []*metric.Metric{s.score}, []*metric.Metric{}
	for _, m := range ownCharts(s.Points[s.focus]) {
		if m.Paired {
			paired = append(paired, m)
		} else {
			rest = append(rest, m)
		}
	}
	return append(paired, rest...)
}

// changeFinding answers the question that was swept. It is empty if no scheme is known at two values.
func (s *study) changeFinding() []string {
	w := s.sweep()
	c, p := s.headlineChange(w)
	if c.N == 0 {
		return nil
	}
	amount := "The change is " + c.amount()
	if p.setting != "" {
		amount = "That is with " + p.setting + ", where the change is " + c.amount()
	}
	if c.N == 1 {
		amount += ", in a single replication"
	}
	sentences := []string{c.headline(w), amount + "."}
	sentences = append(sentences, s.turningPoint(w, p, c)...)
	var told []string
	for _, m := range s.toldMetrics() {
		if other := s.change(p, c.from, c.to, c.scheme, m); m.Name != c.metric.Name && len(told) < maxMetricsTold && (other.striking() || m == s.score) {
			told = append(told, "its "+clip(m.Label, nameLength)+" "+other.course())
		}
	}
	if told != nil {
		sentences = append(sentences, capital(strings.Join(told, "; "))+".")
	}
	sentences = append(sentences, s.otherSchemes(w, p, c)...)
	n := 0
	for _, other := range w.panels {
		if there := s.change(other, c.from, c.to, c.scheme, c.metric); other.setting != p.setting && there.N > 0 && n < maxPanelsTold {
			n++
			sentences = append(sentences, fmt.Sprintf("With %s, the change for %s is %s.", other.setting, clip(c.scheme, nameLength), there.amount()))
		}
	}
	return sentences
}

func (c change) headline(w sweep) string {
	subject := fmt.Sprintf("the %s of %s", clip(c.metric.Label, nameLength), clip(c.scheme, nameLength))
	text := fmt.Sprintf("as %s goes from %s to %s, %s %s", w.label, w.spell(c.from), w.spell(c.to), subject, c.course())
	if w.numbers == nil {
		text = fmt.Sprintf("depending on the %s, %s runs from %s (%s) to %s (%s)", w.label, subject, c.format(c.before), w.spell(c.from), c.format(c.after), w.spell(c.to))
		if !c.seen() {
			text += ", which is no clear change"
		}
	}
	return capital(text) + "."
}

// course continues "the hit ratio".
func (c change) course() string {
	values := fmt.Sprintf("from %s to %s", c.format(c.before), c.format(c.after))
	switch {
	case c.Mean == 0 && !(c.High > 0):
		return "stays at " + c.format(c.after)
	case !c.seen():
		return "shows no clear change (" + values + ")"
	case c.Mean > 0:
		return "rises " + values
	}
	return "falls " + values
}

func (c change) format(v float64) string {
	if c.metric.IsShare() {
		return percent(v)
	}
	return strings.TrimSpace(number(v) + " " + clip(c.metric.Unit, nameLength))
}

// amount is the difference with its sign and its interval.
func (c change) amount() string {
	if c.metric.IsShare() {
		return plus(c.Mean) + paired(c.Estimate)
	}
	text := plus(c.Mean) + c.format(c.Mean)
	if c.HasInterval() {
		text += fmt.Sprintf(" (paired interval %s to %s)", number(c.Low), number(c.High))
	}
	return text
}

func plus(v float64) string {
	if v > 0 {
		return "+"
	}
	return ""
}

// turningPoint tells of a value in between that clearly lies beyond both ends.
func (s *study) turningPoint(w sweep, p panel, c change) (sentences []string) {
	_, _, lowest, highest := s.extremes(w, p, c.scheme, c.metric)
	for i, along := range []string{highest, lowest} {
		a, b := s.change(p, c.from, along, c.scheme, c.metric), s.change(p, c.to, along, c.scheme, c.metric)
		if a.seen() && b.seen() && a.Mean*b.Mean > 0 {
			sentences = append(sentences, fmt.Sprintf("It is %s in between: %s at %s.", [...]string{"highest", "lowest"}[i], c.format(a.after), w.spell(along)))
		}
	}
	return sentences
}

// otherSchemes sorts the rest by how they change between the same two points.
func (s *study) otherSchemes(w sweep, p panel, main change) []string {
	var rises, falls, neither []change
	for _, scheme := range s.schemes {
		switch c := s.change(p, main.from, main.to, scheme, main.metric); {
		case scheme == main.scheme || c.N == 0:
		case !c.seen():
			neither = append(neither, c)
		case c.Mean > 0:
			rises = append(rises, c)
		default:
			falls = append(falls, c)
		}
	}
	var parts []string
	for i, changes := range [][]change{rises, falls} {
		if len(changes) == 0 {
			continue
		}
		slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(math.Abs(a.Mean), math.Abs(b.Mean)) })
		least, most := changes[0], changes[len(changes)-1]
		part := fmt.Sprintf("%s for %s, by %s", [...]string{"rises", "falls"}[i], namesOf(changes), least.size())
		if least.size() != most.size() {
			part += fmt.Sprintf(" (%s) to %s (%s)", clip(least.scheme, nameLength), most.size(), clip(most.scheme, nameLength))
		}
		parts = append(parts, part)
	}
	if len(neither) > 0 {
		parts = append(parts, "shows no clear change for "+namesOf(neither))
	}
	if parts == nil {
		return nil
	}
	return []string{fmt.Sprintf("From %s to %s, the %s %s.", w.spell(main.from), w.spell(main.to), clip(main.metric.Label, nameLength), strings.Join(parts, "; it "))}
}

func (c change) size() string {
	if c.metric.IsShare() {
		return percentagePoints(math.Abs(c.Mean)) + " points"
	}
	return c.format(math.Abs(c.Mean))
}

func namesOf(changes []change) string {
	if len(changes) > maxNamed {
		return count(len(changes), "other scheme")
	}
	var names []string
	for _, c := range changes {
		names = append(names, clip(c.scheme, nameLength))
	}
	return text.AndList(names)
}
