package tables

import (
	"math"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/sim"
)

func TestACollectorsMetricsAreInEveryTable(t *testing.T) {
	e, moved := pair(), pair()
	moved.CoverageOnly = true
	for r, run := range e.Points[0].Runs {
		run.Collected = []result.Collected{{Name: "age", Label: "age of a copy", Unit: "s", PerScheme: true, Value: math.NaN()}}
		run.Schemes[1].SetValue("age", float64(10+r))
		*moved.Points[0].Runs[r] = result.Run{Collected: []result.Collected{{Name: "stays", Value: float64(3 + 2*r)}}}
	}
	files := Files(e, moved)
	wantIn(t, written(t, files, "runs.csv"), ",download_handovers,age 0,7,0,a,", ",80,,,,,,,, 0,7,0,b,", ",55,,,,,,,,10 ", ",45,,,,,,,,11")
	wantIn(t, written(t, files, "summary.csv"), "0,7,b,age,10.5,", "0,7,,stays,4,")
	wantIn(t, written(t, files, "coverage.csv"), "present_hours,stays 0,7,0,0.5,0,0,0,3 0,7,1,0.5,0,0,0,5")
	wantIn(t, Text(e, DefaultWidth), "age of a copy (s)", " 10.5")
	wantIn(t, Text(moved, DefaultWidth), "stays", " 4 ± 12.706") // the runs differ in nothing else
	for range 11 {
		e.Points = append(e.Points, e.Points[0])
	}
	wantIn(t, Text(e, DefaultWidth), "age of a copy (s) seed a b")
}

func TestDetailHasSitesAndCollectorsTables(t *testing.T) {
	d := &result.Detail{
		Cells:  []mobility.Cell{{Position: r2.Point{X: 1, Y: 2}, Range: 3}},
		Tables: []sim.Table{{Name: "mine", Columns: []string{"user", "n"}, Rows: [][]string{{"=a,b", "-1"}}}},
	}
	wantIn(t, written(t, DetailFiles(d, true), "cells.csv"), "cell,x,y,range,capacity,id,lat,lon 0,1,2,3,,,,")
	wantIn(t, written(t, DetailFiles(d, true), "mine.csv"), `user,n "'=a,b",-1`)
	d.NoPositions, d.Capacities, d.Sites = true, []float64{5}, []result.Site{{ID: "hall", Lat: 37.5, Lon: -122.25}}
	wantIn(t, written(t, DetailFiles(d, true), "cells.csv"), "lon 0,,,,5,hall,37.5,-122.25")
}
