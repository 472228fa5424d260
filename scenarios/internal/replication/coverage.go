package replication

import (
	"context"
	"fmt"
	"slices"

	"github.com/softhit-sim/softhit/internal/contactview"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/parallel"
	"github.com/softhit-sim/softhit/internal/planner"
	"github.com/softhit-sim/softhit/internal/setmix"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/sim"
)

// A view is one way to look at the users' movement.
type view struct {
	window
	nearest           bool
	patience, horizon float64
	frozen            bool        // users stand for ever where they are at the window's start
	hours             *spec.Hours // if not nil, users count as present only in these hours of the day,
	otherHours        bool        // or only in the others
	sample            int         // which one, if there are too many sets to count
}

// inRangeView is all cells in range during the measured window: what the files describe.
func (w *world) inRangeView() view { return view{window: w.measured} }

type coverageKey struct {
	view
	movement, cohorts, hours string
	dwell                    float64
	rows                     keptRows
}

// keptRows says whose q_ij a measurement keeps.
type keptRows struct {
	all, planned bool
	judged       int // the size of the verdict's sample
}

// measure gives the coverage of each cohort. Goroutines and points that ask for
// the same share one measurement, which none may change.
func (w *world) measure(ctx context.Context, v view) ([]*mobility.Coverage, error) {
	key := coverageKey{view: v, movement: w.movement, cohorts: w.cohortKey(), dwell: w.dwell(v)}
	if v.hours != nil {
		key.view.hours, key.hours = nil, keyOf(*v.hours, w.Time.Clock)
	}
	switch {
	case w.job.Detail && v == w.inRangeView():
		key.rows.all = true
	case !w.job.CoverageOnly:
		key.rows.planned = true
	case w.Analysis.Analytic:
		key.rows.judged = w.judgedUsers()
	}
	coverage, err := w.in.coverage.get(key, func() ([]*mobility.Coverage, error) { return w.measureCohorts(ctx, v, key.rows, nil) })
	w.noteSampled(coverage)
	return coverage, err
}

func (w *world) noteSampled(coverage []*mobility.Coverage) {
	if anySampled(coverage) {
		w.note("There were too many coverage sets to count, so those of evenly spaced instants stand for them: " +
			"planning rests on one such sample, and expected and upper_bound on another.")
	}
}

// dwell is 0 for a view without patience, which describes only the cells in range.
func (w *world) dwell(v view) float64 { return min(w.Requests.Dwell, v.patience) }

// mostSets is how many coverage sets of one cohort are counted exactly.
func (w *world) mostSets(patience float64) int {
	most := limit.Sets + limit.SetsACell*len(w.room)
	if patience > 0 {
		most = limit.PatientSets
	}
	return max(1000, most/len(w.cohorts))
}

func viewOf(v planner.View) view {
	return view{window: window{v.From, v.To}, nearest: v.Nearest, patience: v.Patience, horizon: v.Horizon, frozen: v.Frozen}
}

func (w *world) newRunningSurvey() *planner.RunningSurvey {
	return w.planner.NewRunningSurvey(w.mostSets(w.Requests.Patience), func(ctx context.Context, v planner.View, models []mobility.Model) ([]*mobility.Coverage, error) {
		coverage, err := w.measureCohorts(ctx, viewOf(v), keptRows{planned: true}, models)
		w.noteSampled(coverage)
		return coverage, err
	})
}

func anySampled(coverage []*mobility.Coverage) bool {
	return slices.ContainsFunc(coverage, func(c *mobility.Coverage) bool { return c.Sampled })
}

// cohortKey tells apart the ways in which groups are split.
func (w *world) cohortKey() string {
	var key []byte
	for _, c := range w.cohorts {
		key = fmt.Append(key, c.group, ":", c.users.Count, ",")
	}
	return string(key)
}

// measureCohorts moves each cohort by its own model, unless models has another.
func (w *world) measureCohorts(ctx context.Context, v view, rows keptRows, models []mobility.Model) ([]*mobility.Coverage, error) {
	survey := mobility.Survey{
		From: v.from, To: v.to, Nearest: v.nearest, Patience: v.patience, Dwell: w.dwell(v), Horizon: v.horizon,
		MaxSets: w.mostSets(v.patience), Sample: v.sample, Workers: w.job.Workers,
	}
	workers := 1
	if len(w.cohorts) > len(w.Users) {
		workers, survey.Workers = survey.Workers, 1 // many cohorts of one user
	}
	coverage := make([]*mobility.Coverage, len(w.cohorts))
	err := parallel.Each(ctx, len(coverage), workers, func(_, i int) (err error) {
		c := w.cohorts[i]
		if models != nil {
			c.users.Model = models[i]
		}
		survey, users, first := survey, w.population(c), w.userIndex.first(c.group)
		if rows != (keptRows{}) {
			survey.KeepRow = func(member int) bool {
				return rows.all || rows.planned && planner.KeepsRow(w.cohorts[i].users, member) || rows.judged > 0 && w.judged.Has(first+member)
			}
		}
		switch {
		case v.frozen:
			users.Source = contactview.Snapshot(users.Source)
		case v.otherHours:
			_, users.Source = contactview.SplitByHours(users.Source, daySpans(*v.hours), w.Time.Clock)
		case v.hours != nil:
			users.Source, _ = contactview.SplitByHours(users.Source, daySpans(*v.hours), w.Time.Clock)
		}
		var events sim.EventCounts
		coverage[i], events, err = sim.Measure(ctx, users, survey)
		w.in.countEvents(events)
		return err
	})
	if err != nil {
		return nil, err
	}
	return coverage, nil
}

func coverageBytes(coverage []*mobility.Coverage) (bytes int) {
	for _, c := range coverage {
		bytes += 200 + int(float64(len(c.Sets))*(32+8*c.MeanCells))
		for _, row := range c.Rows {
			bytes += 64 + 12*len(row.Cells)
		}
	}
	return bytes
}

// summarize describes all users together, weighing them by their time present.
func (w *world) summarize(coverage []*mobility.Coverage) (result.Coverage, []mobility.Set) {
	present := 0.0
	for _, c := range coverage {
		present += c.Present
	}
	sum := result.Coverage{PresentHours: present / 3600, Users: w.userIndex.size(), Cells: len(w.room)}
	var parts []setmix.Part
	for _, c := range coverage {
		share := c.Present / present
		sum.Covered += share * c.Covered
		sum.MeanCells += share * c.MeanCells
		sum.IndependentCovered += share * c.IndependentCovered
		parts = append(parts, setmix.Part{Sets: c.Sets, Weight: share})
	}
	sets := setmix.Sum(parts)
	sum.Sets = len(sets)
	return sum, sets
}
