// Package unit owns the units of measure: one table of their names and sizes, by
// which headings of files and values of scenario keys are read, and values written.
package unit

import (
	"errors"
	"math"
	"slices"
	"strings"
)

// A Unit is the base unit in which a number is held, or "" if it is not known.
// Result folders keep it under these names.
type Unit string

// The base units.
const (
	Seconds         Unit = "s"
	Bytes           Unit = "B"
	Metres          Unit = "m"
	MetresPerSecond Unit = "m/s"
	Degrees         Unit = "°"
	Number          Unit = "1" // a count or a ratio
)

// Day is the seconds in a day.
const Day = 24 * 60 * 60

// A Multiple is times/per of a base unit. The fraction makes 1500 ms exactly 1.5 s.
// The zero Multiple is that of a number without a unit, and changes nothing.
type Multiple struct {
	Of         Unit
	times, per int64

	// Its names differ by place: "m" is minutes in a time key, and metres in a heading.
	shown    string // in tables and charts; empty if they never use it
	inKeys   string // in any case; the first is the one that a resolved scenario has
	headings string // in lower case
}

// multiples is in the order of preference for writing a value.
var multiples = []Multiple{
	{Seconds, Day, 1, "d", "d day days", "d days"},
	{Seconds, 3600, 1, "h", "h hr hour hours", "h hr hrs hours"},
	{Seconds, 60, 1, "min", "m min minute minutes", "min mins minutes"},
	{Seconds, 1, 1, "", "s sec second seconds", "s sec secs second seconds unix epoch utc gmt"},
	{Seconds, 1, 1e3, "", "ms", "ms msec millis milliseconds"},
	{Seconds, 1, 1e6, "", "", "us µs μs usec microseconds"},
	{Seconds, 1, 1e9, "", "", "ns nanoseconds"},
	{Seconds, 7 * Day, 1, "", "w week weeks", ""},

	{Bytes, 1e15, 1, "", "PB", ""},
	{Bytes, 1e12, 1, "TB", "TB", "tb"},
	{Bytes, 1e9, 1, "GB", "GB", "gb"},
	{Bytes, 1e6, 1, "MB", "MB", "mb"},
	{Bytes, 1 << 40, 1, "", "TiB", "tib"},
	{Bytes, 1 << 30, 1, "GiB", "GiB", "gib"},
	{Bytes, 1 << 20, 1, "MiB", "MiB", "mib"},
	{Bytes, 1e3, 1, "kB", "kB", "kb"},
	{Bytes, 1 << 10, 1, "KiB", "KiB", "kib"},
	{Bytes, 1, 1, "", "B byte bytes", "b byte bytes"},
	{Bytes, 1e9, 8, "", "", "gbit gbits"},
	{Bytes, 1e6, 8, "", "", "mbit mbits"},
	{Bytes, 1e3, 8, "", "", "kbit kbits"},
	{Bytes, 1, 8, "", "", "bit bits"},

	{Metres, 1, 1, "", "", "m metre metres meter meters"},
	{Metres, 1000, 1, "", "", "km kilometres kilometers"},
	{Metres, 1, 100, "", "", "cm"},
	{Metres, 1, 1000, "", "", "mm"},
	{Metres, 3048, 10_000, "", "", "ft feet"},
	{Metres, 1_609_344, 1000, "", "", "mi miles"},

	{Degrees, 1, 1, "", "", "° °n °e deg degree degrees dd wgs84"},
	{Number, 1, 100, "", "", "% percent"},
	{Number, 1, 1, "", "", "- count views requests contents"},
}

var errTooLarge = errors.New("is too large")

// Convert gives so many of the multiple in its base unit.
func (m Multiple) Convert(v float64) (float64, error) {
	if m.times == m.per {
		return v, nil
	}
	if v = v * float64(m.times) / float64(m.per); math.IsInf(v, 0) {
		return 0, errTooLarge
	}
	return v, nil
}

// InHeading finds the unit of a column's heading, such as the km of "x (km)" or
// "x (in km)". The empty name is known, and gives the zero Multiple.
func InHeading(name string) (m Multiple, known bool) {
	name = strings.TrimPrefix(strings.ToLower(name), "in ")
	for _, m := range multiples {
		if slices.Contains(strings.Fields(m.headings), name) {
			return m, true
		}
	}
	return Multiple{}, name == ""
}

// MayBeBits reports whether a size ends as Mb and Gb do, which are bits to a network engineer.
func MayBeBits(size string) bool {
	return strings.HasSuffix(size, "b") && size != strings.ToLower(size)
}

// IsSuffix tells the km of x_km from the min of x_min and the count of user_count.
func IsSuffix(name string) bool {
	m, _ := InHeading(name)
	return m.Of != "" && m.Of != Number && !slices.Contains([]string{"min", "b", "d"}, strings.ToLower(name))
}
