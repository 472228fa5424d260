package scenarios_test

import (
	"maps"
	"math"
	"slices"

	"github.com/golang/geo/r2"
	"gonum.org/v1/gonum/stat"
)

const cellsCSV = "detail/0-0/cells.csv"

func fieldCases() []knownCase {
	const standing = `users.model="static"; users.count=300; time.duration=1; `
	return []knownCase{
		{"coverage", walk, ``, want(is("covered", 0.6), is("mean_cells", 0.8), is("independent_covered", 0.64), is("present_hours", 1000./3600),
			column("detail/0-0/q.csv", "q", "0.4,0.4"), column("detail/0-0/sets.csv", "cells", ",0,0 1,1"), column("detail/0-0/sets.csv", "share", "0.4,0.2,0.2,0.2"))},
		{"coverage", walk, `time.start=300; time.duration=200`, want(is("mean_cells", 1.5))},
		{"coverage", walk, `cells.range=50; cells.positions=[[100,530]]`, want(is("covered", 0.08))}, // a chord of 2·√(50² - 30²)
		{"coverage", `users.file="walk.csv"`, `cells.file="sites.csv"`, want(is("covered", 0.6))},
		{"coverage", `cells.positions=[[10,500]]`, `area.edge="torus"; users.positions=[[990,500],[500,500]]`, want(is("covered", 0.5))},
		{"coverage", standing, `cells.layout="grid"; cells.count=4; area.width=800; area.height=600`,
			want(column(cellsCSV, "x", "200,600,200,600"), column(cellsCSV, "y", "150,150,450,450"))},
		// In a hexagonal lattice of spacing 500, no point is over 500/√3 from a cell.
		{"coverage", standing + `area.edge="torus"; area.height=866; cells.count=4; cells.range=289; cells.layout="grid"`, `cells.layout="hex"`, want(is("covered", 1))},
		{"coverage", standing + `area.edge="torus"; replications=10`, `cells.count=5`, want(about("covered", 1-math.Pow(1-0.04*math.Pi, 5)), about("mean_cells", 0.2*math.Pi))},
		{"coverage", `users.positions=[[0,0]]; cells.count=1; cells.range=2000; replications=60`, `cells.layout="poisson"`, want(about("covered", 1-1/math.E))},
		{"coverage", `users.positions=[[0,0]]; cells.count=400`, `cells.range=[100,200]; cells.capacity=[1,2]`, want(
			meanOf("a range under 125", each(cellsCSV, "range", func(r float64) float64 { return indicator(r < 125) }), 0.25),
			meanOf("capacity", each(cellsCSV, "capacity", math.Abs), 1.5))},
	}
}

func movementCases() []knownCase {
	const (
		moving   = `cells.count=1; users.count=20; time.duration=3600; `
		repeated = moving + `replications=10; `
		exported = moving + `--export=OUT/moves.csv; `
		vast     = `area.width=1e6; area.height=1e6; `
		fixes    = `users.file="fixes.csv"; cells.count=1; `
	)
	// The mean speed of trips of a mean length, at 2 m/s, with a pause after each.
	meanSpeed := func(length, pause float64) float64 { return length / (length/2 + pause) }
	return []knownCase{
		{"coverage", exported, `users.model="static"; users.count=7`,
			want(is("present_hours", 7), figure("moves", func(f *folder) float64 { return float64(len(legs(f, true))) }, 0, 0))},
		{"coverage", moving + `users.name="a"`, `users.name="b"; --set=users.b.count=3`, want(is("present_hours", 3))},
		{"coverage", repeated, `users.speed=2; users.pause=200`, want(about("mean_speed", meanSpeed(521.405, 200)))},
		{"coverage", repeated, `users.speed=[1,9]`, want(about("mean_speed", 8/math.Log(9)))},
		{"coverage", moving, `users.model="random-direction"; users.speed=2; users.pause=50; users.flight=100`, want(is("mean_speed", meanSpeed(100, 50)))},
		// The mean of a density in proportion to 1/l² on [10, 100].
		{"coverage", repeated, `users.model="levy"; users.speed=2; users.pause=20; users.flight=[10,100]; users.flight_exponent=1`,
			want(about("mean_speed", meanSpeed(math.Ln10/(0.1-0.01), 20)))},
		{"coverage", exported + `area.edge="torus"`, `users.model="manhattan"; users.speed=2; users.pause=25; users.block=50; users.turn=0.2`,
			want(is("mean_speed", meanSpeed(50, 25)), meanOf("turning", turns(func(angle float64) float64 { return indicator(angle > 45) }), 0.2))},
		// A step of the direction has the variance 2·deviation²·(1 - memory).
		{"coverage", exported + vast + `time.duration=500; users.count=40`, `users.model="gauss-markov"; users.speed=2; users.step=5; users.deviation=20; users.memory=0.5`,
			want(is("mean_speed", 2), figure("the median leg's seconds", medianSeconds(true), 5, 1e-6), meanOf("a turn squared", turns(func(angle float64) float64 { return angle * angle }), 400))},
		// Each user has a home and two of the four hotspots. Of its stops, return/(1 + return) are at home.
		{"coverage", exported + `time.duration=8000`,
			`users.model="hotspots"; users.speed=20; users.pause=100; users.hotspots=4; users.favourites=2; users.radius=0; users.return=0.25`, want(
				figure("places", func(f *folder) float64 { return float64(len(visitors(f))) }, 20+4, 0),
				figure("pairs of a user and a place", func(f *folder) float64 {
					return float64(len(slices.Concat(slices.Collect(maps.Values(visitors(f)))...)))
				}, 20*3, 0),
				meanOf("being at home", stopsAtHome, 0.2), figure("the median pause", medianSeconds(false), 100, 1e-6),
				meanOf("speed", legSpeeds, 20))},
		// Two uniform points of a disc are a mean square of radius² apart.
		{"coverage", exported + vast + `users.model="hotspots"; users.count=200; users.speed=1e4; users.pause=10; users.hotspots=1; users.favourites=1; time.duration=600`,
			`users.radius=30`, want(meanOf("the squared distance of two users' spots", spotDistances, 900))},
		// Two groups have two homes, and a hotspot for each map.
		{"coverage", `--export=OUT/moves.csv; cells.count=1; users=[{name="a"},{name="b"}]; --set=users.model=hotspots; --set=users.count=1
			--set=users.hotspots=1; --set=users.favourites=1; --set=users.radius=0`, `--set=users.b.map=1`,
			want(figure("places", func(f *folder) float64 { return float64(len(visitors(f))) }, 4, 0))},
		// The primary street is a thousandth of a degree long.
		{"coverage", repeated, `users.model="streets"; users.file="town.osm"; users.speed=2; users.pause=50; users.highways="primary"`,
			want(about("mean_speed", meanSpeed(6371*math.Pi/180, 50)))},
		{"coverage", fixes, `users.max_gap=200`, want(is("present_hours", 150./3600))},
		{"coverage", fixes, `users.max_speed=15`, want(is("present_hours", 400./3600))},
		{"coverage", `cells.count=1`, `users.file="mixed"; users.format="txy"`, want(is("present_hours", 0.1))},
	}
}

// A leg lies between two rows of one user in an exported trace.
type leg struct {
	user     string
	seconds  float64
	from, to r2.Point
}

// legs are either the moves or the pauses in moves.csv.
func legs(f *folder, moves bool) (found []leg) {
	user, time, x, y := f.texts("moves.csv", "user"), f.numbers("moves.csv", "time"), f.numbers("moves.csv", "x"), f.numbers("moves.csv", "y")
	for i := 1; i < len(user); i++ {
		l := leg{user[i], time[i] - time[i-1], r2.Point{X: x[i-1], Y: y[i-1]}, r2.Point{X: x[i], Y: y[i]}}
		if user[i] == user[i-1] && l.seconds > 1e-6 && moves == (l.to.Sub(l.from).Norm() > 1e-6) {
			found = append(found, l)
		}
	}
	return found
}

func legSpeeds(f *folder) (speeds []float64) {
	for _, l := range legs(f, true) {
		speeds = append(speeds, l.to.Sub(l.from).Norm()/l.seconds)
	}
	return speeds
}

func medianSeconds(moves bool) func(*folder) float64 {
	return func(f *folder) float64 {
		seconds := []float64{0}
		for _, l := range legs(f, moves) {
			seconds = append(seconds, l.seconds)
		}
		slices.Sort(seconds)
		return seconds[len(seconds)/2]
	}
}

// turns applies a function to the degrees between each move and its user's next.
func turns(of func(angle float64) float64) func(*folder) []float64 {
	return func(f *folder) (values []float64) {
		moves := legs(f, true)
		for i := 1; i < len(moves); i++ {
			if a, b := moves[i-1], moves[i]; a.user == b.user {
				u, v := a.to.Sub(a.from), b.to.Sub(b.from)
				values = append(values, of(math.Abs(math.Atan2(u.Cross(v), u.Dot(v)))*180/math.Pi))
			}
		}
		return values
	}
}

func (l leg) place() r2.Point {
	return r2.Point{X: math.Round(l.from.X * 1e3), Y: math.Round(l.from.Y * 1e3)}
}

// visitors are the users who pause at each place.
func visitors(f *folder) map[r2.Point][]string {
	users := map[r2.Point][]string{}
	for _, l := range legs(f, false) {
		if !slices.Contains(users[l.place()], l.user) {
			users[l.place()] = append(users[l.place()], l.user)
		}
	}
	return users
}

func stopsAtHome(f *folder) (atHome []float64) {
	users := visitors(f)
	for _, l := range legs(f, false) {
		atHome = append(atHome, indicator(len(users[l.place()]) == 1))
	}
	return atHome
}

// spotDistances pairs off the users by their spots at the only hotspot, where half of all pauses are.
func spotDistances(f *folder) (squares []float64) {
	pauses, byKilometre := legs(f, false), []float64{0}
	for _, l := range pauses {
		byKilometre = append(byKilometre, math.Round(l.from.X/1000))
	}
	slices.Sort(byKilometre)
	kilometre, _ := stat.Mode(byKilometre, nil)
	spots := slices.DeleteFunc(pauses, func(l leg) bool { return math.Abs(l.from.X/1000-kilometre) > 1 })
	spots = slices.CompactFunc(spots, func(a, b leg) bool { return a.user == b.user })
	for i := 1; i < len(spots); i += 2 {
		if d := spots[i].from.Sub(spots[i-1].from); d.Norm() < 1000 { // else one is a home
			squares = append(squares, d.Dot(d))
		}
	}
	return squares
}
