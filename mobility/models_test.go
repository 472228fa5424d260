package mobility_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/softhit-sim/softhit/internal/modeltest"
	"github.com/softhit-sim/softhit/mobility"
)

func between(low, high float64) mobility.Range { return mobility.Range{Low: low, High: high} }

func TestEveryModelPassesTheSharedTest(t *testing.T) {
	// Wide ranges and an oblong area make a wrong start show.
	speed, steady, pause := between(0.3, 4), between(2, 2), between(0, 200)
	cases := map[string]modeltest.Case{
		"static":             {Model: mobility.Static{}},
		"waypoint":           {Model: mobility.RandomWaypoint{Speed: speed}},
		"waypoint, pauses":   {Model: mobility.RandomWaypoint{Speed: speed, Pause: pause}},
		"direction":          {Model: mobility.RandomDirection{Speed: speed, Pause: pause, Flight: between(10, 900)}},
		"direction, fixed":   {Model: mobility.RandomDirection{Speed: steady, Pause: between(60, 60), Flight: between(300, 300)}},
		"levy":               {Model: mobility.Levy{Speed: speed, Flight: between(20, 5000), Exponent: 1.5}},
		"levy 1, pauses":     {Model: mobility.Levy{Speed: speed, Pause: pause, Flight: between(10, 1000), Exponent: 1}},
		"levy 0":             {Model: mobility.Levy{Speed: speed, Flight: between(10, 1000)}},
		"gauss-markov":       {Model: mobility.GaussMarkov{Speed: speed, Memory: 0.75, Step: 40, Deviation: 45}},
		"gauss-markov, 1":    {Model: mobility.GaussMarkov{Speed: speed, Memory: 1, Step: 170, Deviation: 45}},
		"manhattan":          {Model: mobility.Manhattan{Speed: speed, Pause: pause, Block: 210, Turn: 0.5}},
		"manhattan, no turn": {Model: mobility.Manhattan{Speed: steady, Block: 130}},
		"manhattan, 1 block": {Model: mobility.Manhattan{Speed: speed, Pause: pause, Block: 5000, Turn: 1}},
		"hotspots":           {Model: mobility.Hotspots{Speed: speed, Pause: pause, Hotspots: 5, Favourites: 3, Radius: 150, Return: 0.3}, Slack: 0.02},
		"hotspots, one":      {Model: mobility.Hotspots{Speed: speed, Pause: pause, Hotspots: 1, Favourites: 1, Return: 0.3}, Slack: 0.02},
	}
	for name, c := range cases {
		for _, torus := range []bool{false, true} {
			t.Run(fmt.Sprintf("%s, torus %v", name, torus), func(t *testing.T) {
				c.Area, c.Speed = mobility.Area{Width: 700, Height: 300, Torus: torus}, speed
				modeltest.Run(t, c)
			})
		}
	}
}

// firstLegs are a user's legs after the one that it starts in.
func firstLegs(m mobility.Model, area mobility.Area, user, n int) []mobility.Leg {
	path, legs := mobility.Group{Model: m, Seed: 7}.Path(area, user), make([]mobility.Leg, n+1)
	for i := range legs {
		legs[i], _ = path.Next()
	}
	return legs[1:]
}

func legLength(l mobility.Leg) float64 { return l.Velocity.Norm() * (l.End - l.Start) }

// wantMean allows four standard errors, and the rounding of want.
func wantMean(t *testing.T, what string, want, rounding float64, n int, value func(i int) float64) {
	t.Helper()
	values := make([]float64, n)
	for i := range values {
		values[i] = value(i)
	}
	mean, deviation := stat.MeanStdDev(values, nil)
	if tolerance := 4*deviation/math.Sqrt(float64(n)) + rounding; !(math.Abs(mean-want) <= tolerance) {
		t.Errorf("%s = %.5g, want %.5g ± %.2g", what, mean, want, tolerance)
	}
}

func oneIf(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

func TestRandomWaypointStartsWithItsClosedForms(t *testing.T) {
	const users = 100_000
	model, unit := mobility.RandomWaypoint{Speed: between(0.5, 1.5)}, mobility.Area{Width: 1, Height: 1}
	starts := make([]mobility.Leg, users)
	for i := range starts {
		starts[i], _ = mobility.Group{Model: model, Seed: 3}.Path(unit, i).Next()
	}
	wantMean(t, "mean leg", 0.521405, 0, users, func(i int) float64 { return legLength(firstLegs(model, unit, i, 2)[1]) })
	wantMean(t, "mean speed", 1/math.Log(3), 0, users, func(i int) float64 { return starts[i].Velocity.Norm() })
	wantMean(t, "central quarter", 0.4545, 5e-5, users, func(i int) float64 {
		return oneIf(math.Abs(starts[i].From.X-0.5) < 0.25 && math.Abs(starts[i].From.Y-0.5) < 0.25)
	})
	wantMean(t, "variance of x", 0.231*0.231, 0.231e-3, users, func(i int) float64 { return math.Pow(starts[i].From.X-0.5, 2) })
	if got := model.MeanSpeed(unit); math.Abs(got-1/math.Log(3)) > 1e-12 {
		t.Errorf("MeanSpeed = %v, want 1/ln 3", got)
	}
	if got := model.MeanSpeed(unit) / model.LegRate(unit); math.Abs(got-0.521405) > 5e-7 {
		t.Errorf("MeanSpeed/LegRate = %v, want the mean leg", got)
	}
}

func TestLevyFlightsFollowATruncatedPowerLaw(t *testing.T) {
	torus := mobility.Area{Width: 1000, Height: 1000, Torus: true}
	legs := firstLegs(mobility.Levy{Speed: between(1, 2), Flight: between(10, 1000), Exponent: 1.5}, torus, 0, 100_000)
	for _, metres := range []float64{9.999, 15, 50, 300, 1000.001} {
		want := (math.Pow(min(max(metres, 10), 1000), -1.5) - math.Pow(1000, -1.5)) / (math.Pow(10, -1.5) - math.Pow(1000, -1.5))
		wantMean(t, fmt.Sprint("share over ", metres), want, 1e-12, len(legs), func(i int) float64 { return oneIf(legLength(legs[i]) > metres) })
	}
}

func TestGaussMarkovRemembersItsDirection(t *testing.T) {
	torus := mobility.Area{Width: 1000, Height: 1000, Torus: true}
	model := mobility.GaussMarkov{Speed: between(1, 3), Memory: 0.8, Step: 5, Deviation: 20}
	for _, lag := range []int{1, 4} {
		// The change in an autoregression has variance 2σ²(1 - memory^lag).
		want := 2 * 20 * 20 * (1 - math.Pow(0.8, float64(lag)))
		wantMean(t, fmt.Sprint("squared turn over ", lag), want, 0, 20_000, func(user int) float64 {
			legs := firstLegs(model, torus, user, lag+1)
			a, b := legs[0].Velocity, legs[lag].Velocity
			return math.Pow(math.Atan2(a.Cross(b), a.Dot(b))*180/math.Pi, 2)
		})
	}
}

func TestManhattanKeepsToItsStreetsAndTurnsAsTold(t *testing.T) {
	legs := firstLegs(mobility.Manhattan{Speed: between(1, 2), Block: 120, Turn: 0.3}, kilometre, 0, 50_000)
	var turns []float64 // at inner crossings: 1 for left, -1 for right
	for i, leg := range legs[1:] {
		const block = 125 // eight fill the side
		p, before := leg.From, legs[i].Velocity
		if math.Abs(math.Remainder(p.X, block))+math.Abs(math.Remainder(p.Y, block)) > 1e-9 ||
			math.Abs(legLength(leg)-block) > 1e-6 || leg.Velocity.X*leg.Velocity.Y != 0 || before.Dot(leg.Velocity) < 0 {
			t.Fatalf("leg %+v is no block onward from %+v", leg, legs[i])
		}
		if min(p.X, p.Y) > 0 && max(p.X, p.Y) < 1000 {
			turns = append(turns, before.Normalize().Cross(leg.Velocity.Normalize()))
		}
	}
	wantMean(t, "left turns", 0.15, 0, len(turns), func(i int) float64 { return oneIf(turns[i] > 0.5) })
	wantMean(t, "right turns", 0.15, 0, len(turns), func(i int) float64 { return oneIf(turns[i] < -0.5) })
}

func TestHotspotUsersHaveOwnHomesAndSharedFavourites(t *testing.T) {
	model := mobility.Hotspots{Speed: between(1, 2), Hotspots: 6, Favourites: 3, Return: 0.8}
	const users, trips = 200, 300
	visitors, homeShares := map[r2.Point]int{}, make([]float64, users)
	for user := range users {
		visits := map[r2.Point]int{}
		for _, leg := range firstLegs(model, kilometre, user, trips) {
			visits[leg.From]++
		}
		if len(visits) != 4 {
			t.Fatalf("user %d visits %d places, want a home and 3 favourites", user, len(visits))
		}
		for place, n := range visits {
			visitors[place]++
			homeShares[user] = max(homeShares[user], float64(n)/trips)
		}
	}
	if len(visitors) != users+6 {
		t.Errorf("%d places in all, want a home each and 6 hotspots", len(visitors))
	}
	wantMean(t, "share of stops at home", 0.8/1.8, 0, users, func(i int) float64 { return homeShares[i] })

	other := model
	other.Map = 1
	if slices.Equal(firstLegs(model, kilometre, 0, 5), firstLegs(other, kilometre, 0, 5)) {
		t.Error("another map gives the same path")
	}
}

func TestHotspotsRefusesMoreFavouritesThanHotspots(t *testing.T) {
	if err := (mobility.Hotspots{Hotspots: 2, Favourites: 3}).Check(); err == nil || !strings.Contains(err.Error(), "favourites is 3") {
		t.Errorf("got %v", err)
	}
	if err := (mobility.Hotspots{Hotspots: 3, Favourites: 3}).Check(); err != nil {
		t.Error(err)
	}
}

func TestExtremeKeysStillGiveFiniteLegs(t *testing.T) {
	wide, speeds := between(1e-300, 1e9), between(1e-100, 1e9)
	for _, model := range []interface {
		mobility.Model
		LegRate(mobility.Area) float64
	}{
		mobility.Levy{Speed: between(1, 1), Flight: wide, Exponent: 10},
		mobility.Levy{Speed: between(1, 1), Flight: wide, Exponent: 1.5},
		mobility.Levy{Speed: speeds, Flight: wide, Exponent: 0.5},
		mobility.Levy{Speed: between(1, 1), Flight: between(1e9, math.Nextafter(1e9, 2e9)), Exponent: 1},
		mobility.RandomDirection{Speed: speeds, Flight: wide},
		mobility.GaussMarkov{Speed: speeds, Step: 1e10, Deviation: 360},
		mobility.Manhattan{Speed: speeds, Block: 1e9},
		mobility.Hotspots{Speed: speeds, Hotspots: 32, Favourites: 32, Radius: 1e9, Return: 1e-300},
	} {
		if rate := model.LegRate(kilometre); !(rate > 0) {
			t.Errorf("%+v: LegRate = %v", model, rate)
		}
		for _, leg := range firstLegs(model, kilometre, 0, 100) {
			if !(leg.End > leg.Start) || math.IsNaN(leg.From.Norm()+leg.Velocity.Norm()) {
				t.Fatalf("%+v: leg %+v", model, leg)
			}
		}
	}
}

func BenchmarkModelLeg(b *testing.B) {
	speed := between(0.5, 1.5)
	for _, model := range []mobility.Model{
		mobility.RandomDirection{Speed: speed, Flight: between(100, 500)},
		mobility.Levy{Speed: speed, Flight: between(10, 1000), Exponent: 1.5},
		mobility.GaussMarkov{Speed: speed, Memory: 0.75, Step: 10, Deviation: 45},
		mobility.Manhattan{Speed: speed, Block: 100, Turn: 0.5},
		mobility.Hotspots{Speed: speed, Hotspots: 10, Favourites: 3, Radius: 50, Return: 0.5},
	} {
		b.Run(fmt.Sprintf("%T", model), func(b *testing.B) {
			b.ReportAllocs()
			path := mobility.Group{Model: model}.Path(kilometre, 0)
			for b.Loop() {
				path.Next()
			}
		})
	}
}
