package unit

import "testing"

func TestUnitsAreSpeltWithoutRounding(t *testing.T) {
	for _, c := range []struct {
		unit        Unit
		value, want string
	}{
		{Seconds, "172800", "48 h"}, {Seconds, "604800", "7 d"}, {Seconds, "600", "10 min"}, {Seconds, "7201", "7201 s"},
		{Seconds, "0", "0"}, {Seconds, "hindsight", "hindsight"}, {Seconds, "[60, 90]", "[60, 90] s"},
		{Bytes, "2e+09", "2 GB"}, {Bytes, "1048576", "1 MiB"}, {MetresPerSecond, "15", "15 m/s"}, {"", "3600", "3600"},
	} {
		if got := c.unit.Spell(c.value); got != c.want {
			t.Errorf("%s in %q is %q, want %q", c.value, c.unit, got, c.want)
		}
	}
}

func TestKeysAndHeadingsNameTheSameSizes(t *testing.T) {
	for name, want := range map[string]float64{"min": 120, "hours": 7200, "ms": 0.002, "d": 172800, "kB": 2000, "GiB": 1 << 31} {
		m, _ := InHeading(name)
		inHeading, _ := m.Convert(2)
		if inKey, _ := m.Of.Parse("2" + name); inHeading != want || inKey != want {
			t.Errorf("2 %s is %v in a heading and %v in a key, want %v", name, inHeading, inKey, want)
		}
	}
	if m, _ := InHeading("m"); m.Of != Metres {
		t.Errorf("the m of a heading is in %q", m.Of)
	}
	if minute, _ := Seconds.Parse("1m"); minute != 60 {
		t.Errorf("the 1m of a key is %v s", minute)
	}
}
