package text

import (
	"errors"
	"math"
	"strings"
)

// A Quantity is what the unit in a column's heading measures.
type Quantity uint8

// The quantities. Table.Float gives them in metres, seconds, bytes and degrees.
const (
	Unstated Quantity = iota
	Length
	Duration
	Size
	Angle
	plainNumber
)

// A unit converts by times/per, so that 1500 ms is exactly 1.5 s.
type unit struct {
	quantity   Quantity
	times, per float64
}

var errTooLarge = errors.New("is too large")

func (u unit) convert(v float64) (float64, error) {
	if u.times == u.per {
		return v, nil
	}
	if v = v * u.times / u.per; math.IsInf(v, 0) {
		return 0, errTooLarge
	}
	return v, nil
}

func lookUpUnit(name string) (unit, bool) {
	switch strings.TrimPrefix(strings.ToLower(name), "in ") {
	case "":
		return unit{Unstated, 1, 1}, true
	case "m", "metre", "metres", "meter", "meters":
		return unit{Length, 1, 1}, true
	case "km", "kilometres", "kilometers":
		return unit{Length, 1000, 1}, true
	case "cm":
		return unit{Length, 1, 100}, true
	case "mm":
		return unit{Length, 1, 1000}, true
	case "ft", "feet":
		return unit{Length, 3048, 10_000}, true
	case "mi", "miles":
		return unit{Length, 1_609_344, 1000}, true
	case "s", "sec", "secs", "second", "seconds", "unix", "epoch", "utc", "gmt":
		return unit{Duration, 1, 1}, true
	case "ms", "msec", "millis", "milliseconds":
		return unit{Duration, 1, 1e3}, true
	case "us", "µs", "μs", "usec", "microseconds":
		return unit{Duration, 1, 1e6}, true
	case "ns", "nanoseconds":
		return unit{Duration, 1, 1e9}, true
	case "min", "mins", "minutes":
		return unit{Duration, 60, 1}, true
	case "h", "hr", "hrs", "hours":
		return unit{Duration, 3600, 1}, true
	case "d", "days":
		return unit{Duration, 86_400, 1}, true
	case "b", "byte", "bytes":
		return unit{Size, 1, 1}, true
	case "kb":
		return unit{Size, 1e3, 1}, true
	case "mb":
		return unit{Size, 1e6, 1}, true
	case "gb":
		return unit{Size, 1e9, 1}, true
	case "tb":
		return unit{Size, 1e12, 1}, true
	case "kib":
		return unit{Size, 1 << 10, 1}, true
	case "mib":
		return unit{Size, 1 << 20, 1}, true
	case "gib":
		return unit{Size, 1 << 30, 1}, true
	case "tib":
		return unit{Size, 1 << 40, 1}, true
	case "°", "°n", "°e", "deg", "degree", "degrees", "dd", "wgs84":
		return unit{Angle, 1, 1}, true
	case "%", "percent":
		return unit{plainNumber, 1, 100}, true
	case "-", "count", "views", "requests", "contents":
		return unit{plainNumber, 1, 1}, true
	}
	return unit{Unstated, 1, 1}, false
}

// isUnitSuffix tells the km of x_km from the min of x_min and the count of user_count.
func isUnitSuffix(name string) bool {
	u, _ := lookUpUnit(name)
	return u.quantity != Unstated && u.quantity != plainNumber && len(name) > 0 &&
		!strings.EqualFold(name, "min") && !strings.EqualFold(name, "b") && !strings.EqualFold(name, "d")
}
