package validation

import (
	"fmt"
	"math"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// The thresholds up to which an assumption holds. docs/mobility.md states them.
const (
	qLimit        = 0.10 // RMS error of a cell's mean, or spread of users, over the mean q
	distanceLimit = 0.05 // total variation distance between laws of the number of cells
	coveredLimit  = 0.02 // error in the share of time covered
	contactLimit  = 0.10 // relative error in the contact rate and the mean stay
	habitShare    = 0.5  // of the variance between users, above which it is habit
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
}

// An Assumption is a line of the compact verdict.
type Assumption struct {
	Name, Limit string
	Judgements  []Judgement // one for each point
}

// Legend explains the figures of Assumptions.
const Legend = "For a formula of q or the survey, the figure is the RMS error of a cell's mean, and for likeness the users' spread, " +
	"each over the mean q. For habits it is the share of users' variance that the survey also showed; " +
	"for independence, the time that it misplaces; for the rest, the formula's error."

// Assumptions is Sentences in brief, for several points side by side. It leaves
// out an assumption that applies to none of them.
func Assumptions(points ...result.Point) []Assumption {
	var all []Assumption
	for _, test := range tests() {
		a, applies := Assumption{test.name, fmt.Sprintf("%.0f%%", 100*test.limit), make([]Judgement, len(points))}, false
		for i, p := range points {
			r := pointFigures{p, Estimate(p, "q_mean").Mean}
			if figure, answer := test.judge(r, test.limit); r.meanQ > 0 && !math.IsNaN(figure) {
				a.Judgements[i], applies = Judgement{answer, fmt.Sprintf(test.format, 100*figure)}, true
			}
		}
		if applies {
			all = append(all, a)
		}
	}
	return all
}

// A test judges one assumption. Its figure is NaN where it does not apply.
type test struct {
	name, format string
	limit        float64
	judge        func(r pointFigures, limit float64) (figure float64, a Answer)
}

func tests() []test {
	const size, signed = "%.1f%%", "%+.1f%%"
	formula := func(name string) test {
		return test{name + " q", size, qLimit, func(r pointFigures, _ float64) (float64, Answer) {
			rms, _, a := r.formulaError(name)
			return rms, a
		}}
	}
	overMeanQ := func(name, metric string) test {
		return test{name, size, qLimit, func(r pointFigures, limit float64) (float64, Answer) { return upTo(r.mean(metric)/r.meanQ, limit) }}
	}
	estimated := func(name, metric, format string, limit float64) test {
		return test{name, format, limit, func(r pointFigures, limit float64) (float64, Answer) {
			e := Estimate(r.point, metric)
			return e.Mean, within(e, limit)
		}}
	}
	return []test{
		formula("uniform"), formula("clipped"), formula("stationary"),
		overMeanQ("likeness of users", "q_user_spread"),
		{"absence of habits", size, habitShare, pointFigures.habits},
		overMeanQ("the survey", "survey_q_cell_rms"),
		estimated("independence of cells", "independent_count_distance", size, distanceLimit),
		estimated("Poisson coverage", "poisson_covered_error", signed, coveredLimit),
		estimated("contact rate", "contact_rate_error", signed, contactLimit),
		estimated("mean stay", "mean_stay_error", signed, contactLimit),
	}
}

// formulaError fails a formula only if its error is over the limit even after
// twice the sampling noise is taken out of it.
func (r pointFigures) formulaError(name string) (rms, noise float64, a Answer) {
	rms, noise = r.mean(name+"_q_cell_rms")/r.meanQ, r.mean("q_cell_noise")/r.meanQ
	switch {
	case rms <= qLimit:
		return rms, noise, Holds
	case rms > math.Hypot(qLimit, 2*noise):
		return rms, noise, Fails
	}
	return rms, noise, InDoubt
}

// habits applies only where users differ.
func (r pointFigures) habits(limit float64) (float64, Answer) {
	lasting := r.mean("q_lasting_share")
	switch {
	case !(r.mean("q_user_spread")/r.meanQ > qLimit):
		return math.NaN(), ""
	case math.IsNaN(lasting) && r.nobodyMoves():
		lasting = 1
	}
	return upTo(min(max(lasting, 0), 1), limit)
}

func (r pointFigures) nobodyMoves() bool { return math.IsNaN(r.mean("mean_speed")) }

func upTo(figure, limit float64) (float64, Answer) {
	if figure <= limit {
		return figure, Holds
	}
	return figure, Fails
}

// within judges an error by its mean, unless its interval leaves doubt: it is
// wider than the limit round a small mean, or reaches 0 round a large one.
func within(e result.Estimate, limit float64) Answer {
	size, half := math.Abs(e.Mean), e.High-e.Mean
	if half >= max(limit, size) {
		return InDoubt
	}
	_, a := upTo(size, limit)
	return a
}
