package trace_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
)

// A GPS trace is read, and projected round its own centre.
func Example() {
	walk, err := trace.File{File: "testdata/walk.csv", MaxGap: trace.DefaultMaxGap, MaxSpeed: trace.DefaultMaxSpeed}.Read()
	if err != nil {
		log.Fatal(err)
	}
	model := walk.Replay(trace.Projection{Centre: walk.Centre}, walk.First)
	fmt.Printf("%s: %v for %g s at %.2f m/s\n", walk.Format, walk.IDs, model.End, model.MeanSpeed(mobility.Area{}))
	// Output: csv: [ana ben] for 240 s at 1.24 m/s
}

func ExampleExport() {
	area := mobility.Area{Width: 1000, Height: 1000}
	group := mobility.Group{Model: mobility.Static{Positions: []r2.Point{{X: 30, Y: 40}}}, Count: 1}
	movement := trace.Movement{
		IDs: []string{"0"}, Area: area, To: 60,
		Path: func(user int) mobility.Path { return group.Path(area, user) },
	}
	if _, err := trace.Export(context.Background(), os.Stdout, "ns2", movement); err != nil {
		log.Fatal(err)
	}
	// Output:
	// $node_(0) set X_ 30
	// $node_(0) set Y_ 40
	// $node_(0) set Z_ 0
	// $ns_ at 60 "$node_(0) setdest 30 40 0"
}
