package validation

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// An Answer says whether an assumption holds; it is empty if none applies.
type Answer string

// The answers.
const (
	Holds   Answer = "holds"
	InDoubt Answer = "in doubt"
	Fails   Answer = "fails"
)

func (a Answer) verb() string {
	if a == InDoubt {
		return "is " + string(a)
	}
	return string(a)
}

// A Judgement is the answer at one point, with the figure behind it.
type Judgement struct {
	Answer Answer
	Figure string
	Cost   result.Estimate // the hit ratio lost by planning on it; N is 0 without analysis.cost

	sentence string
}

// An Assumption is a line of the verdict.
type Assumption struct {
	Name, Limit string
	Judgements  []Judgement // one for each point

	subject string // how a sentence begins
	own     bool
}

// Legend explains the figures of Assumptions.
const Legend = "For a formula of q or the survey, the figure is the RMS error of a cell's mean, and for likeness the users' spread, " +
	"each over the mean q; users who differ by luck are alike. For independence it is the time misplaced, and for the rest the formula's error."

// CostLegend explains the costs.
const CostLegend = "A cost is the expected hit ratio lost against planning on measured coverage: as FemtoSCH* for a q, and as ExactSCH* for a density. " +
	"Independence costs the difference between those two, and the survey is set against hindsight."

// Assumptions judges several points side by side. The scenario's own assumptions come
// first, and then the others by falling cost. One that applies to no point is left out.
func Assumptions(points ...result.Point) []Assumption {
	tests, figures := append(ownTests(OwnNames(points...)), builtInTests...), make([]pointFigures, len(points))
	for i, p := range points {
		figures[i] = pointFigures{p, Estimate(p, "q_mean").Mean}
	}
	var all []Assumption
	for _, t := range tests {
		a := Assumption{Name: t.name, Limit: limitText(t.limit), subject: t.subject, own: t.own}
		for _, r := range figures {
			a.Judgements = append(a.Judgements, t.judge(r))
		}
		if slices.ContainsFunc(a.Judgements, func(j Judgement) bool { return j.Answer != "" }) {
			all = append(all, a)
		}
	}
	builtIn := all[max(0, slices.IndexFunc(all, func(a Assumption) bool { return !a.own })):]
	slices.SortStableFunc(builtIn, func(a, b Assumption) int {
		_, x := a.costs()
		_, y := b.costs()
		return cmp.Compare(y, x) // NaN is lowest
	})
	return all
}

// costs is the range of the assumption's cost over the points, or NaNs.
func (a Assumption) costs() (low, high float64) {
	var means []float64
	for _, j := range a.Judgements {
		if j.Cost.N > 0 {
			means = append(means, j.Cost.Mean)
		}
	}
	if means == nil {
		return math.NaN(), math.NaN()
	}
	return slices.Min(means), slices.Max(means)
}

// HasCost reports whether its cost is known at any point.
func (a Assumption) HasCost() bool {
	low, _ := a.costs()
	return !math.IsNaN(low)
}

// CostText is the cost in points of hit ratio, with the half-width of its interval.
func (j Judgement) CostText() string {
	if j.Cost.N == 0 {
		return ""
	}
	return plusMinus("%.2f", j.Cost)
}

// OwnNames lists the scenario's own assumptions at any of the points.
func OwnNames(points ...result.Point) (names []string) {
	for _, p := range points {
		for _, name := range firstVerdict(p).Own {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// firstVerdict has what all runs of a point share. It is empty if none has a verdict.
func firstVerdict(p result.Point) *result.Verdict {
	for run := range p.Finished() {
		if run.Verdict != nil {
			return run.Verdict
		}
	}
	return &result.Verdict{}
}

// plusMinus writes a share in hundredths.
func plusMinus(format string, e result.Estimate) string {
	if half := e.High - e.Mean; !math.IsNaN(half) {
		return hundredths(format, e.Mean) + fmt.Sprintf(" ± %."+format[len(format)-2:], 100*half)
	}
	return hundredths(format, e.Mean)
}

// hundredths gives no minus sign to what rounds to 0.
func hundredths(format string, share float64) string {
	if zero := fmt.Sprintf(format, 0.0); fmt.Sprintf(format, 100*math.Abs(share)) == zero {
		return zero
	}
	return fmt.Sprintf(format, 100*share)
}
