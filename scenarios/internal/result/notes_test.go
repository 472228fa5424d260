package result

import (
	"slices"
	"testing"
)

func TestNotesSayWhereTheyHold(t *testing.T) {
	e := &Experiment{Keys: []string{"a", "b"}}
	for i, notes := range [][]string{{"all", "row", "diagonal"}, {"all", "row", "one"}, {"all"}, {"all", "diagonal"}} {
		runs := []*Run{{Notes: notes}, nil, {Notes: []string{"all", "later"}}}
		e.Points = append(e.Points, Point{Values: []string{"xy"[i/2:][:1], "12"[i%2:][:1]}, Runs: runs})
	}
	want := []string{"all", "row (at 2 of 4 points, with a = x)", "diagonal (at 2 of 4 points)", "later (in 4 of 8 runs)", "one (at 1 of 4 points, with a = x, b = 2)"}
	if got := e.Notes(); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
