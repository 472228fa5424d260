package analytic_test

import (
	"fmt"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
)

// Random waypoint crowds the centre, so πr²/area is wrong both ways.
func ExampleStationary() {
	area := mobility.Area{Width: 1000, Height: 1000}
	users, _ := analytic.Stationary(area, mobility.RandomWaypoint{Speed: mobility.Range{Low: 0.5, High: 1.5}})
	for _, at := range []r2.Point{{X: 500, Y: 500}, {X: 0, Y: 0}} {
		cell := mobility.Cell{Position: at, Range: 200}
		fmt.Printf("uniform %.3f, clipped %.3f, stationary %.3f\n", users.UniformQ(cell), users.ClippedQ(cell), users.Q(cell))
	}
	// Output:
	// uniform 0.126, clipped 0.126, stationary 0.251
	// uniform 0.126, clipped 0.031, stationary 0.009
}
