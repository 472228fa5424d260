package text

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/unit"
)

// Summary says on one line what was read from a file. Empty facts are left out.
func Summary(name string, facts ...string) string {
	return name + ": " + strings.Join(slices.DeleteFunc(facts, func(fact string) bool { return fact == "" }), "; ")
}

// Sheet names the sheet of a workbook that the table is in, or is empty.
func (t *Table) Sheet() string { return t.file.sheet }

// Format words the format of an input, which may have several files, or a Sheet.
func Format(name, sheet string, files int) string {
	if sheet != "" {
		name = strings.TrimPrefix(name+" in xlsx, sheet "+sheet, "csv in ")
	}
	if files > 1 {
		name += fmt.Sprintf(" in %d files", files)
	}
	return "format " + name
}

// Columns says which of the file's columns were read as what, and in which unit.
func (t *Table) Columns() string {
	var read, unread []string
	for place, h := range t.header.headings {
		name := Quote([]byte(h.written))
		if h.written == Position(place+1) {
			name = h.written
		}
		before := len(read)
		for col, c := range t.columns {
			if c.place == place && c.wasRead() {
				read = append(read, t.wanted[col].Name+" from "+name)
				if c.numeric && c.unit.Of != "" {
					read[len(read)-1] += " in " + h.unit
				}
			}
		}
		if len(read) == before && h.written != "" {
			unread = append(unread, name)
		}
	}
	if unread == nil {
		return strings.Join(read, ", ")
	}
	return strings.Join(read, ", ") + "; not read: " + Some(unread)
}

// Some lists the first few names.
func Some(names []string) string {
	const most = 8
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// Kept words how many rows or the like were kept and dropped.
func Kept(kept, dropped int, thing string) string {
	return fmt.Sprintf("%s kept, %d dropped", Count(kept, thing), dropped)
}

// DateOf is a file's time as a date in the file's zone. It is zero unless the
// file has dates, or the time must count from 1970.
func DateOf(seconds float64, dated bool, zone int) time.Time {
	if !dated && !IsUnixTime(seconds) {
		return time.Time{}
	}
	whole, fraction := math.Modf(seconds)
	return time.Unix(int64(whole), int64(fraction*1e9)).In(time.FixedZone("", zone))
}

// Span words a stretch of time, by the date of its start if it has one.
func Span(first, last float64, date time.Time, speedup float64) string {
	span := fmt.Sprintf("%s, from %.10g s to %.10g s", lasting(last-first), first, last)
	if !date.IsZero() {
		span = fmt.Sprintf("%s, from %s to %s", lasting(last-first), date.Format(time.RFC3339), DateOf(last, true, 0).In(date.Location()).Format(time.RFC3339))
	}
	if speedup > 0 {
		span += fmt.Sprintf(", played %g times as fast", speedup)
	}
	return span
}

// CheckSpeedup refuses a value that the key speedup does not take; 0 leaves it unset.
func CheckSpeedup(speedup float64) error {
	if speedup != 0 && !(speedup >= 1e-6 && speedup <= 1e9) {
		return input.Errorf("speedup must be from 1e-6 to 1e9, not %g", speedup)
	}
	return nil
}

// lasting words a length of time to three digits.
func lasting(seconds float64) string {
	for _, u := range [...]struct {
		seconds float64
		name    string
	}{{365.25 * unit.Day, "years"}, {unit.Day, "days"}, {3600, "hours"}, {60, "minutes"}} {
		if seconds >= 2*u.seconds {
			return fmt.Sprintf("%.3g %s", seconds/u.seconds, u.name)
		}
	}
	return fmt.Sprintf("%.3g s", seconds)
}
