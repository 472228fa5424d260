package mobility_test

import (
	"context"
	"fmt"
	"log"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
)

// Of four users, one stands in both cells, two in the first alone, one in neither.
func ExampleField_Measure() {
	field := mobility.NewField(mobility.Area{Width: 1000, Height: 1000}, []mobility.Cell{
		{Position: r2.Point{X: 400, Y: 500}, Range: 200},
		{Position: r2.Point{X: 600, Y: 500}, Range: 200},
	})
	users := mobility.Group{Count: 4, Model: mobility.Static{
		Positions: []r2.Point{{X: 500, Y: 500}, {X: 300, Y: 500}, {X: 350, Y: 600}, {X: 0, Y: 0}},
	}}
	coverage, err := field.Measure(context.Background(), users, mobility.Survey{To: 3600})
	if err != nil {
		log.Fatal(err)
	}
	for _, set := range coverage.Sets {
		fmt.Println(set.Cells, set.Share)
	}
	// Output:
	// [] 0.25
	// [0] 0.5
	// [0 1] 0.25
}
