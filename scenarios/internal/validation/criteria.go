package validation

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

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

// luckFactor is how many standard errors luck is allowed. It is above 2 because the
// errors of one run are skewed.
const luckFactor = 2.5

// A test judges one assumption.
type test struct {
	name, subject string
	limit         float64 // the threshold that examine applies
	prefix        string  // of its metrics
	own           bool
	examine       func(r pointFigures, prefix string) evidence
}

// evidence is what a test found. It has no answer where the test does not apply.
type evidence struct {
	answer Answer
	figure result.Estimate
	signed bool
	lead   string // replaces the subject and its verb
	detail string // how far off the assumption is
	doubt  string // why it is in doubt, and what would settle it
}

var builtInTests = []test{
	{name: "uniform q", subject: "The uniform q = πr²/area", limit: qLimit, prefix: "uniform", examine: pointFigures.formula},
	{name: "clipped q", subject: "The q of the clipped disc", limit: qLimit, prefix: "clipped", examine: pointFigures.formula},
	{name: "stationary q", subject: "The q from the stationary density", limit: qLimit, prefix: "stationary", examine: pointFigures.formula},
	{name: "likeness of users", subject: "Likeness of users", limit: qLimit, examine: pointFigures.likeness},
	{name: "the survey", subject: "The survey", limit: qLimit, prefix: "survey", examine: pointFigures.survey},
	{name: "independence of cells", subject: "Independence of cells", limit: distanceLimit, prefix: "independent", examine: pointFigures.independence},
	{name: "Poisson coverage", subject: "Poisson coverage 1 - exp(-λπr²)", limit: coveredLimit, examine: pointFigures.poisson},
	{name: "contact rate", subject: "The contact rate 2rvλ", limit: contactLimit, prefix: "contact_rate", examine: pointFigures.contacts},
	{name: "mean stay", subject: "The mean stay πr/2v", limit: contactLimit, prefix: "mean_stay", examine: pointFigures.contacts},
}

func ownTests(names []string) (tests []test) {
	for _, name := range names {
		tests = append(tests, test{name, `Your assumption "` + name + `"`, qLimit, name, true, pointFigures.formula})
	}
	return tests
}

// pointFigures are the figures of a point, with the mean q that errors are set against.
type pointFigures struct {
	point result.Point
	meanQ float64
}

func (r pointFigures) mean(name string) float64 { return Estimate(r.point, name).Mean }

// overMeanQ is a figure that cannot be negative, as a share of the mean q.
func (r pointFigures) overMeanQ(name string) result.Estimate {
	e := Estimate(r.point, name)
	e.Mean, e.Low, e.High = e.Mean/r.meanQ, max(0, e.Low/r.meanQ), e.High/r.meanQ
	return e
}

// rms is the root of the mean square, over the runs, of some part of a figure.
func (r pointFigures) rms(name string, part func(result.Figure) float64) float64 {
	return math.Sqrt(r.point.Over(func(run *result.Run) float64 { return math.Pow(part(figureOf(run, name)), 2) }).Mean)
}

func (r pointFigures) noise(name string) float64 {
	return r.rms(name, func(f result.Figure) float64 { return f.Noise })
}

func valueOf(f result.Figure) float64 { return f.Value }

// users is how many equally present users the judged ones are worth.
func (r pointFigures) users() float64 {
	const most = 1e6
	if n := 1 + math.Pow(r.rms("q_user_spread", valueOf)/r.rms("q_cell_noise", valueOf), 2); n < most {
		return max(n, 2)
	}
	return most // also if they do not vary at all
}

// formula fails only if its error is over the limit after all that luck may have added.
func (r pointFigures) formula(name string) evidence {
	e := r.overMeanQ(name + "_q_cell_rms")
	if e.N == 0 {
		return evidence{}
	}
	noise := r.rms("q_cell_noise", valueOf) / r.meanQ
	if bias := r.mean(name + "_q_bias"); bias > 0 {
		noise *= math.Sqrt(1 + bias/r.meanQ) // users who by luck are seldom in range also seem to vary little
	}
	runs := float64(e.N)
	luck := noise * (1 + (distuv.StudentsT{Sigma: 1, Nu: runs * (r.users() - 1)}.Quantile(0.995)-1)/math.Sqrt(runs))
	found := evidence{answer: InDoubt, figure: e, detail: fmt.Sprintf("a cell's mean is off by %s of the mean q (%s)", percent(e.Mean), bounds(e, qLimit))}
	switch {
	case e.Mean <= qLimit:
		found.answer = Holds
	case e.N >= 5 && r.squareLessNoise(name).High <= math.Pow(qLimit*r.meanQ, 2):
		found.answer, found.detail = Holds, found.detail+", but is within the limit once the users' luck is taken out"
	case r.rms(name+"_q_cell_rms", valueOf)/r.meanQ > math.Hypot(qLimit, luck):
		found.answer = Fails
	case math.IsNaN(noise):
		found.doubt = "One user cannot tell error from luck; more users would settle it."
	default:
		found.doubt = fmt.Sprintf("Luck alone gives %s; about %s times as many users would settle it.", percent(noise), timesMore(2*noise, qLimit))
	}
	return found.doubtedIfRunsDiffer()
}

// doubtedIfRunsDiffer takes back an answer on q if the interval over the replications
// is, by the rule of within, too wide for one.
func (found evidence) doubtedIfRunsDiffer() evidence {
	if e := found.figure; e.N > 1 && found.answer != InDoubt && e.High-e.Mean >= max(qLimit, e.Mean) {
		found.answer, found.lead, found.doubt = InDoubt, "", "So few replications leave the interval that wide; more would settle it."
	}
	return found
}

// squareLessNoise is an unbiased estimate of a formula's own mean square error.
func (r pointFigures) squareLessNoise(name string) result.Estimate {
	return r.point.Over(func(run *result.Run) float64 {
		return math.Pow(figureOf(run, name+"_q_cell_rms").Value, 2) - math.Pow(figureOf(run, "q_cell_noise").Value, 2)
	})
}

// likeness holds for users whose q_ij differ little, or mostly by luck.
func (r pointFigures) likeness(string) evidence {
	spread, lasting := r.overMeanQ("q_user_spread"), Estimate(r.point, "q_lasting_share")
	found := evidence{figure: spread, detail: fmt.Sprintf("their q_ij differ by %s of the mean q (%s)", percent(spread.Mean), bounds(spread, qLimit))}
	run := r.anyRun()
	// The covariance has a degree of freedom for each user and each cell that overlaps no other.
	noise := 1 / math.Sqrt((r.users()-1)*min(float64(max(1, run.Coverage.Cells)), 1/r.meanQ))
	lasting.Mean = min(max(lasting.Mean, 0), 1)
	shown := percent(lasting.Mean) + " of the variance was also in the survey"
	switch answer, luck := within(lasting, habitShare, noise, 0); {
	case spread.N == 0:
		return evidence{}
	case spread.Mean <= qLimit:
		found.answer = Holds
	case lasting.N == 0 && math.IsNaN(r.mean("mean_speed")) && !run.NoPositions:
		found.answer, found.detail = Fails, found.detail+", in ways that last, since nobody moves"
	case lasting.N == 0:
		found.answer, found.doubt = InDoubt, "That may be luck; a time.survey as long as the window would tell habit from luck."
	case answer == Holds:
		found.answer, found.detail = Holds, found.detail+", but mostly by luck, which a longer window evens out: "+shown
	case answer == Fails:
		found.answer, found.detail = Fails, found.detail+", mostly in ways that last, which one q for each cell misses: "+shown
	default:
		found.answer, found.detail = InDoubt, found.detail+", and "+shown
		found.doubt = fmt.Sprintf("So few users cannot tell habit from luck; about %s times as many would settle it.", timesMore(luck, habitShare))
	}
	found.lead = map[Answer]string{Holds: "Users are alike", Fails: "Users are not alike"}[found.answer]
	return found
}

func (r pointFigures) anyRun() *result.Run {
	for run := range r.point.Finished() {
		return run
	}
	return nil
}

// survey allows nothing for luck, since a planner suffers from that too.
func (r pointFigures) survey(string) evidence {
	e, one := r.overMeanQ("survey_q_cell_rms"), r.overMeanQ("survey_q_rms")
	if e.N == 0 {
		return evidence{}
	}
	found := evidence{answer: Holds, figure: e, lead: "The survey predicts the cells' means",
		detail: fmt.Sprintf("a cell's mean is off by %s of the mean q (%s)", percent(e.Mean), bounds(e, qLimit))}
	if e.Mean > qLimit {
		found.answer, found.lead = Fails, "The survey does not predict the cells' means"
	}
	if one.N > 0 {
		found.detail += ", and one user's q_ij by " + percent(one.Mean)
	}
	return found.doubtedIfRunsDiffer()
}

func (r pointFigures) independence(string) evidence {
	found := r.estimated("independent_count_distance", distanceLimit, 0, true)
	found.signed, found.figure.Low = false, max(0, found.figure.Low)
	found.detail = fmt.Sprintf("it misplaces %s of the time among the numbers of cells in range (%s), and %s",
		percent(found.figure.Mean), bounds(found.figure, distanceLimit), coverageError(r.mean("independent_covered_error")))
	return found
}

func (r pointFigures) poisson(string) evidence {
	found := r.estimated("poisson_covered_error", coveredLimit, 0, firstVerdict(r.point).RandomCells)
	interval := ""
	if e := found.figure; e.HasInterval() {
		interval = fmt.Sprintf("an error of %s to %s; ", hundredths("%+.1f", e.Low), hundredths("%+.1f", e.High))
	}
	found.detail = fmt.Sprintf("it %s (%slimit %.0f points)", coverageError(found.figure.Mean), interval, 100*coveredLimit)
	return found
}

func (r pointFigures) contacts(name string) evidence {
	noise := r.noise(name + "_error")
	found := r.estimated(name+"_error", contactLimit, noise*noise, false) // a noisy divisor biases a ratio
	found.detail = fmt.Sprintf("it is off by %s%% (%s)", hundredths("%+.1f", found.figure.Mean), bounds(found.figure, contactLimit))
	return found
}

// estimated judges an error that has a mean over runs. byField says that its luck
// lies in the draw of the cells, which more users do not even out.
func (r pointFigures) estimated(name string, limit, bias float64, byField bool) evidence {
	e := Estimate(r.point, name)
	if e.N == 0 {
		return evidence{}
	}
	answer, luck := within(e, limit, r.noise(name), bias)
	found, more := evidence{answer: answer, figure: e, signed: true}, "users, or as long a window,"
	if byField {
		more = "replications"
	}
	if answer == InDoubt {
		found.doubt = fmt.Sprintf("Luck alone may give %s; about %s times as many %s would settle it.", percent(luck), timesMore(luck, limit), more)
	}
	return found
}

// within judges an error by its mean, unless luck could be as large as both that and
// the limit. A few runs can agree by chance, so luck is at least what one run's
// standard error implies, and the bias that no number of runs evens out.
func within(e result.Estimate, limit, noise, bias float64) (_ Answer, luck float64) {
	for _, half := range []float64{(e.High - e.Low) / 2, luckFactor*noise/math.Sqrt(float64(e.N)) + bias} {
		if half > luck {
			luck = half
		}
	}
	switch size := math.Abs(e.Mean); {
	case luck >= max(limit, size):
		return InDoubt, luck
	case size <= limit:
		return Holds, luck
	}
	return Fails, luck
}

// timesMore is by how much a sample must grow for luck to fall to the limit.
func timesMore(luck, limit float64) string {
	times := max(2, math.Ceil(math.Pow(luck/limit, 2)))
	step := math.Pow10(max(0, int(math.Log10(times))-1))
	return fmt.Sprintf("%.0f", math.Ceil(times/step)*step)
}
