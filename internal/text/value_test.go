package text

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"
)

func checkAgainstStrconv(t *testing.T, s string) {
	t.Helper()
	want, err := strconv.ParseFloat(s, 64)
	valid := err == nil && strings.Trim(s, "0123456789+-.eE") == "" && !strings.ContainsAny(s, "xX_")
	if got, ok := ParseFloat([]byte(s)); ok != valid || ok && math.Float64bits(got) != math.Float64bits(want) {
		t.Fatalf("%q: got %v, %v; strconv has %v, %v", s, got, ok, want, err)
	}
}

func TestParseFloatRoundsAsStrconvDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		checkAgainstStrconv(t, strconv.FormatFloat(r.NormFloat64()*math.Pow(10, float64(r.IntN(24)-4)), 'f', r.IntN(20), 64))
	}
}

func FuzzParseFloat(f *testing.F) {
	for _, seed := range []string{"", "-", ".", "-0", "5.", ".5", "3.0e+001", "1e999", "inf", "NaN", "0x1p2", "1e1_0", "9007199254740993", "18446744073709551617"} {
		f.Add(seed)
	}
	f.Fuzz(checkAgainstStrconv)
}

func TestLocalNumbers(t *testing.T) {
	for s, want := range map[string]float64{
		"1,234,567.5": 1234567.5, "12,34,567": 1234567, "1 234": 1234, "1’234.5": 1234.5, "−1.5e2": -150, "12.5 %": 0.125, "7%": 0.07,
	} {
		if got, ok := parseLocal([]byte(s), '.'); !ok || got != want {
			t.Errorf("%q: got %v, %v", s, got, ok)
		}
	}
	for _, s := range []string{"1,23", "1234,567", "0,123", ",123", "1,,234", "1,234 567", "1,2,345", "1.2.3", "1 2", "--1", "%", "5 m"} {
		if got, ok := parseLocal([]byte(s), '.'); ok {
			t.Errorf("%q read as %v", s, got)
		}
	}
}

func TestDateSpellingsAgreeWithPackageTime(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		// Days past the 12th, so that every order shows itself.
		moment := time.Date(1970+r.IntN(90), time.Month(1+r.IntN(12)), 13+r.IntN(16), r.IntN(24), r.IntN(60), r.IntN(60), 0, time.UTC)
		check := func(s string) {
			if got, err := ParseDate([]byte(s)); got != float64(moment.Unix()) {
				t.Fatalf("%q: got %v, %v; want %d", s, got, err, moment.Unix())
			}
		}
		for _, layout := range []string{
			time.DateTime, time.RFC3339, time.ANSIC, time.RFC850, "2006/1/2 15:04:05", "02.01.2006, 15.04.05", "1/2/2006 3:04:05 PM", "02/01/06 15:04:05",
			"January 2, 2006 at 3:04:05\u202fpm", "2-Jan-06 15:04:05", "20060102T150405Z", "2006年1月2日 15:04:05",
		} {
			check(moment.Format(layout))
		}
		for _, zone := range []*time.Location{time.FixedZone("", 5*3600+1800), time.FixedZone("PDT", -7*3600)} {
			for _, layout := range []string{time.RFC3339, time.RFC1123Z, time.RubyDate, "02/Jan/2006 15:04:05 -0700", "2006-01-02 15:04:05 MST"} {
				check(moment.In(zone).Format(layout))
			}
		}
		check(moment.In(time.FixedZone("CET", 3600)).String())
	}
}

func TestDatesAtTheEdges(t *testing.T) {
	for s, want := range map[string]float64{
		"1970-01-02": 86400, "1970-01-01T00:00:01.25Z": 1.25, "1970-01-01 00:00:01,5": 1.5, "1/1/1970 12:30 a.m.": 1800,
		"2nd Jan 1970": 86400, "1970-01-01 24:00:00": 86400, "1970-01-01 00:00:00.5000000000001": 0.5, "1970-01-01 08:00+08": 0,
	} {
		if got, err := ParseDate([]byte(s)); got != want || err != nil {
			t.Errorf("%q: got %v, %v", s, got, err)
		}
	}
	for _, s := range []string{
		"", "12:00:00", "2023-02-29", "2024-13-01", "2024-01", "01/02/2024", "24-01-02", "2024-01-02 25:00:00", "2024-01-02 24:30:00+08",
		"2024-01-02 12:60", "2024-01-02 13:00 PM", "2024-01-02 12:00 CST", "2024-01-02 7", "1 Jan Feb",
	} {
		if got, err := ParseDate([]byte(s)); err == nil {
			t.Errorf("%q read as %v", s, got)
		}
	}
}

func FuzzParseDate(f *testing.F) {
	for _, seed := range []string{"2024-01-31T12:00:00.5+01:00", "31 Jan 24 1:02 pm", "20240131 120000"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		got, err := ParseDate([]byte(s))
		want, strictErr := time.Parse(time.RFC3339, s)
		if _, offset := want.Zone(); strictErr != nil || offset < -14*3600 || offset > 14*3600 || offset%900 != 0 || strings.HasSuffix(s, ":60") {
			return
		}
		if err != nil || math.Abs(got-float64(want.Unix())-float64(want.Nanosecond())/1e9) > 1e-4 {
			t.Fatalf("%q: got %v, %v; want %v", s, got, err, want)
		}
	})
}
