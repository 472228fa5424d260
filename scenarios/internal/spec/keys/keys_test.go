package keys

import (
	"fmt"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

type embedded struct {
	Wait mobility.Range `key:"wait" unit:"time"`
}

type sample struct {
	embedded
	Size   float64 `key:"size" unit:"bytes"`
	Clock  float64 `key:"clock" unit:"clock"`
	Offset float64 `key:"offset" min:"-1" max:"1"`
	Most   int     `key:"most" min:"1" zero:"all"`
	Rate   float64 `key:"rate" above:"0"`
}

func sampleKey(t testing.TB, name string) *Key {
	list, err := Of(&sample{})
	if err != nil {
		t.Fatal(err)
	}
	return Find(list, name)
}

func TestValuesAreReadAndFormatted(t *testing.T) {
	for _, c := range []struct{ key, typed, formatted, plain string }{
		{"wait", "1.1h", `"66m"`, "3960"},
		{"wait", "1h 30min", `"90m"`, "5400"},
		{"wait", "[250ms, 1w]", `[0.25, "7d"]`, "[0.25, 604800]"},
		{"wait", "[86400, 1d]", `"24h"`, "86400"},
		{"size", "1.5 gb", `"1500MB"`, "1500000000"},
		{"size", "2KiB", `"2KiB"`, "2048"},
		{"clock", "6.5h", `"06:30"`, "23400"},
		{"offset", "-0.5", "-0.5", "-0.5"},
		{"most", "1e3", "1000", "1000"},
		{"most", "9007199254740993", "9007199254740993", "9007199254740993"},
		{"most", "all", `"all"`, `"all"`},
	} {
		k, s := sampleKey(t, c.key), &sample{Most: 4}
		n, _ := tomltree.ParseValue(c.typed)
		if err := k.Set(s, n, ""); err != nil || k.Get(s).String() != c.formatted || k.WithoutUnits(n).String() != c.plain {
			t.Errorf("%s = %s gives %v and %v, %v; want %s and %s", c.key, c.typed, k.Get(s), k.WithoutUnits(n), err, c.formatted, c.plain)
		}
	}
}

func TestBadValuesAreRefused(t *testing.T) {
	for _, line := range []string{"wait=1M", "wait=h", "wait=1h30", "wait=1..2h", "wait=-1", "size=5Mb", "clock=6:5", "clock=24:01", "offset=-2", "most=0", "most=1e19", "rate=0", "rate=true"} {
		key, typed, _ := strings.Cut(line, "=")
		if n, _ := tomltree.ParseValue(typed); sampleKey(t, key).Set(&sample{}, n, "") == nil {
			t.Errorf("%s is accepted", line)
		}
	}
}

func TestAZeroThatItsKeyRefusesIsUnset(t *testing.T) {
	if got := fmt.Sprint(sampleKey(t, "rate").Get(&sample{}), sampleKey(t, "offset").Get(&sample{})); got != "<nil> 0" {
		t.Errorf("got %s", got)
	}
}

func TestNearest(t *testing.T) {
	names := []string{"q", "count", "capacity", "min_utility", "utility", "replications"}
	for word, want := range map[string]string{
		"cuont": "count", "Capacity": "capacity", "minUtility": "min_utility", "utilty": "utility", "repl": "replications", "x": "", "Q": "q", "weather": "",
	} {
		if got := Nearest(word, names); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}

func FuzzUnits(f *testing.F) {
	for _, seed := range []string{"1h30m", "06:00", "1.5GiB"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, unit := range []Unit{Time, Clock, Bytes} {
			if x, ok := unit.Parse(text); ok {
				if again, err := unit.read(unit.format(x)); err != nil || again != x {
					t.Errorf("%q is %v, formatted %v, which reads back as %v, %v", text, x, unit.format(x), again, err)
				}
			}
		}
	})
}
