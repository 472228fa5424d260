package format

import (
	"math"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

// traceLayouts are the tables of fixes that are known without a header.
var traceLayouts = []text.Layout{
	{Columns: "time user x y", Source: "the Cologne trace", Fits: func(s *text.Sample) bool { return s.Ascending(0) && movesAsUsersDo(s, 1, 0) }},
	{Columns: "user time x y", Fits: func(s *text.Sample) bool { return movesAsUsersDo(s, 0, 1) }},
	{Columns: "user x y", Fits: func(s *text.Sample) bool { return isSiteList(s) && medianSpeed(s, -1, 0, 1) > track.SpeedOfSound }},
	{Columns: "user - time lon lat", Source: "Didi's traces", Fits: func(s *text.Sample) bool {
		return s.Width == 5 && s.UnixTimes(2) && s.Within(3, -180, 180) && s.Within(4, -90, 90)
	}},
	{Columns: "user time lat lon", Source: "Gowalla's check-ins", Fits: func(s *text.Sample) bool {
		// With four columns and a last one that may be a latitude, it is T-Drive.
		return (s.Width == 5 || s.Width == 4 && !s.Within(3, -90, 90)) && s.All(1, text.IsDate) && s.Within(2, -90, 90) && s.Within(3, -180, 180)
	}},
	{Columns: "user time lat_lon", Source: "the trace of Rome's taxis", Fits: func(s *text.Sample) bool {
		return s.Width == 3 && s.Separator == ';' && s.All(1, text.IsDate) && s.All(2, func(field string) bool { return strings.HasPrefix(field, "POINT(") })
	}},
}

var siteLayouts = []text.Layout{
	{Columns: "id x y", Source: "the Cologne trace", Fits: isSiteList},
	{Columns: "x y", Fits: func(s *text.Sample) bool { return s.Width == 2 && s.All(0, text.IsNumber) && s.All(1, text.IsNumber) }},
}

func isID(field string) bool {
	return text.IsWhole(field) || field != "" && !text.IsNumber(field) && !text.IsDate(field)
}

// isSiteList tells `id x y` from `x y range` by ids that are names or count the rows.
func isSiteList(s *text.Sample) bool {
	rows := len(s.Rows)
	counts := s.Ascending(0) && text.Number(s.Rows[rows-1][0])-text.Number(s.Rows[0][0]) < float64(2*rows)
	return s.Width == 3 && s.All(0, isID) && s.Distinct(0) && s.All(1, text.IsNumber) && s.All(2, text.IsNumber) && (counts || !s.All(0, text.IsNumber))
}

// movesAsUsersDo tries two of the first columns as user and time, before x and y.
func movesAsUsersDo(s *text.Sample, user, time int) bool {
	const fastestCar = 70 // m/s
	return s.Width <= 8 && s.All(user, isID) && s.All(time, text.IsNumber) && s.All(2, text.IsNumber) && s.All(3, text.IsNumber) &&
		!s.UnixTimes(2) && !s.UnixTimes(3) && medianSpeed(s, user, time, 2) < fastestCar
}

// medianSpeed is that between a user's rows, in the columns x and x+1. It is
// infinite if no user has two rows, or a time is no number. User -1 makes all rows one user's.
func medianSpeed(s *text.Sample, user, time, x int) float64 {
	var speeds []float64
	last := map[string][]string{}
	for _, row := range s.Rows {
		if len(row) < x+2 {
			continue
		}
		id := ""
		if user >= 0 {
			id = row[user]
		}
		if before := last[id]; before != nil {
			step := func(place int) float64 { return math.Abs(text.Number(row[place]) - text.Number(before[place])) }
			speed := math.Hypot(step(x), step(x+1)) / step(time)
			if math.IsNaN(speed) {
				speed = math.Inf(1)
			}
			speeds = append(speeds, speed)
		}
		last[id] = row
	}
	if speeds == nil {
		return math.Inf(1)
	}
	slices.Sort(speeds)
	return speeds[len(speeds)/2]
}
