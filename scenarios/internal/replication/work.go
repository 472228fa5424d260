package replication

import (
	"math"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/mobility"
)

// Work is an estimate of one run's size.
type Work struct {
	Users, Cells, Contents    int
	Seconds                   float64 // of the measured window
	Legs, Crossings, Requests float64
	Inputs                    []string // what was read, a line a file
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
	work := Work{Users: set.userIndex.size(), Cells: set.Cells.Count, Seconds: set.measured.to - set.measured.from, Inputs: set.summaries}
	if set.contacts != nil {
		work.Cells = len(set.contacts.cells)
	} else if set.sites != nil {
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
		users, rate := float64(set.userIndex.count(g)), legRate(model, set.Area)
		legs, moving := rate*end, end-set.watched
		if t := set.traces[g]; t != nil {
			legs, moving = float64(t.Fixes)/users, min(moving, t.Last-t.First)
		} else if !(rate <= limit.LegsASecond) {
			return work, input.Errorf("a user of model %q would turn %.3g times a second, past the limit of %d; lower users.speed, or enlarge the area or the model's steps",
				set.Users[g].ModelName, rate, limit.LegsASecond)
		}
		if set.contacts != nil {
			work.Crossings += 2 * users * legs
			legs, inRange = 0, 0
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
