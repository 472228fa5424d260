package result

import (
	"math"
	"strconv"
	"strings"
)

// A Unit is what the numbers of a swept key count, or "" if it is not known.
type Unit string

// The units. Result folders keep them under these names.
const (
	Seconds       Unit = "s"
	Bytes         Unit = "B"
	Metres        Unit = "m"
	MetresASecond Unit = "m/s"
)

// Unit is that of a swept key, by its place in Keys.
func (e *Experiment) Unit(key int) Unit {
	if key >= len(e.Units) {
		return ""
	}
	return e.Units[key]
}

// Shown is a point's swept values as a person would write them.
func (e *Experiment) Shown(point int) []string {
	var shown []string
	for key, value := range e.Points[point].Values {
		shown = append(shown, e.Unit(key).Spell(value))
	}
	return shown
}

type multiple struct {
	name string
	size float64
}

// multiples lists the larger units, largest first.
func (u Unit) multiples() []multiple {
	switch u {
	case Seconds:
		return []multiple{{"d", 86400}, {"h", 3600}, {"min", 60}}
	case Bytes:
		return []multiple{{"TB", 1e12}, {"GB", 1e9}, {"GiB", 1 << 30}, {"MB", 1e6}, {"MiB", 1 << 20}, {"kB", 1e3}, {"KiB", 1 << 10}}
	}
	return nil
}

// Spell gives a swept value its unit, and never rounds: 7200 seconds are "2 h",
// and 7201 are "7201 s". Words and 0 stay as they are.
func (u Unit) Spell(value string) string {
	v, err := strconv.ParseFloat(value, 64)
	if u == "" || err == nil && v == 0 || err != nil && !strings.HasPrefix(value, "[") {
		return value
	}
	for _, m := range u.multiples() {
		// People count up to two days in hours.
		if v > 0 && math.Mod(v, m.size) == 0 && !(m.name == "d" && v <= 2*m.size) {
			return strconv.FormatFloat(v/m.size, 'g', -1, 64) + " " + m.name
		}
	}
	return value + " " + string(u)
}
