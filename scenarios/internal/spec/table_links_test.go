package spec

import (
	"strings"
	"testing"
)

func TestLinksAreReadAndPrintedAgain(t *testing.T) {
	for toml, want := range map[string]string{
		"[links]":                                       `rate = "50Mbit/s"`,
		`links.rate = "6.25 MB/s"`:                      `rate = "50Mbit/s"`,
		`links.macro_rate = "1500kbps"`:                 `macro_rate = "1.5Mbit/s"`,
		`links.rate = [[50, "1Gb/s"], [80.5, "1 B/s"]]`: `rate = [[50, "1Gbit/s"], [80.5, "8bit/s"]]`,
		`sweep."links.rate" = ["pico", "1Mbit/s"]`:      `"pico"`,
		`requests.dwell = "2h"`:                         `patience = "2h"`,

		`links.rate = "50MB"`:                           `is a size and not a rate; write "50Mbit/s" for bits a second, or "50MB/s"`,
		`links.macro_rate = 5`:                          `with its unit`,
		`links.rate = "0Mbit/s"`:                        `above 0`,
		`links.rate = "-1Mbit/s"`:                       `must be from`,
		`links.rate = []`:                               `or steps by distance`,
		`links.rate = [50, "1Mb/s"]`:                    `must list steps`,
		`links.rate = [[90, "1Mb/s"], [50, "2Mb/s"]]`:   `a step to 50 m after 90 m; list the steps in ascending order`,
		`requests = { dwell = "10s", patience = "9s" }`: `below requests.dwell of 10 s, so no stay could be complete; raise it, or leave it out`,
	} {
		e, err := Parse([]byte(toml), "s.toml", ".", nil, NewRegistry())
		if err != nil {
			if !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "s.toml:1:") || strings.Contains(want, " = ") {
				t.Errorf("%s: got %v, want %s", toml, err, want)
			}
			continue
		}
		again, err := Parse([]byte(e.TOML()), "s.toml", ".", nil, NewRegistry())
		if err != nil || again.TOML() != e.TOML() || !strings.Contains(e.TOML(), want) || !strings.Contains(want, `"`) {
			t.Errorf("%s: got %v and\n%s\nwant %s", toml, err, e.TOML(), want)
		}
	}
}

func TestADwellFromSetBringsItsPatience(t *testing.T) {
	e, err := Load("default", []string{"requests.dwell=10"}, NewRegistry())
	if err != nil {
		t.Fatal(err)
	}
	if got := scenario(t, e.TOML()).Requests; got.Patience != 10 || point(t, e, 0).Requests.Patience != 10 {
		t.Errorf("got %+v", got)
	}
}
