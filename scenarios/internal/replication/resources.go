package replication

import (
	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/planner"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// Resources are a rough estimate of what one run takes. The factors below were fitted to
// the workloads of docs/performance.md, on its machine.
type Resources struct {
	CPUSeconds, Bytes float64
	Blame             string // the keys behind the largest part of Bytes

	largest float64
}

func (c *Resources) addBytes(bytes float64, keys string) {
	c.Bytes += bytes
	if bytes > c.largest {
		c.largest, c.Blame = bytes, keys
	}
}

const nanosecond = 1e-9

func (set *setting) resources(w Work, coverageOnly bool) Resources {
	c := Resources{Bytes: 25 << 20}
	users, cells := float64(w.Users), float64(w.Cells)
	// Each pair of discs that cross makes two more sets. Larger sets are met more often.
	size, most := 1+1.5*w.inRange, limit.Sets+limit.SetsACell*cells
	sets, passes := min(cells*(1+4*w.inRange), w.Crossings/2+users), 1.0
	if set.Requests.Patience > 0 && !coverageOnly {
		met := w.looks / max(1, w.Requests)
		sets, size, most, passes = min(sets*(1+met*met), w.Crossings+users), size+met, limit.PatientSets, 2
	}
	if most *= min(1, 64/size); sets > most {
		sets, passes = most, 3*passes // they are sampled, twice
	}
	if set.Time.Survey > 0 {
		passes *= 1.5
	}
	turns := w.Legs * 150 * nanosecond
	pass := turns + (w.Legs*w.inRange*20+w.Crossings*35+sets*size*30)*nanosecond
	c.CPUSeconds = passes * pass
	c.addBytes(passes*sets*(150+8*size), "cells.count or cells.range")
	for _, t := range set.traces {
		if t != nil {
			c.addBytes(70*float64(t.Fixes), "the size of users.file")
		}
	}
	if coverageOnly {
		return c
	}

	contents, relations := float64(w.Contents), set.relationCount(w.Contents)
	slots, degree := set.slots(w), relations/max(1, contents)
	c.CPUSeconds += turns + (contents*300+relations*150)*nanosecond
	c.addBytes(contents*200, "catalog.count")
	c.addBytes(relations*30, "catalog.count or relations.degree")
	cellsMet := min(cells, w.inRange+w.Crossings/(2*users))
	c.addBytes(min(users, planner.MeasuredRows)*(100+12*cellsMet), "users.count")
	if set.Relations.Spread > 0 { // each user has its own sets
		c.CPUSeconds += users * (30_000 + 300*cells) * nanosecond
		c.addBytes(users*400*min(sets, 1+w.Crossings/users), "users.count or relations.spread")
	}
	planned, bounded := map[string]bool{}, map[string]bool{}
	coupled := set.Links != nil || set.table != nil || len(set.Collectors) > 0
	for i := range set.Schemes {
		scheme := &set.Schemes[i]
		coupled = coupled || scheme.Policy == nil || scheme.Replan > 0
		c.CPUSeconds += (w.Requests + w.looks) * set.requestNanoseconds(scheme, w.inRange, degree) * nanosecond
		if scheme.Policy == nil {
			c.addBytes(slots*120, "cells.capacity or cells.count")
			continue
		}
		if key := boundKey(scheme); set.Analysis.Bound && !bounded[key] {
			bounded[key] = true
			c.CPUSeconds += boundCost(scheme, slots, degree, sets*size/cells)
		}
		if key := planKey(scheme); !planned[key] || scheme.Replan > 0 {
			planned[key] = true
			seconds, bytes := planningCost(scheme, slots, degree, sets*size/cells, planner.PlannedValues(users, cellsMet)/cells)
			if seconds > 0 && set.Relations.Spread > 0 && scheme.PlanWithRelations && scheme.UtilityKnowledge == caching.UserUtilities {
				// Each user is planned for alone, and the denser the relations, the more gains a copy outdates.
				seconds += users * cellsMet / cells * slots * degree * min(30_000, 1000+40*degree) * nanosecond
			}
			if scheme.Replan > 0 {
				seconds = pass + (seconds+(contents*100+users*1000)*nanosecond)*(set.measured.to-set.placed)/scheme.Replan
			}
			c.CPUSeconds += seconds
			c.addBytes(bytes+slots*12, "cells.capacity or cells.count")
		}
	}
	if set.Requests.Patience > 0 || set.Links != nil {
		c.CPUSeconds += pass
	}
	if coupled { // all users are in one queue
		waiting := w.Requests * min(1, set.Requests.Patience/(set.measured.to-set.placed))
		c.CPUSeconds += users * 5000 * nanosecond
		c.addBytes(users*1300, "users.count")
		c.addBytes(waiting*(200+120*float64(len(set.Schemes))), "requests.patience or users.count")
	}
	return c
}

func (set *setting) relationCount(contents int) float64 {
	var degree float64
	switch model := set.Relations.Model.(type) {
	case *recommender.Random:
		degree = model.Degree
	case *recommender.Preferential:
		degree = model.Degree
	case *recommender.Clusters:
		degree = model.Degree
	}
	if set.data != nil && set.Relations.Model == nil {
		return float64(set.data.Catalog.Relations.Len())
	}
	return float64(contents) * min(degree, float64(contents))
}

func (set *setting) requestNanoseconds(scheme *spec.Scheme, inRange, degree float64) float64 {
	each := 40 + 2*degree
	switch {
	case scheme.Joint != nil:
		each = 300 + 30*(1+inRange)*(1+degree)
	case scheme.Online != nil:
		each = 200 + 10*(1+inRange)*(1+degree)
	}
	if set.Links != nil {
		each += 300
	}
	return each
}

// planningCost counts, for each content placed, the sets or the rows of q_ij of its cell,
// for it and for each related content.
func planningCost(scheme *spec.Scheme, slots, degree, setsACell, rowsACell float64) (seconds, bytes float64) {
	switch scheme.Policy.(type) {
	case *caching.Greedy:
	case *caching.Anneal:
		seconds = 1
	default:
		return 0, 0
	}
	terms := min(setsACell, 2000)
	if scheme.Nearest() {
		terms = 1
	} else if scheme.Objective == caching.Independent {
		terms, bytes = rowsACell, min(slots*rowsACell*6, 200<<20)
	}
	if !scheme.PlanWithRelations {
		degree = 0
	}
	return seconds + slots*(1+degree)*(10+terms)*40*nanosecond, bytes + slots*min(1+degree, 10)*20
}

// boundCost is that of some eighty plans on the coverage sets.
func boundCost(scheme *spec.Scheme, slots, degree, setsACell float64) (seconds float64) {
	_, hard := scheme.Serving.(*recommender.Hard)
	exact := spec.Scheme{Policy: &caching.Greedy{}, Association: scheme.Association, PlanWithRelations: !hard}
	seconds, _ = planningCost(&exact, slots, degree, setsACell, 0)
	return 80 * seconds
}
