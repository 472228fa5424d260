package mobility_test

import (
	"math"
	"slices"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
)

func TestGridOfFour(t *testing.T) {
	want := []r2.Point{{X: 250, Y: 250}, {X: 750, Y: 250}, {X: 250, Y: 750}, {X: 750, Y: 750}}
	if got := (mobility.Grid{Count: 4}).Sites(kilometre, nil); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestHexCellsHaveSixEqualNeighbours(t *testing.T) {
	area := mobility.Area{Width: 600, Height: 4 * 100 * math.Sqrt(3) / 2, Torus: true}
	sites := mobility.Hex{Count: 24}.Sites(area, nil)
	for _, p := range sites {
		neighbours := 0
		for _, other := range sites {
			if math.Abs(area.Displacement(p, other).Norm()-100) < 1e-9 {
				neighbours++
			}
		}
		if neighbours != 6 {
			t.Errorf("%v has %d", p, neighbours)
		}
	}
}

func TestRegularLayoutsPlaceAnyCountInsideTheArea(t *testing.T) {
	area := mobility.Area{Width: 3000, Height: 200}
	for count := range 60 {
		for _, layout := range []mobility.Layout{mobility.Grid{Count: count}, mobility.Hex{Count: count}} {
			distinct := map[r2.Point]bool{}
			for _, p := range layout.Sites(area, nil) {
				if p.X > 0 && p.X < area.Width && p.Y > 0 && p.Y < area.Height {
					distinct[p] = true
				}
			}
			if len(distinct) != count {
				t.Errorf("%#v has %d cells inside", layout, len(distinct))
			}
		}
	}
}
