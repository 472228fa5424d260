package keys

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A Unit is the value of a unit tag. It says what a number counts, and which strings
// it may be written as; "" allows none.
type Unit string

const (
	Time  Unit = "time"  // seconds: "90s", "1h30m", "7d"
	Clock Unit = "clock" // a Time, or "06:00"
	Bytes Unit = "bytes" // "100MB", "2GiB"

	// These are plain numbers, so only a Key has them, and never a Number.
	Length Unit = "length" // metres
	Speed  Unit = "speed"  // metres a second
)

// Base is the unit in which the number is held.
func (u Unit) Base() unit.Unit {
	return map[Unit]unit.Unit{Time: unit.Seconds, Bytes: unit.Bytes, Length: unit.Metres, Speed: unit.MetresPerSecond}[u]
}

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
		return unit.Bytes.Parse(s)
	case u == Clock && strings.Contains(s, ":"):
		return timeOfDay(s)
	}
	return unit.Seconds.Parse(s)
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
	switch {
	case x <= 0 || x > 1<<53:
	case u == Clock && x <= 86400 && math.Mod(x, 60) == 0:
		return tomltree.NewString(fmt.Sprintf("%02d:%02d", int(x)/3600, int(x)/60%60))
	case u == Bytes, u == Time:
		if count, name, ok := u.Base().Split(x); ok {
			return tomltree.NewString(formatNumber(count) + name)
		}
	}
	return tomltree.NewNumber(x)
}
