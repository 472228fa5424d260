package replication

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// Check reads a scenario's files, holds it to the limits and estimates its work.
// It draws nothing large, so a refusal comes before the memory is taken.
func (in *Inputs) Check(s *spec.Scenario, coverageOnly bool) (Work, error) {
	set, err := in.prepare(s, !coverageOnly)
	if err != nil {
		return Work{}, err
	}
	work, err := set.estimate(coverageOnly)
	if err == nil {
		err = set.checkAssumptions(coverageOnly)
	}
	if err != nil || coverageOnly {
		return work, err
	}
	for _, check := range []func(Work) error{set.checkRequests, set.checkSchemes, set.checkGeometry, set.checkLinks, set.checkProfiles, set.checkRelations, set.checkRoom, set.checkPlacementFiles} {
		if err := check(work); err != nil {
			return work, err
		}
	}
	return work, nil
}

func (set *setting) checkRequests(work Work) error {
	waiting := 0.0
	for g := range set.Users {
		if set.table == nil && set.rate(g)*(set.measured.to+unit.Day) > 1e13 {
			return input.Errorf("requests.interval of %g s is too short to move a clock that runs to %g s; lengthen it", 1/set.rate(g), set.measured.to)
		}
		// Only caches that change need all users at once.
		each := set.rate(g) * min(set.Requests.Patience, set.measured.to-set.placed)
		if set.Links != nil || slices.ContainsFunc(set.Schemes, func(s spec.Scheme) bool { return s.Policy == nil || s.Replan > 0 }) {
			waiting += each * float64(set.userIndex.count(g))
		} else {
			waiting = max(waiting, each)
		}
	}
	if set.table == nil && waiting > limit.Waiting {
		return input.Errorf("about %.2g requests would wait at once, past the limit of %d; lower requests.patience, or raise requests.interval", waiting, limit.Waiting)
	}
	return nil
}

func (set *setting) checkSchemes(Work) error {
	for _, scheme := range set.Schemes {
		if replans := (set.measured.to - set.placed) / scheme.Replan; scheme.Replan > 0 && replans > limit.Replans {
			return input.Errorf("scheme %q would replan %.0f times, past the limit of %d; lengthen its replan", scheme.Name, replans, limit.Replans)
		}
		if _, is := scheme.Policy.(*caching.Geographic); is && set.Catalog.Sizes != "equal" {
			return input.Errorf(`scheme %q: policy "geographic" needs contents of equal size; set catalog.sizes = "equal", or use another policy`, scheme.Name)
		}
	}
	return nil
}

func (set *setting) checkProfiles(work Work) error {
	spread, tastes := 0, 0
	for g, group := range set.Users {
		if set.Relations.Spread > 0 && group.Substitutes {
			spread += set.userIndex.count(g)
		}
		if group.Exponent != nil || group.Ranking != recommender.Same {
			tastes++
		}
	}
	if spread > limit.Profiles {
		return input.Errorf("relations.spread gives each of %d users utilities of its own, past the limit of %d; lower users.count, and shorten requests.interval to keep the requests", spread, limit.Profiles)
	}
	if tastes*work.Contents > limit.UserContents {
		return input.Errorf("%d groups have their own exponent or ranking over %d contents, past the limit of %d pairs; lower catalog.count", tastes, work.Contents, limit.UserContents)
	}
	return nil
}

func (set *setting) checkRelations(work Work) error {
	if model, ok := set.Relations.Model.(interface{ Fits(count int) error }); ok {
		return model.Fits(work.Contents)
	}
	return nil
}

// totalRoom is that of all cells together, in contents or in bytes.
func (set *setting) totalRoom(cells int) (_ float64, inBytes bool) {
	if set.sites != nil && set.sites.Capacities != nil {
		return floats.Sum(set.sites.Capacities), set.sites.InBytes
	}
	return set.Cells.Capacity.Mean() * float64(cells), set.Cells.Capacity.Bytes
}

// slots is the number of contents that all cells can hold.
func (set *setting) slots(work Work) float64 {
	room, inBytes := set.totalRoom(work.Cells)
	if inBytes && set.Catalog.Sizes == "file" {
		room /= stat.Mean(set.data.Catalog.Sizes, nil)
	} else if inBytes {
		room /= max(1, set.Catalog.MeanSize)
	}
	return min(room, float64(work.Cells)*float64(work.Contents))
}

// checkPlacementFiles reads them against the cells and catalog of replication 0.
func (set *setting) checkPlacementFiles(Work) error {
	var w *world
	for _, scheme := range set.Schemes {
		file, ok := scheme.Policy.(*caching.File)
		if !ok {
			continue
		}
		if w == nil {
			w = set.newWorld(Job{})
			if err := w.addDemand(); err != nil {
				return err
			}
		}
		problem := &caching.Problem{Cells: w.field.Cells(), Capacities: w.capacities, Catalog: w.catalog.Catalog, Warn: func(warning string) { set.in.warnOf(warning) }}
		if _, err := file.Place(context.Background(), problem, nil); err != nil {
			return err
		}
	}
	return nil
}
