package replication

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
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
	zero        *float64 // receives the instant that is time 0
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

// newSchedule lays out the run; end is the last instant of its recordings, or 0.
func newSchedule(s *spec.Scenario, end float64) (schedule, error) {
	start := s.Time.WindowStart()
	placed := max(0, start-s.Time.Warmup)
	c := schedule{watched: max(0, placed-s.Time.Survey), placed: placed, measured: window{start, start + s.Time.Duration}}
	switch {
	case s.Time.Duration > 0:
	case end == 0 && s.Requests.File == nil:
		c.measured.to = start + day // the users of a table without times never leave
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

const day = 24 * 60 * 60
