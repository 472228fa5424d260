package report

import (
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

func TestAPresetKeepsItsLook(t *testing.T) {
	nine := styles([]string{"Single", "SingleSCH", "SingleSCH*", "Femto", "FemtoSCH", "FemtoSCH*", "Exact", "ExactSCH", "ExactSCH*"})
	mixed := styles([]string{"ExactSCH*", "lru", "lfu", "fifo", "Femto"})
	if mixed[0] != nine[8] || mixed[4] != nine[3] {
		t.Errorf("among others %v, among the nine %v", mixed, nine)
	}
	var colours []int
	for _, style := range mixed {
		colours = append(colours, style.Colour)
	}
	if slices.Sort(colours); len(slices.Compact(colours)) != len(mixed) {
		t.Errorf("a colour repeats: %v", mixed)
	}
}

func TestASchemeLooksTheSameInEveryChart(t *testing.T) {
	s := &study{Experiment: &result.Experiment{}, schemes: []string{"Ours", "lru", "lfu"}}
	s.Presentation = result.Presentation{Labels: map[string]string{"ExactSCH*": "Ours"}, Schemes: map[string]string{"ExactSCH*": ""}}
	want := styles([]string{"ExactSCH*", "lru", "lfu"})
	if all, one := s.styles(s.schemes), s.styles([]string{"lfu"}); !slices.Equal(all, want) || one[0] != want[2] {
		t.Errorf("all have %v and lfu alone %v, want %v", all, one, want)
	}
}

func TestDurationsAreWhole(t *testing.T) {
	for seconds, want := range map[float64]string{
		0.25: "0.25 seconds", 1: "1 second", 90: "90 seconds", 400: "6 minutes 40 seconds", 3600: "1 hour",
		7199.8: "2 hours", 8640: "2 hours 24 minutes", 86400: "1 day", 200_000: "2 days 8 hours",
	} {
		if got := duration(seconds); got != want {
			t.Errorf("%v s is %q, want %q", seconds, got, want)
		}
	}
}
