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
	Seconds                   float64  // of the measured window
	Legs, Crossings, Requests float64  // when the users move once
	Inputs                    []string // what was read, a line a file
	Resources

	inRange float64 // the mean number of cells
	looks   float64 // of waiting requests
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
	end, tests := set.measured.to+set.Requests.Patience, 0.0
	for g, model := range set.models {
		users, rate := float64(set.userIndex.count(g)), legRate(model, set.Area)
		legs := users * (1 + rate*end)
		if t := set.traces[g]; t != nil {
			legs = float64(t.Fixes)
		} else if !(rate <= limit.LegsASecond) {
			return work, input.Errorf("a user of model %q would turn %.3g times a second, past the limit of %d; lower users.speed, or enlarge the area or the model's steps",
				set.Users[g].ModelName, rate, limit.LegsASecond)
		}
		each := set.evenContacts(g, work.Cells, end)
		if users > 0 && legs < limit.Events && (set.sites != nil || set.Cells.Positions != nil || set.Users[g].Model == nil) {
			each = set.sampleContacts(g, end)
		}
		work.Legs, work.Crossings, tests = work.Legs+legs, work.Crossings+users*each.crossings, tests+legs*each.inRange
		work.inRange += each.inRange * users / float64(work.Users)
		if !coverageOnly {
			work.Requests += users * each.present * set.rate(g) * (set.measured.to - set.placed)
		}
	}
	if !coverageOnly {
		if work.Contents = set.contents(); set.table != nil {
			work.Requests = float64(len(set.table.Rows))
		}
	}
	// A waiting request looks again whenever its user enters a cell.
	work.looks = work.Requests * set.Requests.Patience * work.Crossings / (2 * float64(work.Users) * (end - set.watched))
	if events := work.Legs + tests + work.Crossings + work.Requests + work.looks; !(events <= limit.Events) {
		return work, input.Errorf("one run would take about %.2g events (%.2g legs, %.2g crossings, %.2g requests, %.2g steps of waiting), past the limit of %.0g; lower users.count, users.speed, time.duration, time.start or requests.patience, or raise requests.interval",
			events, work.Legs, tests+work.Crossings, work.Requests, work.looks, float64(limit.Events))
	}
	work.Resources = set.resources(work, coverageOnly)
	return work, nil
}

// contactRates describe an average user of a group.
type contactRates struct {
	crossings float64 // in the whole run
	inRange   float64 // while present
	present   float64 // the share of the time
}

// evenContacts takes cells and users to be evenly spread: a path crosses 4rλ edges a metre.
func (set *setting) evenContacts(g, cells int, end float64) contactRates {
	ground, r := set.ground(), set.Cells.Range.Mean()
	density := float64(cells) / (ground.Width * ground.Height)
	inRange, perMetre := min(float64(cells), math.Pi*r*r*density), 4*min(r, ground.Width+ground.Height)*density
	if ground.Torus {
		perMetre += (1 + inRange) * (1/ground.Width + 1/ground.Height)
	}
	return contactRates{meanSpeed(set.models[g], set.Area)*(end-set.watched)*perMetre + 2*inRange, inRange, 1}
}

// Real cells and users crowd together, so a few users are followed, each for a bounded number of events.
const (
	sampledUsers  = 48
	sampledEvents = 10_000
)

func (set *setting) sampleContacts(g int, end float64) contactRates {
	rates, _ := set.in.rates.get(set.MovementKey()+keyOf(g, set.zeros, set.watched, end), func() (sum contactRates, _ error) {
		w := set.newWorld(Job{})
		users := w.population(w.cohorts[g])
		n, span := min(users.Count, sampledUsers), end-set.watched
		for i := range n {
			one := followBriefly(users.Source.Follow(i*users.Count/n, mobility.Query{From: set.watched, To: end, Crossings: true}), set.watched, span)
			sum.crossings, sum.present, sum.inRange = sum.crossings+one.crossings/float64(n), sum.present+one.present/float64(n), sum.inRange+one.inRange/float64(n)
		}
		sum.inRange /= max(sum.present, 1e-9)
		return sum, nil
	})
	return rates
}

// followBriefly scales up what it sees to the whole span. Its inRange is a mean over all that time.
// A model's errors are left for the run to report.
func followBriefly(track mobility.Track, from, span float64) (r contactRates) {
	var batch mobility.Batch
	var present, inRange float64
	now, seen := from, span
	for count := 0; ; count += len(batch.Events) {
		if count > sampledEvents && now > from {
			seen = now - from
			break
		}
		if track.Next(&batch) != nil || len(batch.Events) == 0 {
			break
		}
		for _, e := range batch.Events {
			r.present, r.inRange, now = r.present+present*(e.Time-now), r.inRange+inRange*(e.Time-now), e.Time
			switch e.Kind {
			case mobility.Appear, mobility.Vanish:
				present = 1 - present
			case mobility.Enter:
				inRange, r.crossings = inRange+1, r.crossings+1
			case mobility.Leave:
				inRange, r.crossings = inRange-1, r.crossings+1
			}
		}
	}
	return contactRates{r.crossings * span / seen, r.inRange / seen, r.present / seen}
}
