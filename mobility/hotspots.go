package mobility

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/stream"
)

// Hotspots gives each user a uniform home and a spot of its own near each of a
// few of the hotspots that all users share. From home it goes straight to any
// favourite; from there home with probability Return, and else to any other
// favourite. So q_ij differs by user however long one watches.
type Hotspots struct {
	// Speed is [0.5, 1.5] by default.
	Speed Range `key:"speed" unit:"speed" above:"0" help:"speed in m/s, drawn anew for each trip"`
	// Pause is [600, 3600] by default.
	Pause Range `key:"pause" unit:"time" help:"seconds spent at each place visited, home included"`
	// Hotspots is 10 by default.
	Hotspots int `key:"hotspots" min:"1" max:"1000000" help:"number of places that users share, spread uniformly"`
	// Favourites is 3 by default.
	Favourites int `key:"favourites" min:"1" max:"32" help:"number of hotspots that one user visits"`
	// Radius is 50 by default.
	Radius float64 `key:"radius" unit:"length" min:"0" help:"a user's own spot at a hotspot lies within so many metres of its centre"`
	// Return is 0.5 by default. With one favourite a user always returns.
	Return float64 `key:"return" above:"0" max:"1" help:"probability of going home from a favourite, and not to another"`
	// Map is 0 by default.
	Map int `key:"map" min:"0" help:"seed of the hotspots' positions, which all groups and replications with this value share"`
}

// Check reports keys that contradict each other.
func (m Hotspots) Check() error {
	if m.Favourites > m.Hotspots {
		return fmt.Errorf("favourites is %d, but there are only %d hotspots: lower favourites or raise hotspots", m.Favourites, m.Hotspots)
	}
	return nil
}

// Path draws a user's places, and starts it in its own steady state.
func (m Hotspots) Path(area Area, _ int, src rand.Source) Path {
	r := m.round(area, src)
	return trips{m.Speed, m.Pause, r.meanLength}.start(newWalk(area, false), r, src)
}

// LegRate is the mean number of legs a second, estimated as MeanSpeed is.
func (m Hotspots) LegRate(area Area) float64 { return m.overUsers(area, trips.legRate) }

// MeanSpeed is the time average, pauses included. It is exact for each user,
// and averaged over a fixed sample of users: good to about 1%.
func (m Hotspots) MeanSpeed(area Area) float64 { return m.overUsers(area, trips.meanSpeed) }

func (m Hotspots) overUsers(area Area, figure func(trips) float64) float64 {
	const users = 2048
	src, sum := stream.Seed(0).For("hotspot users").Source(), 0.0
	for range users {
		sum += figure(trips{m.Speed, m.Pause, m.round(area, src).meanLength})
	}
	return sum / users
}

func (m Hotspots) round(area Area, src rand.Source) *dailyRound {
	favourites := min(m.Favourites, m.Hotspots)
	r := &dailyRound{area: area, toHome: m.Return, places: make([]r2.Point, 1, 1+favourites)}
	if favourites == 1 {
		r.toHome = 1
	}
	r.places[0] = area.RandomPoint(src)
	centres := stream.Seed(m.Map).For("hotspots")
	for chosen := make([]int, 0, 32); len(chosen) < favourites; {
		if k := anyOf(m.Hotspots, src); !slices.Contains(chosen, k) {
			chosen = append(chosen, k)
			offset := polar(m.Radius*math.Sqrt(uniform(src)), 2*math.Pi*uniform(src))
			r.places = append(r.places, foldInto(area, area.RandomPoint(centres.At(k).Source()).Add(offset)))
		}
	}
	for from := range r.places {
		for to := range r.places {
			r.meanLength += r.tripShare(from, to) * length(r.way(from, to))
		}
	}
	return r
}

// foldInto brings a point into the area: round a torus, or mirrored in a wall.
func foldInto(area Area, p r2.Point) r2.Point {
	if area.Torus {
		return area.Wrap(p)
	}
	return r2.Point{X: math.Abs(math.Remainder(p.X, 2*area.Width)), Y: math.Abs(math.Remainder(p.Y, 2*area.Height))}
}

// A dailyRound is one user's route: a Markov chain over its places.
type dailyRound struct {
	area       Area
	places     []r2.Point // home first
	toHome     float64
	meanLength float64
	place      int // where the present trip ends
}

func (r *dailyRound) way(from, to int) r2.Point {
	return r.area.Displacement(r.places[from], r.places[to])
}

// tripShare is the long-run share of trips from one place to another. Of all
// stops, toHome/(1+toHome) are at home.
func (r *dailyRound) tripShare(from, to int) float64 {
	favourites := float64(len(r.places) - 1)
	switch {
	case from == to:
		return 0
	case from == 0 || to == 0:
		return r.toHome / (1 + r.toHome) / favourites
	}
	return (1 - r.toHome) / (1 + r.toHome) / favourites / (favourites - 1)
}

func (r *dailyRound) rest(src rand.Source) r2.Point {
	r.place = 0
	if uniform(src)*(1+r.toHome) >= r.toHome {
		r.place = 1 + anyOf(len(r.places)-1, src)
	}
	return r.places[r.place]
}

func (r *dailyRound) underway(src rand.Source) (at, way r2.Point) {
	n, from := len(r.places), 0
	for pair, left := 0, uniform(src)*r.meanLength; pair < n*n && left >= 0; pair++ {
		if weight := r.tripShare(pair/n, pair%n) * length(r.way(pair/n, pair%n)); weight > 0 {
			from, r.place, left = pair/n, pair%n, left-weight
		}
	}
	way, done := r.way(from, r.place), uniform(src)
	return r.places[from].Add(way.Mul(done)), way.Mul(1 - done)
}

func (r *dailyRound) depart(_ r2.Point, src rand.Source) (at, way r2.Point) {
	from, favourites := r.place, len(r.places)-1
	switch {
	case from == 0:
		r.place = 1 + anyOf(favourites, src)
	case uniform(src) < r.toHome:
		r.place = 0
	default:
		r.place = 1 + (from+anyOf(favourites-1, src))%favourites
	}
	return r.places[from], r.way(from, r.place)
}
