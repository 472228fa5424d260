package trace

import (
	"math"
	"math/rand/v2"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

// A Replay is a trace in metres on a scenario's clock: a [mobility.Model] whose
// users are those of Trace.IDs, in that order.
type Replay struct {
	// End is the trace's last instant on the scenario's clock; 0 if it is static.
	End float64
	// Bounds holds every position at which a user is present, but for strays.
	Bounds r2.Rect

	trace              *Trace
	projected          []r2.Point // one a fix; nil for a trace in metres
	zero               float64
	legRate, meanSpeed float64
}

// Replay projects the trace, and makes the instant zero of its own clock time 0.
// It takes time and memory in proportion to the fixes, so keep the result.
// A table of contacts has no positions, so nobody is present in its Replay.
func (t *Trace) Replay(p Projection, zero float64) *Replay {
	fixes := t.tracks.Fixes
	r := &Replay{trace: t}
	if !t.Static {
		r.zero, r.End = zero, t.Last-zero
	}
	if t.Degrees {
		r.projected = p.projectAll(len(fixes), func(i int) r2.Point { return fixes[i].Point })
	}
	r.Bounds = boundsOf(len(fixes), r.point, func(i int) bool {
		return t.alwaysPresent() || r.departs(i) || i > 0 && r.departs(i-1)
	})
	r.measure()
	return r
}

func (r *Replay) point(fix int) r2.Point {
	if r.projected != nil {
		return r.projected[fix]
	}
	return r.trace.tracks.Fixes[fix].Point
}

// departs reports whether a leg runs from a fix to the next.
func (r *Replay) departs(fix int) bool {
	fixes := r.trace.tracks.Fixes
	return fix+1 < len(fixes) && fixes[fix].User == fixes[fix+1].User && track.Joined(fixes[fix], fixes[fix+1])
}

func (r *Replay) measure() {
	var legs, metres, present float64
	fixes := r.trace.tracks.Fixes
	for i := range fixes {
		if r.departs(i) {
			step := r.point(i + 1).Sub(r.point(i))
			legs++
			metres += math.Sqrt(step.Dot(step))
			present += fixes[i+1].Time - fixes[i].Time
		}
	}
	all := float64(len(r.trace.IDs)) * (r.trace.Last - r.trace.First)
	if r.trace.alwaysPresent() {
		present = all
	}
	if present > 0 {
		r.legRate, r.meanSpeed = legs/all, metres/present
	}
}

// LegRate is the mean number of legs a user and a second, from the trace's first
// instant to its last.
func (r *Replay) LegRate(mobility.Area) float64 { return r.legRate }

// MeanSpeed is the distance travelled over the time present, in m/s.
func (r *Replay) MeanSpeed(mobility.Area) float64 { return r.meanSpeed }

// Path replays one user. It draws nothing, and is not clipped to the area.
func (r *Replay) Path(_ mobility.Area, user int, _ rand.Source) mobility.Path {
	from, to := r.trace.tracks.Span(user)
	waits := r.trace.alwaysPresent() && from < to
	return &replayPath{replay: r, next: from, end: to, waitsBefore: waits, waitsAfter: waits}
}

type replayPath struct {
	replay                  *Replay
	next, end               int // fixes
	waitsBefore, waitsAfter bool
}

func (p *replayPath) Next() (mobility.Leg, bool) {
	r := p.replay
	fixes := r.trace.tracks.Fixes
	if p.waitsBefore {
		p.waitsBefore = false
		if first := fixes[p.next].Time - r.zero; first > 0 {
			return mobility.Leg{End: first, From: r.point(p.next)}, true
		}
	}
	for p.next+1 < p.end {
		i := p.next
		p.next++
		leg := mobility.Leg{Start: fixes[i].Time - r.zero, End: fixes[i+1].Time - r.zero, From: r.point(i)}
		if !track.Joined(fixes[i], fixes[i+1]) || leg.End <= max(leg.Start, 0) {
			continue
		}
		leg.Velocity = r.point(i + 1).Sub(leg.From).Mul(1 / (leg.End - leg.Start))
		if leg.Start < 0 {
			leg.From, leg.Start = leg.At(0), 0
		}
		return leg, true
	}
	if p.waitsAfter {
		p.waitsAfter = false
		return mobility.Leg{Start: max(0, fixes[p.next].Time-r.zero), End: math.Inf(1), From: r.point(p.next)}, true
	}
	return mobility.Leg{}, false
}
