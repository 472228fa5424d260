package tables

import (
	"fmt"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// swept has a point for each row of values.
func swept(keys []string, points int, values func(i int) []string) *result.Experiment {
	e := &result.Experiment{Keys: keys}
	for i := range points {
		p := pair().Points[0]
		p.Values = values(i)
		e.Points = append(e.Points, p)
	}
	return e
}

func TestALabelStandsForTheKeysThatMoveWithIt(t *testing.T) {
	for _, points := range []int{4, 12} { // the full form, and the compact one
		e := swept([]string{"label", "cells.count", "users.model"}, points, func(i int) []string {
			return []string{fmt.Sprint("case", i/2), fmt.Sprint(i / 2), fmt.Sprint("model", i%2)}
		})
		table := Text(e, DefaultWidth)
		if wantIn(t, table, "label users.model", "case1 model0"); strings.Contains(table, "cells.count") {
			t.Error(table)
		}
		wantIn(t, written(t, Files(e), "runs.csv"), "point,label,cells.count,users.model,", "2,case1,1,model0,")
	}
	twins := swept([]string{"label", "cells.count"}, 2, func(i int) []string { return []string{"same", fmt.Sprint(i)} })
	wantIn(t, Text(twins, DefaultWidth), "label cells.count")
}

func TestDeliveryLeadsWithSatisfaction(t *testing.T) {
	for _, points := range []int{1, 12} {
		e := swept([]string{"seed"}, points, func(i int) []string { return []string{fmt.Sprint(i)} })
		e.Points[0].Runs[0].Schemes[1].SetValue("satisfaction", 0.3)
		table := strings.ToLower(Text(e, DefaultWidth))
		if at := strings.Index(table, "satisfaction"); at < 0 || at > strings.Index(table, "hit ratio") {
			t.Error(table)
		}
	}
}

func TestTablesFitTheirWidth(t *testing.T) {
	e := pair()
	e.Description = strings.Repeat("long ", 40)
	for _, run := range e.Points[0].Runs {
		s := &run.Schemes[1]
		s.SetValue("satisfaction", 0.4)
		s.SetValue("expected", 0.4)
		s.SetValue("paper_expected", 0.45)
		s.SetValue("mean_wait", 12)
	}
	for width, blocks := range map[int]int{60: 3, 80: 2, 120: 1} {
		table := Text(e, width)
		for line := range strings.Lines(table) {
			if screenWidth(strings.TrimSuffix(line, "\n")) > width {
				t.Errorf("wider than %d: %s", width, line)
			}
		}
		if got := strings.Count(table, "scheme"); got > blocks {
			t.Errorf("%d blocks at width %d, want at most %d:\n%s", got, width, blocks, table)
		}
	}
}
