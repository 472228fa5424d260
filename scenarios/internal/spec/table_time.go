package spec

import (
	"slices"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

var timeTable = tableDecl{
	name: "time", structs: []any{new(withDefaults[Time]())}, dependsOn: []string{"requests", "users"},
	read: single((*reading).readTime),
}

// Time is in seconds.
type Time struct {
	// Survey is 0 for hindsight.
	Survey float64 `key:"survey" unit:"time" above:"0" zero:"hindsight" help:"how long the planner watches movement before it places; with hindsight it sees the measured window itself"`
	Warmup float64 `key:"warmup" unit:"time" help:"how long requests are served before they are counted"`
	// Start may be unset; see WindowStart.
	Start keys.Instant `key:"start" unit:"time" help:"when the measured window begins, perhaps as a date of the files; survey + warmup if left out. Fix it to keep the window while sweeping the survey"`
	// Duration is 0 if a trace or a request table is to set it.
	Duration float64 `key:"duration" default:"24h" unit:"time" above:"0" help:"the length of the measured window; with a trace or request table, to its last instant if left out"`
	Clock    float64 `key:"clock" unit:"clock" max:"86400" help:"the time of day at time 0, for requests.daily and soft_hours; that of a dated file if left out"`

	// ClockFromFiles says that Clock is only the default, which a dated file overrules.
	ClockFromFiles bool
}

// WindowStart is when the measured window begins, once any date is turned into seconds.
func (t Time) WindowStart() float64 {
	if t.Start.Given {
		return t.Start.Seconds
	}
	return t.Survey + t.Warmup
}

func (r *reading) readTime(t *table) {
	c := &r.s.Time
	*c = withDefaults[Time]()
	recorded := r.s.Requests.File != nil || slices.ContainsFunc(r.s.Users, func(g Group) bool { return g.Trace != nil })
	if recorded {
		c.Duration = 0
	}
	t.bind(c)
	c.ClockFromFiles = recorded && t.leaveToFiles("clock")
	if !c.Start.Date.IsZero() {
		if !recorded {
			t.failf("start", "is a date, which needs a trace or a request table with dates; give seconds from time 0")
		}
		return
	}
	// The sum may round up: 0.1 + 0.2 is above 0.3.
	if least := c.Survey + c.Warmup; c.WindowStart() < least*(1-1e-15) {
		t.failf("start", "is %s s, but the survey and the warm-up take until %s s; raise it, or leave it out",
			tomltree.NewNumber(c.Start.Seconds), tomltree.NewNumber(least))
	}
	if c.WindowStart()+c.Duration > limit.Seconds {
		t.failf("duration", "ends the run past the limit of %.0f s", limit.Seconds)
	}
}
