package replication

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// A window is a stretch of the scenario's clock.
type window struct{ from, to float64 }

// A schedule is the course of a run: the survey ends and requests begin at
// placed, and the measured window follows the warm-up.
type schedule struct {
	watched, placed float64 // the survey; equal with hindsight
	measured        window
}

// A recording is a trace or request table on its own clock.
type recording struct {
	name        string
	first, last float64
	date        time.Time // of first; zero if it has none
	speedup     float64   // 0 for none
	zero        *float64  // receives the instant that is time 0
}

// align gives recordings that overlap in time one time 0, their first entry, so
// that a request stays where its user was. It returns the last instant of all.
func (in *Inputs) align(recordings []recording) (end float64) {
	slices.SortStableFunc(recordings, func(a, b recording) int { return cmp.Compare(a.first, b.first) })
	var zero, last float64
	for i, r := range recordings {
		if i == 0 || r.first > last {
			zero, last = r.first, r.last
			if i > 0 {
				in.warnOf(fmt.Sprintf("%s begins after %s has ended, so each is played from time 0 by its own clock", r.name, recordings[i-1].name))
			}
		}
		*r.zero, last = zero, max(last, r.last)
		end = max(end, r.last-zero)
	}
	return end
}

// dateAt is the recording's date at a time on the scenario's clock, and timeOf undoes it.
func (r recording) dateAt(seconds float64) time.Time {
	return r.date.Add(time.Duration((seconds + *r.zero - r.first) * cmp.Or(r.speedup, 1) * float64(time.Second)))
}

func (r recording) timeOf(date time.Time) float64 {
	return r.first - *r.zero + date.Sub(r.date).Seconds()/cmp.Or(r.speedup, 1)
}

// useDates takes the time of day from the aligned recordings, and turns a
// time.start that is a date into seconds.
func (set *setting) useDates(recordings []recording) error {
	dated := slices.DeleteFunc(slices.Clone(recordings), func(r recording) bool { return r.date.IsZero() })
	if len(dated) > 0 && set.Time.ClockFromFiles {
		// The hours of the day bear on requests, so their table has the last word.
		r := dated[max(0, slices.IndexFunc(dated, func(r recording) bool { return r.zero == &set.tableZero }))]
		zero := r.dateAt(0).Round(time.Millisecond)
		set.Time.Clock = float64(3600*zero.Hour()+60*zero.Minute()+zero.Second()) + float64(zero.Nanosecond())/1e9
		if set.Requests.Daily != nil || slices.ContainsFunc(set.Schemes, func(s spec.Scheme) bool { return s.SoftHours != nil }) {
			set.in.warnOf(fmt.Sprintf("%s: time 0 is %s, which sets the time of day; if the local time is another, set time.clock", r.name, zero.Format(time.RFC3339)))
		}
	}
	start := &set.Time.Start
	if start.Date.IsZero() {
		return nil
	}
	if len(dated) == 0 {
		return input.Errorf("time.start is a date, but %s has no dates; give seconds from its first entry", recordings[0].name)
	}
	r := dated[max(0, slices.IndexFunc(dated, func(r recording) bool { return r.timeOf(start.Date) >= 0 && r.timeOf(start.Date) < r.last-*r.zero }))]
	start.Seconds = r.timeOf(start.Date)
	lead, end := set.Time.Survey+set.Time.Warmup, r.last-*r.zero
	if start.Seconds < lead-1e-6 || start.Seconds >= end {
		return input.At(r.name, 0, "time.start is %s, but must lie from %s, after any survey and warm-up, to the file's end at %s; a date without a zone is UTC",
			start.Date.Format(time.RFC3339), r.dateAt(lead).Format(time.RFC3339Nano), r.dateAt(end).Format(time.RFC3339))
	}
	start.Seconds = max(start.Seconds, lead)
	return nil
}

// newSchedule lays out the run; end is the last instant of its recordings, or 0.
func newSchedule(s *spec.Scenario, end float64) (schedule, error) {
	start := s.Time.WindowStart()
	placed := max(0, start-s.Time.Warmup)
	c := schedule{watched: max(0, placed-s.Time.Survey), placed: placed, measured: window{start, start + s.Time.Duration}}
	switch {
	case s.Time.Duration > 0:
	case end == 0 && s.Requests.File == nil:
		c.measured.to = start + unit.Day // the users of a table without times never leave
	case end == 0 && start == 0:
		c.measured.to = 1 // all requests are made at once
	case end <= start:
		return c, input.Errorf("the measured window would begin at %g s, but the trace or request table ends at %g s; shorten time.survey or time.warmup, or set time.start earlier", start, end)
	default:
		c.measured.to = end
	}
	switch {
	case c.measured.to > 2*limit.Seconds:
		return c, input.Errorf("the measured window would end at %g s, past the limit of %g s; set time.duration, and check that times are in seconds", c.measured.to, float64(limit.Seconds))
	case c.measured.to == start:
		return c, input.Errorf("time.duration is too short to move a clock that stands at %g s; lengthen it", start)
	}
	return c, nil
}
