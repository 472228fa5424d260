package tally

import (
	"errors"
	"testing"
)

func TestOnlyAFewFaultsAreForgiven(t *testing.T) {
	first := errors.New("the first")
	for rows, want := range map[[2]int]error{{0, 0}: nil, {1, 2}: first, {1, 3}: nil, {2, 37}: first, {2, 38}: nil, {5, 95}: nil, {6, 94}: first} {
		var counts Tally
		for fault, err := 0, first; fault < rows[0]; fault, err = fault+1, errors.New("a later one") {
			counts.Fault("rows dropped", "f", fault+1, 0, err)
		}
		if got := counts.Check(rows[1]); got != want || counts.Dropped() != rows[0] {
			t.Errorf("%d faults beside %d good rows: got %v, and %d dropped", rows[0], rows[1], got, counts.Dropped())
		}
	}
	counts := Tally{faults: 100_000, fault: first}
	if counts.Fault("", "f", 1, 200_000, first) != nil || counts.Fault("", "f", 2, 0, first) != first {
		t.Error("the reading must end early just if most of many rows are faults")
	}
}
