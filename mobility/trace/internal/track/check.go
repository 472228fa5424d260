package track

import (
	"fmt"
	"math"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/limit"
)

// CheckPoint says why a point cannot be a position. Longitudes may run from -180
// to 180 or from 0 to 360.
func CheckPoint(p r2.Point, degrees bool) error {
	switch {
	case !degrees && math.Abs(p.X) <= limit.Metres && math.Abs(p.Y) <= limit.Metres, degrees && onEarth(p.Y, p.X):
		return nil
	case !degrees:
		return fmt.Errorf("the position (%g, %g) is past the limit of %g m", p.X, p.Y, limit.Metres)
	case onEarth(p.X, p.Y):
		return fmt.Errorf("latitude %g is outside -90 to 90, with longitude %g: the two seem swapped", p.Y, p.X)
	}
	return fmt.Errorf("latitude %g and longitude %g are not degrees", p.Y, p.X)
}

func onEarth(lat, lon float64) bool { return math.Abs(lat) <= 90 && lon >= -180 && lon <= 360 }

// CheckTime says why a number cannot be a time.
func CheckTime(seconds float64) error {
	if math.Abs(seconds) <= limit.Seconds {
		return nil
	}
	return fmt.Errorf("the time %g is past the limit of %g s: times are seconds or dates, so divide milliseconds by 1000, "+
		`or read the file as a table, with the unit in the key columns: {time = "column 1 (ms)", ...}`, seconds, limit.Seconds)
}
