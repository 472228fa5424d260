package assumption

import (
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
)

func TestFormulasFollowTheRulesOfArithmetic(t *testing.T) {
	for text, want := range map[string]float64{
		"1/2": 0.5, "-x^2": -9, "2^3^2": 512, "2^-1": 0.5, "x - y - 1": -2, "1e3/width*height": 2000, "cells*r": 35, "hypot(x, y)": 5,
		"min(x, y, 1) + max(x, y)": 5, "abs(-x)**2": 9, "exp(log(y))": 4, "cos(pi)": -1, "x < y and y <= 4 ? 7 : 8": 7, "(x > y) + (1 < x < 4)": 1,
	} {
		f, err := ParseQ(text)
		if err != nil {
			t.Fatalf("%s %v", text, err)
		}
		if got := f.value(&variables{x: 3, y: 4, width: 10, height: 20, r: 5, cells: 7}); !(math.Abs(got-want) < 1e-12) {
			t.Errorf("%s is %g, want %g", text, got, want)
		}
	}
}

func TestADensityGivesItsIntegralOverEachDisc(t *testing.T) {
	box, torus := mobility.Area{Width: 1000, Height: 1000}, mobility.Area{Width: 1000, Height: 1000, Torus: true}
	const disc = 0.04 * math.Pi
	for _, c := range []struct {
		density string
		region  analytic.Spread
		x, y    float64
		want    float64
	}{
		{"exp(-((x-500)^2 + (y-500)^2)/(2*100^2))", analytic.Spread{Area: box}, 500, 500, 1 - math.Exp(-2)},
		{"exp(-((x-530)^2 + (y-560)^2)/(2*10^2))", analytic.Spread{Area: box}, 500, 500, 1},
		{"x < 500", analytic.Spread{Area: box}, 500, 500, disc},
		{"x < 500", analytic.Spread{Area: torus}, 0, 0, disc},
		{"x", analytic.Spread{Area: box, Origin: r2.Point{X: -500, Y: 7000}}, 250, 7500, 1.5 * disc},
		{"1", analytic.Spread{Area: box}, 5000, 0, 0},
	} {
		f, _ := ParseDensity(c.density)
		field := mobility.NewField(c.region.Area, []mobility.Cell{{Position: r2.Point{X: c.x, Y: c.y}, Range: 200}})
		got, err := OfDensity(f, c.region, field)
		if err != nil {
			t.Fatalf("%s %v", c.density, err)
		}
		sets, _ := got.Sets(false)
		inRange := 0.0
		for _, set := range sets {
			inRange += set.Share * float64(len(set.Cells))
		}
		if !(math.Abs(got.Q[0]-c.want) < 1e-5 && math.Abs(inRange-c.want) < 1e-3) {
			t.Errorf("%s: q is %.6f, and by the sets %.6f; want %.6f", c.density, got.Q[0], inRange, c.want)
		}
	}
}

func FuzzFormula(f *testing.F) {
	f.Add("x < y and y <= 4 ? pi*r^2/(width*height) : -min(x, sqrt(y), 1e3)")
	area := mobility.Area{Width: 10, Height: 20}
	field := mobility.NewField(area, []mobility.Cell{{Position: r2.Point{X: 3, Y: 4}, Range: 5}})
	f.Fuzz(func(t *testing.T, text string) {
		formula, err := ParseQ(text)
		if err != nil {
			return
		}
		if c, err := OfQ(formula, analytic.Spread{Area: area}, field); err == nil && !(c.Q[0] >= 0 && c.Q[0] <= 1) {
			t.Errorf("q is %v", c.Q[0])
		}
	})
}

func FuzzTable(f *testing.F) {
	f.Add("user,cell,q\nann,0,0.5\n,mast,25%\n")
	path := filepath.Join(f.TempDir(), "q")
	names := Names{User: func(id string) (int, bool) { return len(id), len(id) < 5 }, Cells: 2, CellIDs: []string{"roof", "mast"}}
	f.Fuzz(func(t *testing.T, table string) {
		if err := os.WriteFile(path, []byte(table), 0o666); err != nil {
			t.Fatal(err)
		}
		c, _, err := File{File: path}.Read(names)
		if err != nil {
			if !input.IsBad(err) {
				t.Error(err)
			}
			return
		}
		for _, row := range append(slices.Collect(maps.Values(c.ByUser)), c.Common()) {
			for i, q := range row.Q {
				if !(q > 0 && q <= 1) || row.Cells[i] >= 2 {
					t.Errorf("got the row %v", row)
				}
			}
		}
	})
}
