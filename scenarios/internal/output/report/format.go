package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func percent(share float64) string { return fixed(100*share, 1) + "%" }

// fixed writes a true minus sign, and none before a value that rounds to 0.
func fixed(v float64, decimals int) string {
	text := strconv.FormatFloat(math.Abs(v), 'f', decimals, 64)
	if v < 0 && strings.Trim(text, "0.") != "" {
		return "−" + text
	}
	return text
}

// number rounds to about three digits, or to a whole number.
func number(v float64) string {
	switch size := math.Abs(v); {
	case !finite(v) || size >= 1e9 || size < 1e-4 && size > 0:
		return strings.Replace(strconv.FormatFloat(v, 'g', 3, 64), "e+", "e", 1)
	case size >= 100 || v == math.Trunc(v):
		return tables.Grouped(fixed(v, 0))
	default:
		return fixed(v, 2-int(math.Floor(math.Log10(size))))
	}
}

func whole(n int) string { return tables.Whole(int64(n)) }

// count writes "1 run" or "2,000 runs".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return whole(n) + " " + noun
}

// exact reads back as the same float; it is empty for NaN, as in the CSV files.
func exact(v float64) string {
	if math.IsNaN(v) {
		return ""
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// interval follows a share in a sentence; it is empty if there is none.
func interval(e result.Estimate) string {
	if !e.HasInterval() {
		return ""
	}
	return fmt.Sprintf(" (95%% interval %s to %s)", fixed(100*max(e.Low, 0), 1), percent(min(e.High, 1)))
}

// duration writes a time in one unit or two, such as "2 hours 24 minutes".
func duration(seconds float64) string {
	units := []struct {
		name string
		size float64
	}{{"day", 86400}, {"hour", 3600}, {"minute", 60}, {"second", 1}}
	for i, large := range units[:len(units)-1] {
		small := units[i+1]
		if steps, per := int(math.Round(seconds/small.size)), int(large.size/small.size); steps >= 2*per || seconds == large.size {
			if steps%per == 0 {
				return count(steps/per, large.name)
			}
			return count(steps/per, large.name) + " " + count(steps%per, small.name)
		}
	}
	if seconds >= 10 || seconds == math.Trunc(seconds) {
		return count(int(math.Round(seconds)), "second")
	}
	return strconv.FormatFloat(seconds, 'g', 2, 64) + " seconds"
}

// timeUnit suits a span of so many seconds.
func timeUnit(span float64) (seconds float64, name string) {
	switch {
	case span >= 4*86400:
		return 86400, "days"
	case span >= 2*3600:
		return 3600, "hours"
	case span >= 2*60:
		return 60, "minutes"
	}
	return 1, "seconds"
}

// percentagePoints keeps enough decimals to show on which side of 0 it lies.
func percentagePoints(difference float64) string {
	v, decimals := 100*difference, 1
	for decimals < 6 && v != 0 && math.Abs(v) < math.Pow10(-decimals) {
		decimals++
	}
	return fixed(v, decimals)
}

// clean makes any bytes fit to show: valid UTF-8 without control characters.
func clean(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return utf8.RuneError
		}
		return r
	}, strings.ReplaceAll(text, "\r\n", "\n"))
}

// clip cleans a text and cuts it to so many characters.
func clip(text string, limit int) string {
	n := 0
	for at := range text {
		if n++; n > limit {
			return clean(text[:at]) + "…"
		}
	}
	return clean(text)
}

// clipMiddle keeps both ends, since paths differ at the end.
func clipMiddle(text string, limit int) string {
	if runes := []rune(text); len(runes) > limit {
		text = string(runes[:limit/3]) + "…" + string(runes[len(runes)-limit*2/3:])
	}
	return clean(text)
}

func capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}
