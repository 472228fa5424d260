package trace

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/text"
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
	// dates. First is 0 with OwnClock, and both are 0 if it is Static. These and
	// all other times are the file's divided by Speedup.
	First, Last float64
	// Date is that of First, in the zone in which the file has it. It is zero
	// unless the times are dates or seconds since 1970.
	Date time.Time

	Summary  string   // what was read, on one line
	Warnings []string // what was skipped or dropped

	tracks   *track.Set
	contacts *format.Contacts // nil for a trace of positions
}

// Read loads the trace.
func (f File) Read() (*Trace, error) {
	if err := needFile(f.File, "a trace"); err != nil {
		return nil, err
	}
	if err := text.CheckSpeedup(f.Speedup); err != nil {
		return nil, err
	}
	data, err := format.Read(f.File, format.Options{Format: f.Format, Units: f.Units, Offsets: f.Offsets, Strays: f.Strays, Dialect: f.Dialect})
	if err != nil {
		return nil, err
	}
	return f.newTrace(data)
}

// Companions lists the files beside the trace that may also affect Read, such as
// BonnMotion's NAME.params, for a caller that watches its inputs for changes.
func (f File) Companions() []string { return format.Beside(f.File) }

func (f File) newTrace(data *format.Data) (*Trace, error) {
	switch {
	case data.Static && (f.Speedup > 0 || f.Strays != ""):
		return nil, input.At(f.File, 0, "has no times, so speedup and strays have no meaning: remove them")
	case data.OwnClock && f.Strays != "":
		return nil, input.At(f.File, 0, "keeps its own clock, so no time is taken for a stray: remove the key strays")
	case data.Tracks == nil && data.Contacts.Points == nil && f.Units != "":
		return nil, input.At(f.File, 0, "has no positions, so the key units has no meaning: remove it")
	}
	t := &Trace{Format: data.Format, Static: data.Static, OwnClock: data.OwnClock, tracks: data.Tracks}
	if t.tracks == nil {
		t.tracks = track.WithoutFixes(data.Contacts.Users)
	}
	fixes := t.tracks.Fixes
	count, at := len(fixes), func(i int) r2.Point { return fixes[i].Point }
	if c := data.Contacts; c != nil {
		count, at = len(c.Points), func(i int) r2.Point { return c.Points[i] }
	}
	t.Place, t.IDs, t.Fixes = newPlace(f.File, data.Degrees && count > 0, count, at), t.tracks.IDs, len(fixes)
	t.format, t.swap, t.guessed = data.Format, data.Swap, f.Units == ""
	var rows string
	var warnings []string
	if data.Contacts != nil {
		rows = t.describeContacts(data)
	} else {
		t.setClock(data.Duration)
		unused, err := f.markAbsences(t, data)
		if err != nil {
			return nil, err
		}
		rows, warnings = text.Kept(t.Fixes-unused, data.Dropped.Dropped()+unused, "position"), f.checkLegs(t)
	}
	if gap, speed := f.givenLimits(); gap+speed > 0 && (t.alwaysPresent() || data.Contacts != nil) {
		warnings = append(warnings, fmt.Sprintf("%s: max_gap and max_speed have no effect, since the file says when its users are present; remove them", f.File))
	}
	t.Warnings = slices.Concat(data.Warnings(f.File), t.sanityWarnings(count, at), warnings)
	span := "no times"
	if !t.Static {
		t.Date = text.DateOf(t.First, data.Dated, data.Zone)
		span = text.Span(t.First, t.Last, t.Date, f.Speedup)
	}
	t.Summary = text.Summary(f.File, "movement, "+text.Format(t.Format, data.Sheet, data.Files), data.Columns, rows, text.Count(len(t.IDs), "user"), span, t.extent())
	if f.Speedup > 0 {
		t.speedUp(f.Speedup)
	}
	return t, nil
}

// givenLimits are max_gap and max_speed if they are the user's own, and else 0.
func (f File) givenLimits() (gap, speed float64) {
	if f.MaxGapGiven || f.MaxGap != DefaultMaxGap {
		gap = f.MaxGap
	}
	if f.MaxSpeedGiven || f.MaxSpeed != DefaultMaxSpeed {
		speed = f.MaxSpeed
	}
	return gap, speed
}

// markAbsences applies max_gap and max_speed, and counts the fixes left without a leg.
func (f File) markAbsences(t *Trace, data *format.Data) (unused int, err error) {
	if t.alwaysPresent() {
		return 0, nil
	}
	gap, speed := f.MaxGap, f.MaxSpeed
	if !t.Degrees {
		gap, speed = f.givenLimits()
	}
	if gap+speed > 0 {
		t.tracks.CutGaps(t.Degrees, gap, speed, &data.Dropped)
	}
	present, unused := t.tracks.CountUnused(&data.Dropped)
	const cause = "no user is ever present, which takes two fixes at different times"
	switch {
	case present > 0:
		return unused, nil
	case len(t.IDs) == t.Fixes && t.Fixes > 1:
		return 0, input.At(f.File, 0, `%s: the user differs in every row (read %s); map the right column with columns = {user = "NAME"}, or set user = 0 there if all rows are one user's`, cause, data.Columns)
	case gap+speed > 0:
		return 0, input.At(f.File, 0, `%s within max_gap (%g s) and max_speed (%g m/s); read %s: check the user column and the unit of time, or set those keys to "none"`,
			cause, gap, speed, data.Columns)
	}
	return 0, input.At(f.File, 0, "%s; read %s: check the user column, or set columns = {time = 0} for users who never move", cause, data.Columns)
}

// checkLegs warns of speeds that nothing has, and of time in which nobody is present.
func (f File) checkLegs(t *Trace) (warnings []string) {
	if _, speed := f.givenLimits(); !t.Degrees && speed == 0 && f.MaxSpeed > 0 {
		if legs := t.tracks.CountSupersonic(); legs > 0 {
			warnings = append(warnings, fmt.Sprintf(`%s: %s faster than sound; check the columns and the units of length and time, or set max_speed = "none" if that is right`,
				f.File, text.Count(legs, "leg")))
		}
	}
	if idle := t.idleTime(); idle > (t.Last-t.First)/10 {
		warnings = append(warnings, fmt.Sprintf("%s: stray fixes at the start or end stretch the trace by %.0f s in which nobody is present; "+
			"remove them, or set time.start and time.duration", f.File, idle))
	}
	return warnings
}

func (t *Trace) speedUp(factor float64) {
	t.First, t.Last = t.First/factor, t.Last/factor
	for i := range t.tracks.Fixes {
		t.tracks.Fixes[i].Time /= factor
	}
	_, users := t.Contacts()
	for _, contacts := range users {
		for i := range contacts {
			contacts[i].Start, contacts[i].End = contacts[i].Start/factor, contacts[i].End/factor
		}
	}
}

// setClock takes the duration that a file states, if it is above 0.
func (t *Trace) setClock(duration float64) {
	t.First, t.Last = math.Inf(1), math.Inf(-1)
	for user := range t.IDs {
		if fixes := t.tracks.Of(user); len(fixes) > 0 {
			t.First, t.Last = min(t.First, fixes[0].Time), max(t.Last, fixes[len(fixes)-1].Time)
		}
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
		for len(fixes) > 1 && !track.Joined(fixes[0], fixes[1]) {
			fixes = fixes[1:]
		}
		for n := len(fixes); n > 1 && !track.Joined(fixes[n-2], fixes[n-1]); n-- {
			fixes = fixes[:n-1]
		}
		if len(fixes) > 1 {
			first, last = min(first, fixes[0].Time), max(last, fixes[len(fixes)-1].Time)
		}
	}
	return first - t.First + t.Last - last
}

func (t *Trace) alwaysPresent() bool { return t.Static || t.OwnClock }
