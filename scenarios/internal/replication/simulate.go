package replication

import (
	"context"
	"fmt"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/internal/planner"
	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/sim"
)

// timelineBins are half hours of a day.
const timelineBins = 48

// stepsPerBin is how much finer the engine counts, so that batches can be cut by their
// requests. Being a power of 2, it moves no request to another bin by rounding.
func (w *world) stepsPerBin() int {
	if w.recorded() {
		return 16
	}
	return 1
}

// newEngine moves the users, and has the event log and the scenario's collectors listen.
func (w *world) newEngine() *sim.Engine {
	e := &sim.Engine{Field: w.field, Start: w.measured.from, From: w.measured.from, To: w.measured.to, Clock: w.Time.Clock, Workers: w.job.Workers}
	for _, c := range w.cohorts {
		e.Populations = append(e.Populations, w.population(c))
	}
	for _, c := range w.Collectors {
		e.Collectors = append(e.Collectors, sim.NamedCollector{Name: c.Kind, Collector: c.Collector})
	}
	if w.job.Events != nil {
		e.Collectors = append(e.Collectors, sim.NamedCollector{Name: "event log", Collector: sim.EventLog{W: w.job.Events, UserID: w.userIndex.id}})
	}
	return e
}

func (w *world) population(c cohort) sim.Population {
	users := w.field.Users(c.users)
	if w.contacts != nil {
		users.Source = w.contacts.sources[c.group]
	}
	return sim.Population{Name: fmt.Sprintf("movement model %q", w.Users[c.group].ModelName), Users: users, Profile: c.profile}
}

// addRequests gives the engine its workload and the schemes that serve it.
func (w *world) addRequests(e *sim.Engine, placements []caching.Placement) {
	e.Catalog, e.Start, e.Patience = w.catalog.Catalog, w.placed, w.Requests.Patience
	e.Dwell, e.Links = w.Requests.Dwell, w.links()
	e.Seed, e.Bins, e.Workloads = uint64(w.seed.For("replay")), timelineBins*w.stepsPerBin(), []sim.Workload{w.workload()}
	e.WholeRunSteps = w.learningSteps()
	for i := range w.Schemes {
		e.Strategies = append(e.Strategies, w.strategy(&w.Schemes[i], placements[i]))
	}
}

func (w *world) strategy(scheme *spec.Scheme, placement caching.Placement) sim.Strategy {
	s := sim.Strategy{Name: scheme.Name, Scheme: sim.Scheme{
		Nearest: scheme.Nearest(), Serving: scheme.Serving, SoftHours: daySpans(scheme.SoftHours), Placement: placement, Period: scheme.Replan,
	}}
	switch {
	case scheme.Joint != nil:
		s.Joint, s.Capacities, s.Seed = scheme.Joint, w.capacities, uint64(w.seed.For("caches"))
		s.SeenOnly = w.tableIsCatalog() && scheme.Policy == nil // an agent also knows its problem, and sees to this itself
	case scheme.Online != nil:
		s.Caches = online.NewNetwork(scheme.Online, scheme.Update, w.capacities, w.seed.For("caches").Source())
	case scheme.Replan > 0:
		recalled := w.planner.NewDecayedCounts(w.survey(), scheme.Replan, scheme.HalfLife)
		survey := w.newRunningSurvey()
		s.Replan = func(ctx context.Context, now float64, served []float64) (caching.Placement, error) {
			return w.place(ctx, scheme, planner.History{From: w.watched, To: now, Requests: recalled.Update(served), Survey: survey})
		}
	}
	return s
}

// daySpans cuts the hours at midnight.
func daySpans(hours spec.Hours) (spans []mobility.Range) {
	for _, span := range hours {
		if span.To < span.From {
			spans = append(spans, mobility.Range{High: span.To})
			span.To = unit.Day
		}
		spans = append(spans, mobility.Range{Low: span.From, High: span.To})
	}
	return spans
}

func (w *world) workload() sim.Workload {
	if w.table != nil {
		return sim.Replay(w.replay())
	}
	var cohorts []sim.Cohort
	for _, c := range w.cohorts {
		cohorts = append(cohorts, sim.Cohort{
			Group: c.users, Profile: c.profile, Drift: c.drift, Rate: w.rate(c.group), Seed: uint64(w.seed.For("requests").At(c.group)),
		})
	}
	return sim.Poisson(cohorts, w.daily)
}

// play runs the engine, and adds what its collectors found to the run.
func (w *world) play(ctx context.Context, e *sim.Engine, run *result.Run, detail *result.Detail) (*sim.Outcome, error) {
	outcome, err := e.Run(ctx)
	if err != nil {
		return nil, err
	}
	w.in.countEvents(outcome.Events)
	w.recordDownloads(outcome.Downloads, run.Schemes)
	for i, output := range outcome.Outputs {
		if err := addOutput(e.Collectors[i].Name, output, run, detail); err != nil {
			return nil, err
		}
	}
	return outcome, nil
}
