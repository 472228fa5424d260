package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/report/chart"
)

// unitOf is the unit of a swept key's numbers, where its name settles that.
func unitOf(key string) string {
	switch key[strings.LastIndexByte(key, '.')+1:] {
	case "duration", "interval", "lifetime", "max_gap", "patience", "pause", "replan", "start", "survey", "warmup":
		return "s"
	case "width", "height", "range", "flight", "block", "radius":
		return "m"
	case "speed", "max_speed":
		return "m/s"
	}
	return ""
}

// magnitude is NaN for a swept value that is no number.
func magnitude(value string) float64 {
	if v, err := strconv.ParseFloat(value, 64); err == nil && math.Abs(v) < 1e100 {
		return v
	}
	return math.NaN()
}

// withUnit writes a swept value as a person would: 7200 seconds as "2 h".
func withUnit(value, unit string) string {
	v := magnitude(value)
	if unit == "" || v == 0 || math.IsNaN(v) && !strings.HasPrefix(value, "[") {
		return value
	}
	if unit == "s" {
		for _, larger := range []struct {
			name          string
			size, atLeast float64
		}{{"d", 86400, 2}, {"h", 3600, 1}, {"min", 60, 1}} {
			if v >= larger.size*larger.atLeast && math.Mod(v, larger.size) == 0 {
				return chart.Short(v/larger.size) + " " + larger.name
			}
		}
	}
	return value + " " + unit
}
