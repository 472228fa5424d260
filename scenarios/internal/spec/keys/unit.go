package keys

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A Unit says what a number counts, and which strings it may be written as; "" allows none.
type Unit string

const (
	Time  Unit = "time"  // seconds: "90s", "1h30m", "7d"
	Clock Unit = "clock" // a Time, or "06:00"
	Bytes Unit = "bytes" // "100MB", "2GiB"

	// These are plain numbers, so only a Key has them, and never a Number.
	Length Unit = "length" // metres
	Speed  Unit = "speed"  // metres a second
)

type multiple struct {
	names    string // the first is the one that we write
	num, den int64
}

var (
	timeUnits = []multiple{
		{"d day days", 86400, 1}, {"h hr hour hours", 3600, 1}, {"m min minute minutes", 60, 1},
		{"s sec second seconds", 1, 1}, {"ms", 1, 1000}, {"w week weeks", 7 * 86400, 1},
	}
	byteUnits = []multiple{
		{"PB", 1e15, 1}, {"TB", 1e12, 1}, {"GB", 1e9, 1}, {"MB", 1e6, 1}, {"TiB", 1 << 40, 1}, {"GiB", 1 << 30, 1},
		{"MiB", 1 << 20, 1}, {"kB", 1e3, 1}, {"KiB", 1 << 10, 1}, {"B byte bytes", 1, 1},
	}
)

func (u Unit) read(n *tomltree.Node) (float64, error) {
	switch {
	case n.IsNumber():
		return n.Number, nil
	case u == "" || n.Kind != tomltree.String:
		return 0, notNumber(n)
	}
	if x, ok := u.Parse(n.Text); ok {
		return x, nil
	}
	want := `a time: seconds, or a string such as "90s", "30m", "24h" or "7d"`
	switch u {
	case Clock:
		want = `a time of day such as "06:00", or a time such as "6h"`
	case Bytes:
		want = `a size: bytes, or a string such as "100MB", "2GB" or "1GiB"`
	}
	if strings.Contains(n.Text, ",") {
		want += ", with a decimal point"
	}
	return 0, fmt.Errorf("must be %s, not %s", want, n.Brief())
}

// Parse reads a string with its unit.
func (u Unit) Parse(s string) (float64, bool) {
	switch {
	case u == Bytes:
		// "Gb" and "Mb" are bits to a network engineer: take no guess.
		if strings.HasSuffix(s, "b") && s != strings.ToLower(s) {
			return 0, false
		}
		return sumOfTerms(s, byteUnits)
	case u == Clock && strings.Contains(s, ":"):
		return timeOfDay(s)
	}
	return sumOfTerms(s, timeUnits)
}

// sumOfTerms reads "1h 30m" in exact arithmetic, so that "1.1h" is 3960.
func sumOfTerms(s string, units []multiple) (float64, bool) {
	s, negative := strings.CutPrefix(strings.TrimSpace(s), "-")
	if s == "" || len(s) > 64 {
		return 0, false
	}
	var sum big.Rat
	for s != "" {
		rest := strings.TrimLeft(s, "0123456789.")
		term, ok := new(big.Rat).SetString(s[:len(s)-len(rest)])
		end := strings.IndexAny(rest+"0", "0123456789.")
		unit, found := findUnit(strings.TrimSpace(rest[:end]), units)
		if !ok || !found {
			return 0, false
		}
		sum.Add(&sum, term.Mul(term, big.NewRat(unit.num, unit.den)))
		s = rest[end:]
	}
	if negative {
		sum.Neg(&sum)
	}
	x, _ := sum.Float64()
	return x, true
}

func findUnit(word string, units []multiple) (multiple, bool) {
	for _, unit := range units {
		for name := range strings.FieldsSeq(unit.names) {
			if strings.EqualFold(name, word) && word != "M" { // months, or minutes?
				return unit, true
			}
		}
	}
	return multiple{}, false
}

// timeOfDay reads "6:00" or "06:00:30", up to "24:00".
func timeOfDay(s string) (float64, bool) {
	parts := strings.Split(strings.TrimSpace(s), ":")
	seconds, scale := uint64(0), uint64(3600)
	for i, part := range parts {
		x, err := strconv.ParseUint(part, 10, 8)
		if err != nil || i > 2 || i > 0 && (x > 59 || len(part) != 2) {
			return 0, false
		}
		seconds += x * scale
		scale /= 60
	}
	return float64(seconds), seconds <= 86400
}

func (u Unit) format(x float64) *tomltree.Node {
	var units []multiple
	switch {
	case x <= 0 || x > 1<<53:
	case u == Clock && x <= 86400 && math.Mod(x, 60) == 0:
		return tomltree.NewString(fmt.Sprintf("%02d:%02d", int(x)/3600, int(x)/60%60))
	case u == Bytes:
		units = byteUnits
	case u == Time && x > 86400:
		units = timeUnits[:3]
	case u == Time && x >= 300:
		units = timeUnits[1:3]
	}
	for _, unit := range units {
		if size := float64(unit.num); math.Mod(x, size) == 0 {
			name, _, _ := strings.Cut(unit.names, " ")
			return tomltree.NewString(formatNumber(x/size) + name)
		}
	}
	return tomltree.NewNumber(x)
}
