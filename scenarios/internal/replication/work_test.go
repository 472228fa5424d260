package replication

import (
	"fmt"
	"math"
	"testing"
)

func TestTheEstimateFollowsRealCellsAndMovement(t *testing.T) {
	// All go back and forth through 40 cells that stand together. One stays 50 km away, so
	// that evenly spread cells would hardly be met.
	sites, trace := "x,y\n", "user,time,x,y\nfar,0,50000,50000\nfar,400,50000,50000\n"
	for j := range 40 {
		sites += fmt.Sprintf("%d,%d\n", 480+j, 500-j)
	}
	for user := range 200 {
		for turn := range 5 {
			trace += fmt.Sprintf("%d,%d,%d,%d\n", user, 100*turn, 1000*(turn%2), 400+user)
		}
	}
	// A user is in range of a cell along a chord, out of the 1,000 m of each leg.
	inRange := 0.0
	for user := range 200 {
		for j := range 40 {
			offset := float64(400 + user - (500 - j))
			inRange += 2 * math.Sqrt(200*200-offset*offset) / 1000 / 201
		}
	}
	s := load(t, `cells.file = "sites.csv"`+"\n"+`users.file = "trace.csv"`, files{"sites.csv": sites, "trace.csv": trace})
	work, err := NewInputs(nil).Check(s, false)
	if want := 200. * 4 * 40 * 2; err != nil || math.Abs(work.Crossings/want-1) > 0.03 || math.Abs(work.inRange/inRange-1) > 0.03 {
		t.Errorf("got %+v, %v; want %v crossings and %v cells in range", work, err, want, inRange)
	}
}

func TestFrequentReplanningIsNotRefusedAsTooMuchWork(t *testing.T) {
	s := load(t, `schemes = [{ replan = "10s" }]`, nil, "users.count=10000", "users.speed=30")
	if _, err := NewInputs(nil).Check(s, false); err != nil {
		t.Error(err)
	}
}

func TestTheEstimateCountsOwnUtilitiesAndTheBound(t *testing.T) {
	estimate := func(keys string) Resources {
		work, err := NewInputs(nil).Check(load(t, "relations.utility = 0.5\n"+keys, nil), false)
		if err != nil {
			t.Fatal(err)
		}
		return work.Resources
	}
	// Either takes several times as long as the plain run, and the first has ten times its memory.
	plain, own, bounded := estimate("users.count = 5000"), estimate("users.count = 5000\nrelations.spread = 0.1"), estimate("analysis.bound = true")
	if own.CPUSeconds < 3*plain.CPUSeconds || own.Bytes < 5*plain.Bytes || bounded.CPUSeconds < 3*estimate("").CPUSeconds {
		t.Errorf("plain %+v, with own utilities %+v, with the bound %+v", plain, own, bounded)
	}
}
