package trace

import (
	"cmp"
	"fmt"
	"math"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/mobility/trace/internal/format"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

// A Trace is the movement in some files, in their own units and on their own clock.
type Trace struct {
	Place
	Format string
	IDs    []string // of the users, in order of first mention; by number for ns-2 and contacts
	Fixes  int      // or the rows of a table of contacts

	// Static users come from a table with no time column, and are present for ever.
	Static bool
	// OwnClock says that time 0 is the file's own, not its first entry, and that
	// its users are always present: ns-2 and BonnMotion.
	OwnClock bool
	// First and Last are the trace's instants in seconds, since 1970 if it has
	// dates. First is 0 with OwnClock, and both are 0 if it is Static.
	First, Last float64

	Warnings []string // what was skipped or dropped

	tracks   *track.Set
	contacts *format.Contacts // nil for a trace of positions
}

// Read loads the trace.
func (f File) Read() (*Trace, error) {
	if err := needFile(f.File, "a trace"); err != nil {
		return nil, err
	}
	data, err := format.Read(f.File, f.Format, f.Dialect)
	if err != nil {
		return nil, err
	}
	if data.Contacts != nil {
		return f.newContactTrace(data), nil
	}
	return f.newTrace(data)
}

// Companions lists the files beside the trace that may also affect Read, such as
// BonnMotion's NAME.params, for a caller that watches its inputs for changes.
func (f File) Companions() []string { return format.Beside(f.File) }

func (f File) newTrace(data *format.Data) (*Trace, error) {
	fixes := data.Tracks.Fixes
	at := func(i int) r2.Point { return fixes[i].Point }
	t := &Trace{
		Place:  newPlace(f.File, data.Degrees, len(fixes), at),
		Format: data.Format, IDs: data.Tracks.IDs, Fixes: len(fixes),
		Static: data.Static, OwnClock: data.OwnClock,
		tracks: data.Tracks,
	}
	t.format = data.Format
	t.setClock(data.Duration)
	if t.Degrees {
		t.tracks.CutGaps(f.MaxGap, f.MaxSpeed, &data.Dropped)
	}
	if !t.alwaysPresent() && t.tracks.CountUnused(&data.Dropped) == 0 {
		return nil, f.nobodyPresent(t.Degrees)
	}
	t.Warnings = append(data.Warnings(f.File), t.sanityWarnings(len(fixes), at)...)
	if idle := t.idleTime(); idle > (t.Last-t.First)/10 {
		t.Warnings = append(t.Warnings, fmt.Sprintf("%s: stray fixes at the start or end stretch the trace by %.0f s in which nobody is present; "+
			"remove them, or set time.start and time.duration", f.File, idle))
	}
	if !t.Degrees && f.limitsLegs() {
		t.Warnings = append(t.Warnings, fmt.Sprintf("%s: max_gap and max_speed have no effect, since the trace is in metres", f.File))
	}
	return t, nil
}

// limitsLegs reports whether max_gap or max_speed is set to a limit of the user's own.
func (f File) limitsLegs() bool {
	return cmp.Or(f.MaxGap, DefaultMaxGap) != DefaultMaxGap || cmp.Or(f.MaxSpeed, DefaultMaxSpeed) != DefaultMaxSpeed
}

func (f File) nobodyPresent(degrees bool) error {
	const cause = "no user is ever present, which takes two fixes at different times"
	if degrees {
		return input.At(f.File, 0, "%s within max_gap (%g s) and max_speed (%g m/s): check the user column and the unit of time, or raise those keys",
			cause, f.MaxGap, f.MaxSpeed)
	}
	return input.At(f.File, 0, "%s: check the user column, or remove the time column for users who never move", cause)
}

// setClock takes the duration that a file states, if it is above 0.
func (t *Trace) setClock(duration float64) {
	t.First, t.Last = math.Inf(1), math.Inf(-1)
	for _, fix := range t.tracks.Fixes {
		t.First, t.Last = min(t.First, fix.Time), max(t.Last, fix.Time)
	}
	if t.OwnClock {
		t.First, t.Last = 0, cmp.Or(duration, max(0, t.Last))
	}
}

// idleTime is the time before anyone is present plus that after all have left.
func (t *Trace) idleTime() float64 {
	if t.alwaysPresent() {
		return 0
	}
	first, last := t.Last, t.First
	for user := range t.IDs {
		fixes := t.tracks.Of(user)
		for i := 1; i < len(fixes); i++ {
			if track.Joined(fixes[i-1], fixes[i]) {
				first, last = min(first, fixes[i-1].Time), max(last, fixes[i].Time)
			}
		}
	}
	return first - t.First + t.Last - last
}

func (t *Trace) alwaysPresent() bool { return t.Static || t.OwnClock }
