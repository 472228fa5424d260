package track

import (
	"fmt"
	"math"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/s2"

	"github.com/softhit-sim/softhit/internal/tally"
)

// EarthRadius is the mean radius of the WGS 84 ellipsoid, in metres.
const EarthRadius = 6371008.8

// LatLng reads a point as longitude and latitude in degrees.
func LatLng(p r2.Point) s2.LatLng { return s2.LatLngFromDegrees(p.Y, p.X) }

// Metres is the great-circle distance between two points in degrees.
func Metres(a, b r2.Point) float64 { return LatLng(a).Distance(LatLng(b)).Radians() * EarthRadius }

// FurtherThan reports whether two points in degrees are more than some metres apart.
// It skips the trigonometry where a way along a meridian and then a parallel is
// short enough even on the equator.
func FurtherThan(a, b r2.Point, metres float64) bool {
	const degree = EarthRadius * math.Pi / 180
	return (math.Abs(a.X-b.X)+math.Abs(a.Y-b.Y))*degree > metres && Metres(a, b) > metres
}

// shortestLeg is the shortest leg, in seconds. Anything shorter is a jump, so that
// every velocity is finite.
const shortestLeg = 1e-12

// Joined reports whether the user moves from a fix to its next in a straight line.
func Joined(a, b Fix) bool { return !a.Leaves && b.Time-a.Time >= shortestLeg }

// CutGaps makes users absent on legs longer than maxGap or faster than maxSpeed;
// 0 sets no limit.
func (s *Set) CutGaps(degrees bool, maxGap, maxSpeed float64, dropped *tally.Tally) {
	var long, fast int
	for i := 1; i < len(s.Fixes); i++ {
		a, b := &s.Fixes[i-1], s.Fixes[i]
		if a.User != b.User || !Joined(*a, b) {
			continue
		}
		switch seconds := b.Time - a.Time; {
		case maxGap > 0 && seconds > maxGap:
			a.Leaves = true
			long++
		case maxSpeed > 0 && Apart(a.Point, b.Point, degrees, maxSpeed*seconds):
			a.Leaves = true
			fast++
		}
	}
	dropped.Add(fmt.Sprintf("legs longer than max_gap (%g s), on which the user is absent", maxGap), long)
	dropped.Add(fmt.Sprintf("legs faster than max_speed (%g m/s), on which the user is absent", maxSpeed), fast)
}

// Apart reports whether two points, in degrees or in metres, are more than some metres apart.
func Apart(a, b r2.Point, degrees bool, metres float64) bool {
	if degrees {
		return FurtherThan(a, b, metres)
	}
	step := b.Sub(a)
	return step.Dot(step) > metres*metres
}

// SpeedOfSound, in m/s, is a speed that no user has.
const SpeedOfSound = 340

// CountSupersonic counts the legs of a trace in metres that are faster than sound.
// A metre is allowed for rounding.
func (s *Set) CountSupersonic() (legs int) {
	for i := 1; i < len(s.Fixes); i++ {
		a, b := &s.Fixes[i-1], &s.Fixes[i]
		if step, most := b.Point.Sub(a.Point), 1+SpeedOfSound*(b.Time-a.Time); step.Dot(step) > most*most && a.User == b.User && Joined(*a, *b) {
			legs++
		}
	}
	return legs
}

// CountUnused counts the fixes and users that take no part in any leg, and the jumps.
// It returns the number of users that are present at some time, and of fixes unused.
func (s *Set) CountUnused(dropped *tally.Tally) (present, unused int) {
	var strays, repeats, jumps int
	for user := range s.IDs {
		fixes := s.Of(user)
		legs := 0
		for i, fix := range fixes {
			arrives := i > 0 && Joined(fixes[i-1], fix)
			departs := i+1 < len(fixes) && Joined(fix, fixes[i+1])
			repeated := i > 0 && fixes[i-1].Time == fix.Time
			switch {
			case repeated && fixes[i-1].Point == fix.Point:
				repeats++
			case repeated:
				jumps++
			case !arrives && !departs && (i+1 == len(fixes) || fixes[i+1].Time != fix.Time):
				strays++
			}
			if departs {
				legs++
			}
		}
		if legs > 0 {
			present++
		}
	}
	dropped.Add("stray fixes dropped, since no leg starts or ends at them", strays)
	dropped.Add("repeated fixes dropped", repeats)
	dropped.Add("fixes at the time of the one before but elsewhere, read as jumps", jumps)
	dropped.Add("users who are never present, since they have no leg", len(s.IDs)-present)
	return present, strays + repeats
}
