package sim

import (
	"math"
	"math/rand/v2"
	"sort"

	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/recommender"
)

// Poisson is the workload in which each user asks at its cohort's rate while it is
// present, scaled by daily unless that is nil. Users are numbered through the
// cohorts; of their groups only First and Count are used.
func Poisson(cohorts []Cohort, daily *recommender.Daily) Workload {
	p := &poisson{daily: daily}
	samplers := map[*float64]*recommender.Sampler{} // profiles often share their popularity
	users := 0
	for _, c := range cohorts {
		users += c.Group.Count
		next := poissonCohort{Cohort: c, interval: 1 / c.Rate, end: users}
		if weights := c.Profile.Popularity; c.Drift == nil {
			if samplers[&weights[0]] == nil {
				samplers[&weights[0]] = recommender.NewSampler(weights)
			}
			if next.sampler = samplers[&weights[0]]; next.sampler == nil {
				next.interval = math.Inf(1) // they want nothing
			}
		}
		p.cohorts = append(p.cohorts, next)
	}
	return p
}

type poisson struct {
	cohorts []poissonCohort
	daily   *recommender.Daily
}

type poissonCohort struct {
	Cohort
	sampler  *recommender.Sampler
	interval float64 // mean seconds between a user's requests
	end      int     // the number after that of its last user
}

// A poissonRun is the workload in one run.
type poissonRun struct {
	*poisson
	run     *Run
	handler handlerID
	users   []poissonUser
	source  stream.Source // the stream of whichever user is drawing
	random  *rand.Rand    // reads source
}

type poissonUser struct {
	cohort *poissonCohort
	source stream.Source
	// demandTime is when the last request was due, on a clock that runs at the
	// daily rate. On that clock requests are a Poisson process of constant rate.
	demandTime float64
	paused     bool // a request fell due while it was absent
}

func (p *poisson) Start(run *Run) error {
	w := &poissonRun{poisson: p, run: run, users: make([]poissonUser, len(run.users))}
	w.handler, w.random = run.addHandler(w.issue), rand.New(&w.source)
	run.Listen(w.resume, Appear)
	for i := range w.users {
		number := int(run.firstUser) + i
		at := sort.Search(len(p.cohorts), func(c int) bool { return p.cohorts[c].end > number })
		if at == len(p.cohorts) {
			break
		}
		c := &p.cohorts[at]
		member := c.Group.First + c.Group.Count - (c.end - number)
		w.users[i] = poissonUser{cohort: c, source: stream.Source(stream.Seed(c.Seed).At(member)), demandTime: p.daily.Integral(0, run.now)}
		w.schedule(int32(i), w.drawNext(&w.users[i]))
	}
	return nil
}

// drawNext is when a user's next request is due.
func (w *poissonRun) drawNext(u *poissonUser) float64 {
	w.source = u.source
	u.demandTime += w.random.ExpFloat64() * u.cohort.interval
	u.source = w.source
	if w.daily != nil && u.demandTime < math.MaxFloat64 {
		return max(w.run.now, w.daily.Time(u.demandTime))
	}
	return u.demandTime
}

func (w *poissonRun) schedule(i int32, at float64) {
	if at < w.run.plan.To {
		w.run.schedule(at, phaseRequests, w.handler, i)
	}
}

// issue makes the request that is due, and the user's next ones while the queue would
// give them straight back. An absent user makes none.
func (w *poissonRun) issue(i int32) {
	r, u := w.run, &w.users[i]
	u.paused = !r.users[i].present
	if u.paused {
		return
	}
	// Nothing else is due before until, which holds as long as nothing is pushed.
	for until, pushes := 0.0, -1; ; {
		bits := u.source.Uint64()
		if u.cohort.Drift == nil {
			r.serve(i, u.cohort.sampler.Pick(bits), stream.Seed(bits))
		} else {
			w.source = stream.Source(stream.Seed(bits).At(0))
			if content, alive := u.cohort.Drift.Pick(r.now, &w.source); alive {
				r.serve(i, content, stream.Seed(bits))
			}
		}
		at := w.drawNext(u)
		if pushes != r.queue.pushes {
			until, pushes = min(r.plan.To, r.queue.freeUntil()), r.queue.pushes
		}
		if !(at < until) || r.err != nil {
			w.schedule(i, at)
			return
		}
		r.now = at
		r.step()
	}
}

// resume starts a user's process anew on its return, as it has no memory.
func (w *poissonRun) resume(e Event) {
	i := e.User - w.run.firstUser
	if u := &w.users[i]; u.paused {
		u.paused, u.demandTime = false, max(u.demandTime, w.daily.Integral(0, e.Time))
		w.schedule(i, w.drawNext(u))
	}
}
