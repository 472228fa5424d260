package validation

import (
	"fmt"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// Sentences says in plain words which assumptions hold at a point, with the
// figure and the threshold behind each answer. It is empty without a verdict.
func Sentences(p result.Point) []string {
	r := pointFigures{p, Estimate(p, "q_mean").Mean}
	if math.IsNaN(r.meanQ) {
		return nil
	}
	if r.meanQ == 0 {
		return []string{"No user was ever in range of a cell, so no assumption can be judged."}
	}
	return slices.DeleteFunc([]string{
		r.formula("uniform", "The uniform q = πr²/area"),
		r.formula("clipped", "The q of the clipped disc"),
		r.formula("stationary", "The q from the stationary density"),
		r.users(), r.survey(), r.independence(), r.poisson(), r.contacts(),
	}, func(s string) bool { return s == "" })
}

// pointFigures judges the figures of a point, and words the result. A sentence is
// empty if its figures do not apply.
type pointFigures struct {
	point result.Point
	meanQ float64
}

func (r pointFigures) mean(name string) float64 { return Estimate(r.point, name).Mean }

func (r pointFigures) formula(name, subject string) string {
	rms, noise, a := r.formulaError(name)
	remark := ""
	switch {
	case math.IsNaN(rms):
		return ""
	case a != InDoubt:
	case math.IsNaN(noise):
		remark = ", but one user cannot tell error from luck"
	default:
		remark = fmt.Sprintf(", but noise alone gives %s; take more users or more time", percent(noise))
	}
	return fmt.Sprintf("%s %s: a cell's mean is off by %s of the mean q (limit %.0f%%)%s.", subject, a.verb(), percent(rms), 100*qLimit, remark)
}

func (r pointFigures) users() string {
	spread, lasting := r.mean("q_user_spread")/r.meanQ, r.mean("q_lasting_share")
	by := fmt.Sprintf("by %s of the mean q (limit %.0f%%)", percent(spread), 100*qLimit)
	switch {
	case math.IsNaN(spread):
		return ""
	case spread <= qLimit:
		return "Users are alike: their q_ij differ " + by + "."
	case math.IsNaN(lasting) && r.nobodyMoves():
		return "Users' q_ij differ " + by + ", in ways that last, since nobody moves."
	case math.IsNaN(lasting):
		return "Users' q_ij differ " + by + "; a time.survey as long as the window would tell habit from luck."
	}
	cause := "by luck, which a longer window evens out"
	if lasting > habitShare {
		cause = "in ways that last, which one q for each cell misses"
	}
	return fmt.Sprintf("Users' q_ij differ %s, mostly %s: %s of the variance was also in the survey.", by, cause, percent(min(max(lasting, 0), 1)))
}

func (r pointFigures) survey() string {
	cell, one := r.mean("survey_q_cell_rms")/r.meanQ, r.mean("survey_q_rms")/r.meanQ
	if math.IsNaN(cell) {
		return ""
	}
	verb, each := "predicts", ""
	if cell > qLimit {
		verb = "does not predict"
	}
	if !math.IsNaN(one) {
		each = ", and one user's q_ij by " + percent(one)
	}
	return fmt.Sprintf("The survey %s the cells' means: they are off by %s of the mean q (limit %.0f%%)%s.", verb, percent(cell), 100*qLimit, each)
}

func (r pointFigures) independence() string {
	distance := Estimate(r.point, "independent_count_distance")
	if distance.N == 0 {
		return ""
	}
	return fmt.Sprintf("Independence of cells %s: it misplaces %s of the time among the numbers of cells in range (limit %.0f%%), and %s.",
		within(distance, distanceLimit).verb(), percent(distance.Mean), 100*distanceLimit, coverageError(r.mean("independent_covered_error")))
}

func (r pointFigures) poisson() string {
	e := Estimate(r.point, "poisson_covered_error")
	if e.N == 0 {
		return ""
	}
	return fmt.Sprintf("Poisson coverage 1 - exp(-λπr²) %s: it %s (limit %.0f points).", within(e, coveredLimit).verb(), coverageError(e.Mean), 100*coveredLimit)
}

func (r pointFigures) contacts() string {
	rate, stay := Estimate(r.point, "contact_rate_error"), Estimate(r.point, "mean_stay_error")
	if rate.N == 0 {
		return ""
	}
	return fmt.Sprintf("The contact rate 2rvλ %s (%+.1f%%), and the mean stay πr/2v %s (%+.1f%%; limits %.0f%%).",
		within(rate, contactLimit).verb(), 100*rate.Mean, within(stay, contactLimit).verb(), 100*stay.Mean, 100*contactLimit)
}

func coverageError(e float64) string {
	verb := "overstates"
	switch {
	case math.Abs(e) < 0.0005:
		return "gets the share covered right to 0.1 points"
	case e < 0:
		verb = "understates"
	}
	return fmt.Sprintf("%s the share covered by %.1f points", verb, 100*math.Abs(e))
}

func percent(share float64) string {
	if math.IsNaN(share) {
		return "-"
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}
