package trial

import (
	"context"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// Work is an estimate of one run's size.
type Work struct {
	Users, Cells, Contents    int
	Seconds                   float64 // of the measured window
	Legs, Crossings, Requests float64
}

// Check reads a scenario's files, holds it to the limits and estimates its work.
// It draws nothing large, so a refusal comes before the memory is taken.
func (in *Inputs) Check(s *spec.Scenario, coverageOnly bool) (Work, error) {
	set, err := in.prepare(s, !coverageOnly)
	if err != nil {
		return Work{}, err
	}
	work, err := set.estimate(coverageOnly)
	if err != nil || coverageOnly {
		return work, err
	}
	for _, check := range []func(Work) error{set.checkRequests, set.checkSchemes, set.checkProfiles, set.checkRelations, set.checkRoom, set.checkPlacementFiles} {
		if err := check(work); err != nil {
			return work, err
		}
	}
	return work, nil
}

// legRate and meanSpeed are 0 for a model that does not tell.
func legRate(model mobility.Model, area mobility.Area) float64 {
	if m, ok := model.(interface{ LegRate(mobility.Area) float64 }); ok {
		return m.LegRate(area)
	}
	return 0
}

func meanSpeed(model mobility.Model, area mobility.Area) float64 {
	if m, ok := model.(interface{ MeanSpeed(mobility.Area) float64 }); ok {
		return m.MeanSpeed(area)
	}
	return 0
}

func (set *setting) estimate(coverageOnly bool) (Work, error) {
	work := Work{Users: set.roster.size(), Cells: set.Cells.Count, Seconds: set.measured.to - set.measured.from}
	if set.sites != nil {
		work.Cells = set.sites.Count
	}
	// A path enters and leaves 4rλ cells a metre, and each leg tests those in range.
	ground, r, cells := set.ground(), set.Cells.Range.Mean(), float64(work.Cells)
	density := cells / (ground.Width * ground.Height)
	inRange, perMetre := min(cells, math.Pi*r*r*density), 4*min(r, ground.Width+ground.Height)*density
	if ground.Torus {
		perMetre += (1 + inRange) * (1/ground.Width + 1/ground.Height)
	}
	end := set.measured.to + set.Requests.Patience
	for g, model := range set.models {
		users, legs := float64(set.userCount(set.Scenario, g)), legRate(model, set.Area)*end
		moving := end - set.watched
		if t := set.traces[g]; t != nil {
			legs, moving = float64(t.Fixes)/users, min(moving, t.Last-t.First)
		} else if rate := legRate(model, set.Area); !(rate <= limit.LegsASecond) {
			return work, input.Errorf("a user of model %q would turn %.3g times a second, past the limit of %d; lower users.speed, or enlarge the area or the model's steps",
				set.Users[g].ModelName, rate, limit.LegsASecond)
		}
		work.Legs += users * (1 + legs)
		work.Crossings += users * (meanSpeed(model, set.Area)*moving*perMetre + (1+legs)*inRange)
		if !coverageOnly {
			work.Requests += users * set.rate(g) * (set.measured.to - set.placed)
		}
	}
	steps := set.Requests.Patience * (work.Legs + work.Crossings) / (float64(work.Users) * end)
	if !coverageOnly {
		if work.Contents = set.contents(); set.table != nil {
			work.Requests = float64(len(set.table.Rows))
		}
		// Each replanning measures all movement so far: half of the run's, on average.
		passes := 1.0
		for _, scheme := range set.Schemes {
			if scheme.Replan > 0 {
				passes = max(passes, 1+min(limit.Replans, (set.measured.to-set.placed)/scheme.Replan)/2)
			}
		}
		work.Legs, work.Crossings = passes*work.Legs, passes*work.Crossings
	}
	waits := work.Requests * steps // each request follows its user for as long as it waits
	if events := work.Legs + work.Crossings + work.Requests + waits; !(events <= limit.Events) {
		return work, input.Errorf("one run would take about %.2g events (%.2g legs, %.2g crossings, %.2g requests, %.2g steps of waiting), past the limit of %.0g; lower users.count, users.speed, time.duration, time.start or requests.patience, or raise requests.interval",
			events, work.Legs, work.Crossings, work.Requests, waits, float64(limit.Events))
	}
	return work, nil
}

func (set *setting) checkRequests(work Work) error {
	waiting := 0.0
	for g := range set.Users {
		if set.table == nil && set.rate(g)*(set.measured.to+day) > 1e13 {
			return input.Errorf("requests.interval of %g s is too short to move a clock that runs to %g s; lengthen it", 1/set.rate(g), set.measured.to)
		}
		// Only caches that change need all users at once.
		each := set.rate(g) * min(set.Requests.Patience, set.measured.to-set.placed)
		if slices.ContainsFunc(set.Schemes, func(s spec.Scheme) bool { return s.Online != nil || s.Replan > 0 }) {
			waiting += each * float64(set.userCount(set.Scenario, g))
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
			spread += set.userCount(set.Scenario, g)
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

func (set *setting) checkRoom(work Work) error {
	room, inBytes := set.Cells.Capacity.Mean()*float64(work.Cells), set.Cells.Capacity.Bytes
	if set.sites != nil && set.sites.Capacities != nil {
		room, inBytes = 0, set.sites.InBytes
		for _, capacity := range set.sites.Capacities {
			room += capacity
		}
	}
	if inBytes {
		size := set.Catalog.MeanSize
		if set.Catalog.Sizes == "file" {
			size = 0
			for _, s := range set.data.Catalog.Sizes {
				size += s / float64(work.Contents)
			}
		} else if size == 0 {
			return input.At(set.Cells.File.File, 0, `its capacities are in bytes, but the contents have no size; set catalog.mean_size, as "100MB", or catalog.sizes`)
		}
		room /= size
	}
	if slots := min(room, float64(work.Cells)*float64(work.Contents)); slots > limit.Slots {
		return input.Errorf("cells.capacity makes room for %.3g contents in all, past the limit of %d; lower it or cells.count", slots, limit.Slots)
	}
	return nil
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
